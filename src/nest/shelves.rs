//! Shelf packing of bounding boxes: a loose layout of several kinds that takes no search, for when there is no
//! time or no need for one.

use super::kinds::Kinds;
use super::spot::Spot;
use crate::geometry::{Bounds, Point};

/// Kept beyond the spacing and the margin, so that the search's own regions find the layout legal too.
const SAFETY_MM: f64 = 0.01;

/// A box that fits its row exactly must not be lost to rounding.
const ROUNDING_MM: f64 = 1e-9;

/// The parts of one kind that are still to be placed.
struct Waiting {
    kind: u16,
    bounds: Bounds,
    count: usize,
}

/// How far the rows so far reach from the table's centre.
#[derive(Clone, Copy)]
struct Reach {
    up: f64,
    down: f64,
}

/// Where the next row goes.
struct NextRow {
    /// `None` before the first row, which is centred.
    reach: Option<Reach>,
    spacing: f64,
    radius: f64,
}

impl NextRow {
    /// Rows go on the side that has the more room left.
    fn is_below(&self) -> bool {
        self.reach.is_some_and(|reach| reach.down < reach.up)
    }

    /// The distance from the table's centre to the outer side of a row of this height.
    fn outer_side(&self, height: f64) -> f64 {
        self.reach.map_or(height / 2.0, |reach| reach.up.min(reach.down) + self.spacing + height)
    }

    fn half_length(&self, height: f64) -> f64 {
        (self.radius.powi(2) - self.outer_side(height).powi(2)).max(0.0).sqrt()
    }

    fn middle_y(&self, height: f64) -> f64 {
        let from_centre = self.outer_side(height) - height / 2.0;
        if self.is_below() { -from_centre } else { from_centre }
    }

    fn advance(&mut self, height: f64) {
        let outer = self.outer_side(height);
        self.reach = Some(match self.reach {
            None => Reach { up: outer, down: outer },
            Some(reach) if self.is_below() => Reach { down: outer, ..reach },
            Some(reach) => Reach { up: outer, ..reach },
        });
    }
}

/// As many of these `counts` of each kind as fit, and one at least. Rows go outwards from the middle, the tallest first.
pub(super) fn shelves(kinds: &Kinds, counts: &[usize]) -> Vec<Spot> {
    let waiting = |(kind, &count): (u16, &usize)| Waiting { kind, bounds: kinds.of(kind).shape.bounds, count };
    let mut waiting: Vec<Waiting> = (0..).zip(counts).map(waiting).collect();
    waiting.sort_by(|a, b| b.bounds.size().y.total_cmp(&a.bounds.size().y));

    let rules = &kinds.of(0).shape;
    let mut row = NextRow { reach: None, spacing: rules.spacing + SAFETY_MM, radius: rules.usable_radius - SAFETY_MM };
    let mut spots = Vec::new();
    loop {
        let can_start_row =
            |parts: &&Waiting| parts.count > 0 && parts.bounds.size().x <= 2.0 * row.half_length(parts.bounds.size().y);
        let Some(tallest) = waiting.iter().find(can_start_row) else { break };
        let height = tallest.bounds.size().y;
        fill_row(&row, height, &mut waiting, &mut spots);
        row.advance(height);
    }
    // A part whose box does not fit the table still fits it in the middle.
    if spots.is_empty() {
        spots.extend(
            waiting.iter().find(|parts| parts.count > 0).map(|parts| Spot { kind: parts.kind, ..Spot::default() }),
        );
    }
    spots
}

fn fill_row(row: &NextRow, height: f64, waiting: &mut [Waiting], spots: &mut Vec<Spot>) {
    let right_end = row.half_length(height);
    let mut left = -right_end;
    for parts in waiting.iter_mut().filter(|parts| parts.bounds.size().y <= height) {
        let width = parts.bounds.size().x;
        while parts.count > 0 && left + width <= right_end + ROUNDING_MM {
            let at = Point::new(left - parts.bounds.min.x, row.middle_y(height) - parts.bounds.centre().y);
            spots.push(Spot { at, turned: false, kind: parts.kind });
            left = left + width + row.spacing;
            parts.count -= 1;
        }
    }
}
