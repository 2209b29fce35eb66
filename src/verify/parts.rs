//! Groups a layout's contours into numbered parts. They stay packed, and are unpacked a few at a time.

use std::collections::BTreeSet;
use std::fmt;

use rayon::prelude::*;

use super::contours::{Findings, MOST_LISTED};
use super::violation::ViolationKind;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point};
use crate::layout_dxf::packed::Packed;
use crate::model::preform::DEFAULT_TOLERANCE_MM;
use crate::{Error, ErrorKind, Preform};

/// Of a part and another part, a hole or a text within its bounds. A real layout has a few for each part.
const MOST_PAIRS: usize = 30_000_000;

pub(super) struct Part<'f> {
    pub number: usize,
    /// The items that it is marked as; one, in the table of an order.
    pub items: Vec<usize>,
    /// Where it lies in the file.
    pub bounds: Bounds,
    pub outline: &'f Packed,
    holes: Vec<&'f Packed>,
}

impl Part<'_> {
    pub fn shape(&self) -> Preform {
        Preform::new(
            self.outline.contour(),
            self.holes.iter().map(|hole| hole.contour()).collect(),
            DEFAULT_TOLERANCE_MM,
            0.0,
        )
    }
}

impl fmt::Display for Part<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "part {} at ({:.0}, {:.0})", self.number, self.bounds.centre().x, self.bounds.centre().y)
    }
}

/// Refuses a file in which so much lies on top of each other that checking it would take hours.
pub(super) fn require_modest(index: &BoundsIndex, places: impl Iterator<Item = Bounds>) -> Result<(), Error> {
    let mut pairs = 0;
    for place in places {
        pairs += index.meeting(place).count();
        if pairs > MOST_PAIRS {
            let cause =
                format!("the layout is over the limit of {MOST_PAIRS} pairs of contours that lie near each other");
            return Err(Error::new(
                ErrorKind::LimitExceeded,
                cause,
                "Check it for parts that were copied onto each other.",
            ));
        }
    }
    Ok(())
}

pub(super) struct Marks<'m> {
    pub numbers: &'m [(Point, usize)],
    pub items: &'m [(Point, usize)],
}

pub(super) fn gather<'f>(
    outlines: &'f [Packed],
    holes: &'f [Packed],
    marks: &Marks<'_>,
    findings: &mut Findings,
) -> Result<Vec<Part<'f>>, Error> {
    let bounds: Vec<Bounds> = outlines.par_iter().map(|outline| outline.contour().bounds()).collect();
    let points: Vec<Point> =
        holes.iter().map(Packed::start).chain(marks.numbers.iter().chain(marks.items).map(|mark| mark.0)).collect();
    let index = BoundsIndex::new(bounds.iter().copied());
    require_modest(&index, points.iter().map(|&point| Bounds::of([point])))?;
    let mut candidates: Vec<Vec<u32>> = vec![Vec::new(); outlines.len()];
    for (number, &point) in points.iter().enumerate() {
        for outline in index.near(point, 0.0) {
            candidates[outline].push(number as u32);
        }
    }
    candidates.par_iter_mut().zip(outlines).for_each(|(own, outline)| {
        let tree = EdgeTree::new(outline.contour());
        own.retain(|&number| tree.contains(points[number as usize]));
    });

    let (mut is_claimed, mut parts, mut written) = (vec![false; points.len()], Vec::new(), Vec::new());
    for ((outline, bounds), own) in outlines.iter().zip(bounds).zip(candidates) {
        let (mut part, mut number) = (Part { number: 0, items: Vec::new(), bounds, outline, holes: Vec::new() }, None);
        for point in own
            .into_iter()
            .map(|point| point as usize)
            .filter(|&point| !std::mem::replace(&mut is_claimed[point], true))
        {
            match point.checked_sub(holes.len()) {
                None => part.holes.push(&holes[point]),
                Some(mark) if mark < marks.numbers.len() => number = Some(marks.numbers[mark].1),
                Some(mark) => part.items.push(marks.items[mark - marks.numbers.len()].1),
            }
        }
        parts.push(part);
        written.push(number);
    }
    for (hole, _) in holes.iter().zip(is_claimed).filter(|(_, is_claimed)| !is_claimed).take(MOST_LISTED) {
        let Point { x, y } = hole.start();
        findings.fault(ViolationKind::Contour, format!("the hole at ({x:.0}, {y:.0}) lies in no part"));
    }
    for (part, number) in parts.iter_mut().zip(numbers(written)) {
        part.number = number;
    }
    Ok(parts)
}

/// Parts keep the numbers written on them; one without its own gets its position in the file, or a new number.
fn numbers(mut written: Vec<Option<usize>>) -> Vec<usize> {
    // A copied number counts only for the first part that has it.
    let mut used = BTreeSet::new();
    for number in &mut written {
        *number = number.filter(|&number| used.insert(number));
    }
    let mut numbers = Vec::new();
    for (position, number) in (1..).zip(written) {
        let next_free = used.last().map_or(1, |highest| highest.saturating_add(1));
        let number = number.unwrap_or(if used.contains(&position) { next_free } else { position });
        used.insert(number);
        numbers.push(number);
    }
    numbers
}
