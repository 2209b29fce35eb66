//! Fewer corners, without ever cutting into the polygon.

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

/// As [`rightwards`], for a polygon that will be grown by `clearance`. That closes narrow pockets
/// anyway, so they are filled first, however deep they are.
pub(crate) fn rightwards_under_clearance(points: &[Point], most: usize, clearance: f64) -> Vec<Point> {
    let count = points.len();
    let mut ring = Ring {
        points: points.to_vec(),
        before: (0..count).map(|i| (i + count - 1) % count).collect(),
        after: (0..count).map(|i| (i + 1) % count).collect(),
        removed: vec![false; count],
        clearance,
    };
    // The bits of non-negative floats sort like the floats.
    let entry = |ring: &Ring, corner: usize| ring.step(corner).map(|step| Reverse((step.area.to_bits(), corner)));
    let mut queue: BinaryHeap<_> = (0..count).filter_map(|corner| entry(&ring, corner)).collect();
    let mut left = count;
    while let Some(Reverse((bits, corner))) = queue.pop() {
        let Some(step) = ring.step(corner).filter(|step| step.area.to_bits() == bits) else { continue };
        if left <= 3 || (left <= most && step.area > NEGLIGIBLE_MM2) {
            break;
        }
        let (before, after) = (ring.before[corner], ring.after[corner]);
        ring.points[after] = step.next_corner;
        (ring.after[before], ring.before[after], ring.removed[corner]) = (after, before, true);
        left -= 1;
        let affected = [ring.before[before], before, after, ring.after[after]];
        queue.extend(affected.into_iter().filter_map(|corner| entry(&ring, corner)));
    }
    (0..count).filter(|&corner| !ring.removed[corner]).map(|corner| ring.points[corner]).collect()
}

struct Ring {
    points: Vec<Point>,
    before: Vec<usize>,
    after: Vec<usize>,
    removed: Vec<bool>,
    clearance: f64,
}

/// Removes one corner and moves the next.
struct Step {
    area: f64,
    next_corner: Point,
}

impl Ring {
    /// A right turn is bridged. Two left turns in a row merge where their outer sides meet.
    fn step(&self, corner: usize) -> Option<Step> {
        if self.removed[corner] {
            return None;
        }
        let next = self.after[corner];
        let [a, b, c, d] = [self.before[corner], corner, next, self.after[next]].map(|i| self.points[i]);
        let (entering, side, leaving) = (b - a, c - b, d - c);
        if entering.cross(side) <= 0.0 {
            // Once grown, all that is left of a narrow pocket is the dent between two arcs.
            let mouth = a.distance(c);
            let dent = if mouth < 2.0 * self.clearance { mouth.powi(3) / (24.0 * self.clearance) } else { f64::MAX };
            return Some(Step { area: dent.min(entering.cross(side).abs() / 2.0), next_corner: c });
        }
        if side.cross(leaving) <= 0.0 || entering.cross(leaving) <= 0.0 {
            return None;
        }
        let apex = b + entering * (side.cross(leaving) / entering.cross(leaving));
        // A thin spike has little area until it is grown.
        let detour = (b.distance(apex) + apex.distance(c) - side.length()).max(0.0);
        Some(Step { area: (apex - b).cross(side).abs() / 2.0 + self.clearance * detour / 2.0, next_corner: apex })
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
