//! Whether one ring is an offset of another, as a sew line or a net edge is.

use super::ring::Ring;

/// A hole with less than this share of the outline's area is at an even distance only by chance.
const LEAST_PARALLEL_SHARE: f64 = 0.15;

/// Two contours are parallel if this share of the samples has about the median distance. Not all can, since
/// corners are further from an offset than sides are.
const EVEN_SAMPLE_SHARE: f64 = 0.75;
const ABOUT_MEDIAN: std::ops::Range<f64> = 0.85..1.2;
const SAMPLES: usize = 64;

/// The allowance between a cut line and a sew line or net edge goes up to an inch and a quarter.
const WIDEST_ALLOWANCE_MM: f64 = 32.0;

pub(in crate::import) fn is_allowance_between(outer: &Ring, inner: &Ring) -> bool {
    (outer.area - inner.area) / outer.length() < WIDEST_ALLOWANCE_MM && is_evenly_apart(outer, inner)
}

/// Whether the inner ring fills much of the outer, at an even distance.
pub(in crate::import) fn are_parallel(outer: &Ring, inner: &Ring) -> bool {
    inner.area >= LEAST_PARALLEL_SHARE * outer.area && is_evenly_apart(outer, inner)
}

fn is_evenly_apart(outer: &Ring, inner: &Ring) -> bool {
    let step = outer.length() / SAMPLES as f64;
    let mut along_edge = 0.0;
    let mut distances = Vec::new();
    for edge in outer.edges() {
        while along_edge < edge.length() {
            distances.push(inner.tree.distance_to(edge.point_at(along_edge / edge.length())));
            along_edge += step;
        }
        along_edge -= edge.length();
    }
    distances.sort_by(f64::total_cmp);
    let median = distances.get(distances.len() / 2).copied().unwrap_or(0.0);
    let about_median = ABOUT_MEDIAN.start * median..ABOUT_MEDIAN.end * median;
    let even = distances.iter().filter(|&distance| about_median.contains(distance)).count();
    even as f64 >= EVEN_SAMPLE_SHARE * distances.len() as f64
}
