//! The angles between rays.

use super::ray::Ray;
use crate::geometry::Edge;

/// Arms that were drawn by eye are at their angle to within this.
pub(super) const ARM_TOLERANCE_DEG: f64 = 2.0;

/// A line that is drawn along an axis is there to within this.
pub(super) const EXACT_DEG: f64 = 0.2;

/// Counter-clockwise, from -180 to 180.
pub(super) fn degrees_between(from: &Ray, to: &Ray) -> f64 {
    to.direction().unrotated(from.direction()).angle().to_degrees()
}

/// How far an angle is from the nearest multiple of `step`.
pub(super) fn off_step(degrees: f64, step: f64) -> f64 {
    (degrees - step * (degrees / step).round()).abs()
}

pub(super) fn are_parallel(one: &Ray, other: &Ray) -> bool {
    off_step(degrees_between(one, other), 180.0) < ARM_TOLERANCE_DEG
}

/// A line that has no direction of its own leads to the right, or upwards, so that a part is turned least.
pub(super) fn pointed(ray: &Ray) -> Edge {
    let has_direction = ray.heads == 1 || ray.caption.is_some_and(|caption| caption.is_zero());
    let degrees = ray.direction().angle().to_degrees();
    let leads_back = !(-90.0 + EXACT_DEG..90.0 + EXACT_DEG).contains(&degrees);
    if leads_back && !has_direction { ray.line.reversed() } else { ray.line }
}
