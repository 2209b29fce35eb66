//! A bound for long parts, which cannot get near the table's sides and must all cross its middle.
//!
//! With the parts' length along x, take a window of the table between two x values, centred. Each part with its
//! clearance has some least area in that window, and all of them share the area of it that a part can reach.

use super::bound;
use super::shape::SearchShape;
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, Point, enclosing, polygon};
use crate::{Preform, Table};

/// Shorter parts, as a share of the table's radius, reach nearly all of it.
const LEAST_LENGTH: f64 = 0.6;

/// The bound is rough anyway, so a coarse polygon will do.
const TOLERANCE_MM: f64 = 0.05;
const MOST_CORNERS: usize = 120;

/// Positions of a part along its length, times its corners. It keeps the bound to about a millisecond.
const WORK: usize = 40_000;
const FEWEST_STEPS: usize = 32;
const MOST_STEPS: usize = 4096;

/// Half widths of the windows, as shares of the table's radius. The last holds the whole table.
const WINDOWS: [f64; 4] = [0.25, 0.5, 0.75, 1.0];

/// Rounding must never take a whole part off the bound.
const SAFETY_FACTOR: f64 = 1.0 + 1e-6;

/// No layout has more parts; `None` if this bound is of no use.
pub(super) fn most_parts(preform: &Preform, shape: &SearchShape, table: &Table) -> Option<usize> {
    let radius = table.usable_radius();
    if shape.bounds.size().x < LEAST_LENGTH * radius {
        return None;
    }
    let clearance = table.spacing_mm() / 2.0;
    let inner: Vec<Point> =
        bound::inner_polygon(preform, MOST_CORNERS).into_iter().map(|point| shape.in_frame(point)).collect();
    let half_height = furthest_sideways(&enclosing::convex_hull(&inner), shape.bounds, radius) + clearance;
    let extent = Bounds::of(inner.iter().copied());
    let part = SlidingPart {
        region: grown_within(inner, clearance),
        leftmost: -radius - extent.min.x,
        rightmost: radius - extent.max.x,
    };
    let bound_in = |share: f64| {
        let half_width = share * (radius + clearance);
        let least_area =
            if share < 1.0 { part.least_area_within(half_width) } else { area_left_of(&part.region, f64::MAX) };
        let shared_area = disc_within(radius + clearance, half_width, half_height);
        (least_area > 0.0).then_some((shared_area / least_area * SAFETY_FACTOR) as usize)
    };
    WINDOWS.into_iter().filter_map(bound_in).min()
}

/// `polygon` grown by nearly `clearance`, and nowhere by more.
fn grown_within(polygon: Vec<Point>, clearance: f64) -> Region {
    /// Growing errs outwards. This many times its error is held back, to be sure.
    const ERRORS_HELD_BACK: f64 = 3.0;
    let distance = clearance - ERRORS_HELD_BACK * no_fit::excess_of_growing(clearance, TOLERANCE_MM);
    if distance > 0.0 { no_fit::grown(&no_fit::resolve(&[polygon]), distance, TOLERANCE_MM) } else { vec![polygon] }
}

/// A grown part, and the positions along x between which it is on the table.
struct SlidingPart {
    region: Region,
    leftmost: f64,
    rightmost: f64,
}

impl SlidingPart {
    /// Wherever it lies, it has at least this area within `half_width` of the y axis.
    fn least_area_within(&self, half_width: f64) -> f64 {
        let corners: usize = self.region.iter().map(Vec::len).sum();
        let steps = (WORK / corners.max(1)).clamp(FEWEST_STEPS, MOST_STEPS);
        let position = |step: usize| self.leftmost + (self.rightmost - self.leftmost) * step as f64 / steps as f64;
        // Between two positions, it has at least what lies in the window at both.
        let area_during = |step: usize| {
            area_left_of(&self.region, half_width - position(step + 1))
                - area_left_of(&self.region, -half_width - position(step))
        };
        (0..steps).map(area_during).fold(f64::MAX, f64::min)
    }
}

/// How far from the x axis any point of a part can lie. Two points of it that are both on the table have their
/// middle within a smaller circle.
fn furthest_sideways(hull: &[Point], bounds: Bounds, radius: f64) -> f64 {
    let mut upwards = radius;
    let mut downwards = radius;
    for (index, &a) in hull.iter().enumerate() {
        for &b in &hull[..index] {
            let middle = a.lerp(b, 0.5);
            let reach_of_middle = (radius * radius - (b - a).dot(b - a) / 4.0).max(0.0).sqrt();
            upwards = upwards.min(reach_of_middle + bounds.max.y - middle.y);
            downwards = downwards.min(reach_of_middle + middle.y - bounds.min.y);
        }
    }
    upwards.max(downwards)
}

/// By the trapezoids under its sides, each cut off at `limit`.
fn area_left_of(region: &Region, limit: f64) -> f64 {
    let area_under = |(start, end): (Point, Point)| {
        let from = start.x.min(limit);
        let to = end.x.min(limit);
        if from == to {
            return 0.0;
        }
        let mean_height = start.y + (end.y - start.y) * ((from + to) / 2.0 - start.x) / (end.x - start.x);
        (from - to) * mean_height
    };
    region.iter().flat_map(|ring| polygon::sides(ring)).map(area_under).sum()
}

/// The area of a centred disc within a centred rectangle of these half sides.
fn disc_within(radius: f64, half_width: f64, half_height: f64) -> f64 {
    let circle_at = |x: f64| (radius * radius - x * x).max(0.0).sqrt();
    let area_under_arc = |x: f64| (x * circle_at(x) + radius * radius * (x / radius).min(1.0).asin()) / 2.0;
    // Up to here, the rectangle's top is lower than the circle.
    let flat_width = circle_at(half_height).min(half_width);
    4.0 * (flat_width * half_height + area_under_arc(half_width) - area_under_arc(flat_width))
}
