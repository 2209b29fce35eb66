//! Groups a layout's contours into numbered parts.

use std::collections::BTreeSet;
use std::fmt;

use super::{Violation, ViolationKind};
use crate::Preform;
use crate::geometry::{Bounds, BoundsIndex, Contour, EdgeTree, Point};
use crate::model::preform::DEFAULT_TOLERANCE_MM;

pub(super) struct Part {
    pub number: usize,
    pub shape: Preform,
    /// Where it lies in the file.
    pub bounds: Bounds,
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "part {} at ({:.0}, {:.0})", self.number, self.bounds.centre().x, self.bounds.centre().y)
    }
}

/// Parts keep the numbers written on them; one without its own gets its position in the file, or a new number.
pub(super) fn gather(
    outlines: Vec<Contour>,
    holes: Vec<Contour>,
    texts: &[(Point, String)],
    violations: &mut Vec<Violation>,
) -> Vec<Part> {
    let outlines: Vec<EdgeTree> = outlines.into_iter().map(EdgeTree::new).collect();
    let index = BoundsIndex::new(outlines.iter().map(|outline| outline.contour().bounds()));
    let owner = |point: Point| index.near(point, 0.0).filter(|&outline| outlines[outline].contains(point)).min();
    let mut holes_of: Vec<Vec<Contour>> = vec![Vec::new(); outlines.len()];
    for hole in holes {
        let Point { x, y } = hole.start();
        match owner(hole.start()) {
            Some(outline) => holes_of[outline].push(hole),
            None => violations.push(Violation::new(
                ViolationKind::Contour,
                Vec::new(),
                None,
                format!("the hole at ({x:.0}, {y:.0}) lies in no part"),
            )),
        }
    }
    let mut written: Vec<Option<usize>> = vec![None; outlines.len()];
    for (outline, number) in texts.iter().filter_map(|(at, text)| Some((owner(*at)?, text.trim().parse().ok()?))) {
        written[outline] = Some(number);
    }
    // A copied number counts only for the first part that has it.
    let mut used = BTreeSet::new();
    written.iter_mut().for_each(|number| *number = number.filter(|&number| used.insert(number)));
    let mut numbers = Vec::new();
    for (position, number) in written.into_iter().enumerate() {
        let highest = used.last().copied().unwrap_or(0);
        numbers.push(number.unwrap_or(if used.contains(&(position + 1)) {
            highest.saturating_add(1)
        } else {
            position + 1
        }));
        used.insert(numbers[position]);
    }
    let part = |(position, (outline, holes)): (usize, (&EdgeTree, Vec<Contour>))| Part {
        number: numbers[position],
        shape: Preform::new(outline.contour().clone(), holes, DEFAULT_TOLERANCE_MM, 0.0),
        bounds: outline.contour().bounds(),
    };
    outlines.iter().zip(holes_of).enumerate().map(part).collect()
}
