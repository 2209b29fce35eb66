//! The smallest convex polygon, rectangle and circle around a set of points.

use geo::{ConvexHull, MinimumRotatedRect};

use super::{Bounds, Point};

fn line_string(points: &[Point]) -> geo::LineString {
    points.iter().map(|point| (point.x, point.y)).collect()
}

fn from_ring(polygon: &geo::Polygon) -> Vec<Point> {
    polygon.exterior().0.iter().skip(1).map(|corner| Point::new(corner.x, corner.y)).collect()
}

/// Counter-clockwise.
pub(crate) fn convex_hull(points: &[Point]) -> Vec<Point> {
    from_ring(&line_string(points).convex_hull())
}

/// The direction of the longer side of the rectangle of least area around `points`.
pub(crate) fn box_direction(points: &[Point]) -> Point {
    let corners = line_string(points).minimum_rotated_rect().map(|rectangle| from_ring(&rectangle));
    match corners.as_deref() {
        Some(&[a, b, c, ..]) if a.distance(b) >= b.distance(c) => (b - a).unit(),
        Some(&[_, b, c, ..]) => (c - b).unit(),
        _ => Point::new(1.0, 0.0),
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    /// The smallest circle around `points`, by randomised incremental construction with a fixed seed.
    pub fn around(points: &[Point]) -> Self {
        let mut points = points.to_vec();
        fastrand::Rng::with_seed(0).shuffle(&mut points);
        let mut circle = Self { centre: points.first().copied().unwrap_or_default(), radius: 0.0 };
        for (i, &a) in points.iter().enumerate() {
            if circle.holds(a) {
                continue;
            }
            circle = Self { centre: a, radius: 0.0 };
            for (j, &b) in points[..i].iter().enumerate() {
                if circle.holds(b) {
                    continue;
                }
                circle = Self { centre: a.lerp(b, 0.5), radius: a.distance(b) / 2.0 };
                for &c in &points[..j] {
                    if !circle.holds(c) {
                        circle = Self::through(a, b, c);
                    }
                }
            }
        }
        // Measured afresh, so that rounding cannot leave a point outside.
        Self { radius: points.iter().map(|point| point.distance(circle.centre)).fold(0.0, f64::max), ..circle }
    }

    fn holds(&self, point: Point) -> bool {
        (point - self.centre).dot(point - self.centre) <= (self.radius + 1e-8).powi(2)
    }

    fn through(a: Point, b: Point, c: Point) -> Self {
        let (u, v) = (b - a, c - a);
        let centre = a + (u * v.dot(v) - v * u.dot(u)).left() / (2.0 * u.cross(v));
        let centre = if centre.is_finite() { centre } else { Bounds::of([a, b, c]).centre() };
        Self { centre, radius: centre.distance(a).max(centre.distance(b)).max(centre.distance(c)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collinear_and_repeated_points_change_nothing() {
        let turn = Point::from_angle(0.4);
        let points = [(0, 0), (40, 0), (40, 0), (80, 0), (80, 30), (80, 60), (30, 30), (0, 60), (0, 0)];
        let points = points.map(|(x, y)| Point::new(x.into(), y.into()).rotated(turn));
        assert!((super::super::polygon::signed_area(&convex_hull(&points)) - 4800.0).abs() < 1e-6);
        assert!(box_direction(&points).cross(turn).abs() < 1e-9);
        assert!((Circle::around(&points).radius - 50.0).abs() < 1e-6);
    }

    #[test]
    fn an_acute_triangle_gets_its_circumcircle() {
        let circle = Circle::around(&[Point::new(-4.0, -3.0), Point::new(4.0, -3.0), Point::new(0.0, 5.0)]);
        assert!(circle.centre.length() < 1e-9 && (circle.radius - 5.0).abs() < 1e-9);
    }
}
