//! Closed runs of edges: their measures, and polygons that approximate them from one side.

use super::edge::Mass;
use super::{Bounds, Circle, Edge, Point};

/// An arc is flattened in steps of at least this angle, so that a tiny tolerance cannot ask for millions of them.
const SMALLEST_STEP_RAD: f64 = 1e-4;

/// An arc is flattened in steps of at most this angle, so that a circle smaller than the tolerance is still an octagon.
const LARGEST_STEP_RAD: f64 = 0.8;

/// A closed run of lines and arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    edges: Vec<Edge>,
}

/// Which side of a contour, seen in its direction of travel, an approximation may stray to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// Into the material, for a preform's contours.
    Left,
    Right,
}

impl Contour {
    /// Each edge must end where the next begins.
    pub(crate) fn new(edges: Vec<Edge>) -> Self {
        Self { edges }
    }

    pub(crate) fn polygon(points: &[Point]) -> Self {
        Self::new(super::polygon::sides(points).map(|(start, end)| Edge::line(start, end)).collect())
    }

    /// The edges in order; the last ends where the first begins.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub(crate) fn start(&self) -> Point {
        self.edges.first().map_or(Point::ORIGIN, |edge| edge.start)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.edges.iter().map(Edge::bounds))
    }

    pub(crate) fn length(&self) -> f64 {
        self.edges.iter().map(Edge::length).sum()
    }

    /// The extent along the unit vector `direction`.
    pub(crate) fn width_along(&self, direction: Point) -> f64 {
        self.reach_along(direction) + self.reach_along(-direction)
    }

    fn reach_along(&self, direction: Point) -> f64 {
        self.edges.iter().map(|edge| edge.extreme(direction).dot(direction)).fold(f64::MIN, f64::max)
    }

    /// Positive if the contour runs counter-clockwise.
    pub(crate) fn signed_area(&self) -> f64 {
        self.mass().signed_area
    }

    /// Each edge adds the triangle that its chord makes with a fixed point, and the cap over its chord.
    pub(crate) fn mass(&self) -> Mass {
        // Measured from a vertex, so that a drawing far from the origin loses no digits.
        let origin = self.start();
        let mut signed_area = 0.0;
        let mut moment = Point::ORIGIN;
        for edge in &self.edges {
            let edge = edge.mapped(|point| point - origin);
            let triangle_area = edge.start.cross(edge.end) / 2.0;
            let cap = edge.cap();
            signed_area += triangle_area + cap.signed_area;
            moment = moment + (edge.start + edge.end) * (triangle_area / 3.0) + cap.centroid * cap.signed_area;
        }
        let centroid = if signed_area == 0.0 { origin } else { origin + moment / signed_area };
        Mass { signed_area, centroid }
    }

    /// The image under a move, a turn or a uniform scaling; not under a mirror.
    pub(crate) fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self::new(self.edges.iter().map(|edge| edge.mapped(&map)).collect())
    }

    /// The same contour in the given direction, from its leftmost vertex: one form however it was drawn.
    pub(crate) fn canonical(mut self, counter_clockwise: bool) -> Self {
        if (self.signed_area() > 0.0) != counter_clockwise {
            self.edges = self.edges.iter().rev().map(Edge::reversed).collect();
        }
        let first = (0..self.edges.len()).min_by_key(|&i| self.edges[i].start.sort_key());
        self.edges.rotate_left(first.unwrap_or(0));
        self
    }

    /// A polygon within `tolerance` of the contour that strays only to `side`: arcs become chords or
    /// tangents, whichever lie there.
    pub(crate) fn flattened(&self, tolerance: f64, side: Side) -> Vec<Point> {
        let mut points = Vec::with_capacity(self.edges.len());
        for edge in &self.edges {
            points.push(edge.start);
            if edge.is_line() {
                continue;
            }
            let Circle { centre, radius } = edge.circle();
            let step_within_tolerance = 2.0 * (radius / (radius + tolerance)).acos();
            let step_angle = step_within_tolerance.clamp(SMALLEST_STEP_RAD, LARGEST_STEP_RAD);
            let steps = (edge.sweep().abs() / step_angle).ceil().max(1.0) as u32;
            let on_arc = |step: f64| edge.point_at(step / f64::from(steps));
            let chords_lie_on_side = (edge.bulge > 0.0) == (side == Side::Left);
            if chords_lie_on_side {
                points.extend((1..steps).map(|step| on_arc(f64::from(step))));
            } else {
                // The tangents at the two ends of a step meet over its middle, at this multiple of the radius.
                let stretch = 1.0 / (edge.sweep() / f64::from(2 * steps)).cos();
                points.extend((0..steps).map(|step| centre.lerp(on_arc(f64::from(step) + 0.5), stretch)));
            }
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn half_disc() -> Contour {
        let (left, right) = (Point::new(-30.0, 0.0), Point::new(30.0, 0.0));
        Contour::new(vec![Edge::line(left, right), Edge::arc(right, left, 1.0)])
    }

    #[test]
    fn area_and_centroid_of_a_half_disc() {
        let Mass { signed_area, centroid } = half_disc().mass();
        assert!((signed_area - 450.0 * PI).abs() < 1e-9);
        assert!(centroid.distance(Point::new(0.0, 40.0 / PI)) < 1e-9);
    }

    #[test]
    fn flattening_strays_only_to_the_side_asked_for() {
        for (side, range) in [(Side::Left, 29.95..30.000001), (Side::Right, 29.999999..30.05)] {
            let polygon = Contour::polygon(&half_disc().flattened(0.05, side));
            for edge in &polygon.edges()[1..] {
                assert!(range.contains(&edge.distance_to(Point::ORIGIN)) && range.contains(&edge.start.length()));
            }
        }
    }
}
