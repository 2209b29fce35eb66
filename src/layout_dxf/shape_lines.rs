//! The record of each kind of part, against which `verify` compares what is drawn. It is text, because
//! text survives any CAD program, is not changed by turning or scaling the layout, and is never laid.
//!
//! `PREFORM-SHAPE <item> <count> <line>/<lines> <data>`. The lines' data is joined. In it `/` parts
//! the contours, the outline first, and `;` their corners, each `x,y` or `x,y,bulge`.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::packed::Packed;
use crate::Preform;
use crate::geometry::Point;
use crate::model::preform::DEFAULT_TOLERANCE_MM;

const TAG: &str = "PREFORM-SHAPE";

/// With its head, a line stays within the 255 characters of R12.
const DATA_PER_LINE: usize = 190;

/// `item` counts from 1.
pub(super) fn lines(item: usize, count: usize, part: &Preform) -> Vec<String> {
    let rounded = |value: f64, unit: f64| (value * unit).round() / unit + 0.0;
    let mut data = String::new();
    for contour in part.contours() {
        for edge in contour.edges() {
            let _ = write!(data, "{},{}", rounded(edge.start.x, 1e3), rounded(edge.start.y, 1e3));
            if !edge.is_line() {
                let _ = write!(data, ",{}", rounded(edge.bulge, 1e8));
            }
            data.push(';');
        }
        data.pop();
        data.push('/');
    }
    data.pop();
    let total = data.len().div_ceil(DATA_PER_LINE);
    let line = |(index, chunk): (usize, &[u8])| {
        format!("{TAG} {item} {count} {}/{total} {}", index + 1, String::from_utf8_lossy(chunk))
    };
    data.as_bytes().chunks(DATA_PER_LINE).enumerate().map(line).collect()
}

/// One kind of part as it was written.
pub(crate) struct Recorded {
    pub item: usize,
    pub count: usize,
    pub shape: Preform,
}

/// The lines found so far, in any order.
#[derive(Default)]
pub(crate) struct ShapeLines {
    /// By item: its count and its number of lines, and the data by line.
    items: BTreeMap<usize, ([usize; 2], BTreeMap<usize, String>)>,
    is_damaged: bool,
}

impl ShapeLines {
    /// Returns whether `text` is a shape line.
    pub fn take(&mut self, text: &str) -> bool {
        let Some(rest) = text.trim().strip_prefix(TAG) else { return false };
        self.is_damaged |= self.add(rest).is_none();
        true
    }

    /// A copy of a line is harmless, but one that contradicts another is not.
    fn add(&mut self, text: &str) -> Option<()> {
        let [item, count, position, data] = text.split_whitespace().collect::<Vec<&str>>()[..] else { return None };
        let (line, total) = position.split_once('/')?;
        let sizes = [count.parse().ok()?, total.parse().ok()?];
        let (known_sizes, lines) = self.items.entry(item.parse().ok()?).or_insert((sizes, BTreeMap::new()));
        (*known_sizes == sizes && lines.entry(line.parse().ok()?).or_insert_with(|| data.into()) == data).then_some(())
    }

    /// `None` if a line is missing or damaged.
    pub fn finish(self) -> Option<Vec<Recorded>> {
        let recorded = |(item, ([count, total], lines)): (usize, ([usize; 2], BTreeMap<usize, String>))| {
            if lines.len() != total || !lines.keys().copied().eq(1..=total) {
                return None;
            }
            let data: String = lines.into_values().collect();
            let mut contours = data
                .split('/')
                .map(|text| Some(Packed::of(text.split(';').map(corner).collect::<Option<Vec<_>>>()?)?.contour()));
            let (outline, holes) = (contours.next()??, contours.collect::<Option<_>>()?);
            Some(Recorded { item, count, shape: Preform::new(outline, holes, DEFAULT_TOLERANCE_MM, 0.0) })
        };
        if self.is_damaged { None } else { self.items.into_iter().map(recorded).collect() }
    }
}

fn corner(text: &str) -> Option<(Point, f64)> {
    let numbers = text.split(',').map(|number| number.parse().ok().filter(|value: &f64| value.abs() < 1e9));
    match numbers.collect::<Option<Vec<f64>>>()?[..] {
        [x, y] => Some((Point::new(x, y), 0.0)),
        [x, y, bulge] if bulge.abs() <= 1.001 => Some((Point::new(x, y), bulge)),
        _ => None,
    }
}
