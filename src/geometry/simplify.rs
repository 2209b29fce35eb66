//! Fewer corners, without ever cutting into the polygon.
//!
//! Corners are removed one at a time, the cheapest first, as in Visvalingam's method. Only steps that add area are
//! allowed: a concave corner is bridged, and two convex corners in a row merge where their outer sides meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Point;

/// A step that adds less than this is taken even when the polygon is small enough already.
const NEGLIGIBLE_MM2: f64 = 1e-6;

/// Reduces a polygon towards `most` corners by moving its boundary only to the right: a
/// counter-clockwise polygon grows, a clockwise one shrinks. The step that changes the least area
/// goes first. The result may overlap itself.
pub(crate) fn rightwards(points: &[Point], most: usize) -> Vec<Point> {
    rightwards_under_clearance(points, most, 0.0)
}

/// As [`rightwards`], but to the other side: a counter-clockwise polygon shrinks.
pub(crate) fn leftwards(points: &[Point], most: usize) -> Vec<Point> {
    let reversed: Vec<Point> = points.iter().rev().copied().collect();
    rightwards(&reversed, most).into_iter().rev().collect()
}

/// As [`rightwards`], for a polygon that will be grown by `clearance`. That closes narrow pockets
/// anyway, so they are filled first, however deep they are.
pub(crate) fn rightwards_under_clearance(points: &[Point], most: usize, clearance: f64) -> Vec<Point> {
    let mut ring = Ring::new(points, clearance);
    let mut queue: BinaryHeap<_> = (0..points.len()).filter_map(|corner| ring.candidate(corner)).collect();
    let mut corners_left = points.len();
    while let Some(Reverse(Candidate { area_bits, corner })) = queue.pop() {
        // A candidate is out of date once a neighbour has changed. The queue then holds a newer one.
        let Some(step) = ring.step(corner).filter(|step| step.area.to_bits() == area_bits) else { continue };
        if corners_left <= 3 || (corners_left <= most && step.area > NEGLIGIBLE_MM2) {
            break;
        }
        let affected = ring.remove(corner, &step);
        corners_left -= 1;
        queue.extend(affected.into_iter().filter_map(|corner| ring.candidate(corner)));
    }
    (0..points.len()).filter(|&corner| !ring.removed[corner]).map(|corner| ring.points[corner]).collect()
}

/// A polygon as a doubly linked list.
struct Ring {
    points: Vec<Point>,
    before: Vec<usize>,
    after: Vec<usize>,
    removed: Vec<bool>,
    clearance: f64,
}

/// Removes one corner and moves the next.
struct Step {
    /// How much the polygon gains, once it is grown by the clearance.
    area: f64,
    next_corner: Point,
}

/// A corner that can be removed, in the order of what that costs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of floats that are not negative sort like the floats.
    area_bits: u64,
    corner: usize,
}

impl Ring {
    fn new(points: &[Point], clearance: f64) -> Self {
        let count = points.len();
        Self {
            points: points.to_vec(),
            before: (0..count).map(|corner| (corner + count - 1) % count).collect(),
            after: (0..count).map(|corner| (corner + 1) % count).collect(),
            removed: vec![false; count],
            clearance,
        }
    }

    fn candidate(&self, corner: usize) -> Option<Reverse<Candidate>> {
        self.step(corner).map(|step| Reverse(Candidate { area_bits: step.area.to_bits(), corner }))
    }

    /// Takes the step, and returns the corners whose own steps it changes.
    fn remove(&mut self, corner: usize, step: &Step) -> [usize; 4] {
        let before = self.before[corner];
        let after = self.after[corner];
        self.points[after] = step.next_corner;
        self.after[before] = after;
        self.before[after] = before;
        self.removed[corner] = true;
        [self.before[before], before, after, self.after[after]]
    }

    /// The way to remove a corner without losing area, if there is one.
    fn step(&self, corner: usize) -> Option<Step> {
        if self.removed[corner] {
            return None;
        }
        let previous = self.points[self.before[corner]];
        let this = self.points[corner];
        let next = self.points[self.after[corner]];
        let after_next = self.points[self.after[self.after[corner]]];
        let entering = this - previous;
        let side = next - this;
        let leaving = after_next - next;

        let is_concave = entering.cross(side) <= 0.0;
        if is_concave {
            let triangle_area = entering.cross(side).abs() / 2.0;
            return Some(Step { area: self.dent_area(previous.distance(next)).min(triangle_area), next_corner: next });
        }
        let outer_sides_meet = side.cross(leaving) > 0.0 && entering.cross(leaving) > 0.0;
        if !outer_sides_meet {
            return None;
        }
        let apex = this + entering * (side.cross(leaving) / entering.cross(leaving));
        let triangle_area = (apex - this).cross(side).abs() / 2.0;
        // A thin spike has little area until it is grown.
        let detour = (this.distance(apex) + apex.distance(next) - side.length()).max(0.0);
        Some(Step { area: triangle_area + self.clearance * detour / 2.0, next_corner: apex })
    }

    /// Once grown, all that is left of a narrow pocket is the dent between the two arcs around its mouth. This is
    /// the first term of the series for that dent's area.
    fn dent_area(&self, mouth: f64) -> f64 {
        if mouth < 2.0 * self.clearance { mouth.powi(3) / (24.0 * self.clearance) } else { f64::MAX }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Contour, EdgeTree, polygon};
    use super::*;

    #[test]
    fn a_simplified_polygon_covers_the_original_closely() {
        let wavy = |i| f64::from(i) * std::f64::consts::TAU / 3000.0;
        let points: Vec<_> =
            (0..3000).map(wavy).map(|t| Point::from_angle(t) * (100.0 + 20.0 * (5.0 * t).sin())).collect();
        let simple = rightwards(&points, 120);
        assert_eq!(simple.len(), 120);
        assert!(polygon::signed_area(&simple) < 1.005 * polygon::signed_area(&points));
        let cover = EdgeTree::new(Contour::polygon(&simple));
        assert!(points.iter().all(|&point| cover.contains(point) || cover.passes_near(point, 1e-9)));
    }
}
