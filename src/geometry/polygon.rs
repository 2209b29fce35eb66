//! Polygons as plain lists of corners, without a repeated first one.

use super::Point;

/// Each corner with the one after it.
pub(crate) fn sides(points: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

/// Each corner between its two neighbours.
pub(crate) fn corners(points: &[Point]) -> impl Iterator<Item = [Point; 3]> + '_ {
    let count = points.len();
    (0..count).map(move |i| [points[(i + count - 1) % count], points[i], points[(i + 1) % count]])
}

/// The angle by which the direction of travel changes at a corner; positive to the left.
pub(crate) fn turn_at([before, corner, after]: [Point; 3]) -> f64 {
    (after - corner).unrotated(corner - before).angle()
}

/// Positive if the polygon runs counter-clockwise.
pub(crate) fn signed_area(points: &[Point]) -> f64 {
    // Measured from a corner, so that a polygon far from the origin loses no digits.
    sides(points).map(|(start, end)| (start - points[0]).cross(end - points[0])).sum::<f64>() / 2.0
}

pub(crate) fn perimeter(points: &[Point]) -> f64 {
    sides(points).map(|(start, end)| start.distance(end)).sum()
}
