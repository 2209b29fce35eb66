//! A bound for long parts, which cannot get near the table's sides and must all cross its middle.
//!
//! Take a window across the table, centred, and at right angles to the parts' length. Each part with its
//! clearance has some least area in it, and all of them share the area of it that a part can reach.

use super::bound;
use super::space::SearchShape;
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, Point, enclosing, polygon};
use crate::{Preform, Table};

/// Shorter parts, as a share of the table's radius, reach nearly all of it.
const LEAST_LENGTH: f64 = 0.6;
const TOLERANCE_MM: f64 = 0.05;

/// Positions of a part along its length, times its corners.
const WORK: usize = 40_000;

/// Half widths of the windows, as shares of the table's radius. The last holds the whole table.
const WINDOWS: [f64; 4] = [0.25, 0.5, 0.75, 1.0];

/// No layout has more parts; `None` if this bound is of no use.
pub(super) fn most_long_parts(preform: &Preform, outline: &SearchShape, table: &Table) -> Option<usize> {
    let (radius, clearance) = (table.usable_radius(), table.spacing_mm() / 2.0);
    if outline.bounds.size().x < LEAST_LENGTH * radius {
        return None;
    }
    let inner: Vec<Point> =
        bound::inner_polygon(preform, 120).into_iter().map(|point| outline.in_frame(point)).collect();
    let region = match clearance - 3.0 * TOLERANCE_MM.max(1e-4 * clearance) {
        distance if distance > 0.0 => {
            no_fit::grown(&no_fit::resolve(std::slice::from_ref(&inner)), distance, TOLERANCE_MM)
        }
        _ => vec![inner.clone()],
    };
    let height = furthest_sideways(&enclosing::convex_hull(&inner), outline.bounds, radius) + clearance;
    let own = Bounds::of(inner);
    let (first, last) = (-radius - own.min.x, radius - own.max.x);
    let steps = (WORK / region.iter().map(Vec::len).sum::<usize>().max(1)).clamp(32, 4096);
    let position = |step: usize| first + (last - first) * step as f64 / steps as f64;
    let bound = |share: f64| {
        let half = share * (radius + clearance);
        // Between two positions, at least what lies in the window at both.
        let within = |step: usize| {
            area_left_of(&region, half - position(step + 1)) - area_left_of(&region, -half - position(step))
        };
        let least =
            if share < 1.0 { (0..steps).map(within).fold(f64::MAX, f64::min) } else { area_left_of(&region, f64::MAX) };
        (least > 0.0).then(|| (disc_within(radius + clearance, half, height) / least * (1.0 + 1e-6)) as usize)
    };
    WINDOWS.into_iter().filter_map(bound).min()
}

/// How far from the x axis any point of a part can lie. Two points of it that are both on the table have their
/// middle within a smaller circle.
fn furthest_sideways(hull: &[Point], bounds: Bounds, radius: f64) -> f64 {
    let mut furthest = [radius; 2];
    for (index, &a) in hull.iter().enumerate() {
        for &b in &hull[..index] {
            let (middle, reach) = (a.lerp(b, 0.5), (radius * radius - (b - a).dot(b - a) / 4.0).max(0.0).sqrt());
            furthest =
                [furthest[0].min(reach + bounds.max.y - middle.y), furthest[1].min(reach + middle.y - bounds.min.y)];
        }
    }
    furthest[0].max(furthest[1])
}

fn area_left_of(region: &Region, limit: f64) -> f64 {
    let under = |(a, b): (Point, Point)| {
        let (from, to) = (a.x.min(limit), b.x.min(limit));
        if from == to { 0.0 } else { (from - to) * (a.y + (b.y - a.y) * ((from + to) / 2.0 - a.x) / (b.x - a.x)) }
    };
    region.iter().flat_map(|ring| polygon::sides(ring)).map(under).sum()
}

/// The area of a centred disc within a centred rectangle of these half sides.
fn disc_within(radius: f64, half_width: f64, half_height: f64) -> f64 {
    let under_arc =
        |x: f64| (x * (radius * radius - x * x).max(0.0).sqrt() + radius * radius * (x / radius).min(1.0).asin()) / 2.0;
    let flat = (radius * radius - half_height * half_height).max(0.0).sqrt().min(half_width);
    4.0 * (flat * half_height + under_arc(half_width) - under_arc(flat))
}
