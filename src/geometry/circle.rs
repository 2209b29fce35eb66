//! Circles: the smallest one around points, and where one meets a line or another.

use super::{Bounds, Point};

/// A point that is no further outside counts as inside. Otherwise rounding would make the points that define a
/// circle look as if they were outside it.
const ON_CIRCLE_MM: f64 = 1e-8;

/// Centres that are closer than this are the same, and their circles do not cross.
const SAME_CENTRE_MM: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    /// The smallest circle around `points`, by Welzl's method: a point outside the circle of those before it must
    /// lie on the new circle. In a random order that takes linear time. The seed is fixed, so the result is too.
    pub fn around(points: &[Point]) -> Self {
        let mut points = points.to_vec();
        fastrand::Rng::with_seed(0).shuffle(&mut points);
        let mut circle = Self { centre: points.first().copied().unwrap_or_default(), radius: 0.0 };
        for (i, &first) in points.iter().enumerate() {
            if circle.holds(first) {
                continue;
            }
            circle = Self { centre: first, radius: 0.0 };
            for (j, &second) in points[..i].iter().enumerate() {
                if circle.holds(second) {
                    continue;
                }
                circle = Self { centre: first.lerp(second, 0.5), radius: first.distance(second) / 2.0 };
                for &third in &points[..j] {
                    if !circle.holds(third) {
                        circle = Self::through(first, second, third);
                    }
                }
            }
        }
        // Measured afresh, so that rounding cannot leave a point outside.
        let radius = points.iter().map(|point| point.distance(circle.centre)).fold(0.0, f64::max);
        Self { centre: circle.centre, radius }
    }

    fn holds(&self, point: Point) -> bool {
        (point - self.centre).length_squared() <= (self.radius + ON_CIRCLE_MM).powi(2)
    }

    /// Three points in a line have no circle through them, and get one around them.
    fn through(a: Point, b: Point, c: Point) -> Self {
        let to_b = b - a;
        let to_c = c - a;
        let weighted = to_b * to_c.length_squared() - to_c * to_b.length_squared();
        let mut centre = a + weighted.left() / (2.0 * to_b.cross(to_c));
        if !centre.is_finite() {
            centre = Bounds::of([a, b, c]).centre();
        }
        Self { centre, radius: centre.distance(a).max(centre.distance(b)).max(centre.distance(c)) }
    }

    /// Where the endless line through `origin` along the unit vector `direction` crosses the circle.
    pub(super) fn crossings_of_line(self, origin: Point, direction: Point) -> Option<[Point; 2]> {
        let off_centre = direction.cross(self.centre - origin).abs();
        if off_centre > self.radius {
            return None;
        }
        let to_middle = direction.dot(self.centre - origin);
        let half_chord = ((self.radius - off_centre) * (self.radius + off_centre)).sqrt();
        Some([-half_chord, half_chord].map(|shift| origin + direction * (to_middle + shift)))
    }

    /// Where two circles cross. Their common chord is cut with the smaller one, which loses fewer digits.
    pub(super) fn crossings(self, other: Self) -> Option<[Point; 2]> {
        let [small, large] = if self.radius < other.radius { [self, other] } else { [other, self] };
        let distance = small.centre.distance(large.centre);
        if distance < SAME_CENTRE_MM {
            return None;
        }
        let axis = (large.centre - small.centre) / distance;
        let beyond_large = (distance - large.radius) * (distance + large.radius);
        let to_chord = (beyond_large + small.radius * small.radius) / (2.0 * distance);
        small.crossings_of_line(small.centre + axis * to_chord, axis.left())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_acute_triangle_gets_its_circumcircle() {
        let circle = Circle::around(&[Point::new(-4.0, -3.0), Point::new(4.0, -3.0), Point::new(0.0, 5.0)]);
        assert!(circle.centre.length() < 1e-9 && (circle.radius - 5.0).abs() < 1e-9);
    }
}
