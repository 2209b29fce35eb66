//! The record of each kind of part, against which `verify` compares what is drawn. It is text, because
//! text survives any CAD program, is not changed by turning or scaling the layout, and is never laid.
//!
//! `PREFORM-SHAPE <item> <count> <line>/<lines> <data>`. The lines' data is joined. In it `/` parts
//! the contours, the outline first, and `;` their corners, each `x,y` or `x,y,bulge`.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::packed::Packed;
use crate::Preform;
use crate::geometry::{Contour, Point, Vertex};
use crate::model::preform::DEFAULT_TOLERANCE_MM;

const TAG: &str = "PREFORM-SHAPE";

/// With its head, a line stays within the 255 characters of R12.
const DATA_PER_LINE: usize = 190;

/// Corners are written to a micrometre. A bulge needs more digits, since it is multiplied by the chord.
const STEPS_PER_MM: f64 = 1e3;
const STEPS_PER_BULGE: f64 = 1e8;

/// A line with a larger number, or with an arc of more than half a turn and its rounding, is damaged.
const LARGEST_NUMBER: f64 = 1e9;
const LARGEST_BULGE: f64 = 1.001;

/// `item` counts from 1.
pub(super) fn lines(item: usize, count: usize, part: &Preform) -> Vec<String> {
    let rounded = |value: f64, steps: f64| (value * steps).round() / steps + 0.0;
    let mut data = String::new();
    for contour in part.contours() {
        for edge in contour.edges() {
            let _ = write!(data, "{},{}", rounded(edge.start.x, STEPS_PER_MM), rounded(edge.start.y, STEPS_PER_MM));
            if !edge.is_line() {
                let _ = write!(data, ",{}", rounded(edge.bulge, STEPS_PER_BULGE));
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
    by_item: BTreeMap<usize, ItemLines>,
    is_damaged: bool,
}

struct ItemLines {
    /// Of its parts on the table.
    count: usize,
    /// How many lines it was written with.
    total: usize,
    data_by_line: BTreeMap<usize, String>,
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
        let count = count.parse().ok()?;
        let total = total.parse().ok()?;
        let first_seen = ItemLines { count, total, data_by_line: BTreeMap::new() };
        let known = self.by_item.entry(item.parse().ok()?).or_insert(first_seen);
        let known_data = known.data_by_line.entry(line.parse().ok()?).or_insert_with(|| data.into());
        (known.count == count && known.total == total && known_data == data).then_some(())
    }

    /// `None` if a line is missing or damaged.
    pub fn finish(self) -> Option<Vec<Recorded>> {
        if self.is_damaged {
            return None;
        }
        self.by_item.into_iter().map(|(item, lines)| lines.recorded(item)).collect()
    }
}

impl ItemLines {
    fn recorded(self, item: usize) -> Option<Recorded> {
        if !self.data_by_line.keys().copied().eq(1..=self.total) {
            return None;
        }
        let data: String = self.data_by_line.into_values().collect();
        let mut contours = data.split('/').map(contour);
        let outline = contours.next().flatten()?;
        let holes = contours.collect::<Option<Vec<Contour>>>()?;
        Some(Recorded { item, count: self.count, shape: Preform::new(outline, holes, DEFAULT_TOLERANCE_MM, 0.0) })
    }
}

fn contour(text: &str) -> Option<Contour> {
    let vertices = text.split(';').map(vertex).collect::<Option<Vec<Vertex>>>()?;
    Some(Packed::of(vertices)?.contour())
}

fn vertex(text: &str) -> Option<Vertex> {
    let numbers = text.split(',').map(|number| number.parse().ok().filter(|value: &f64| value.abs() < LARGEST_NUMBER));
    match numbers.collect::<Option<Vec<f64>>>()?[..] {
        [x, y] => Some(Vertex { at: Point::new(x, y), bulge: 0.0 }),
        [x, y, bulge] if bulge.abs() <= LARGEST_BULGE => Some(Vertex { at: Point::new(x, y), bulge }),
        _ => None,
    }
}
