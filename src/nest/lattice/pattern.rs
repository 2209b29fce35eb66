//! A lattice, and the parts that it puts within a circle.

use crate::geometry::{Bounds, Circle, Point};
use crate::nest::spot::Spot;

/// Parts at i·a + j·b for all whole i and j, and perhaps a turned one at the offset `turned` from each of those.
#[derive(Clone, Copy, Debug)]
pub(in crate::nest) struct Lattice {
    pub a: Point,
    pub b: Point,
    pub turned: Option<Point>,
}

impl Lattice {
    fn cell_area(&self) -> f64 {
        self.a.cross(self.b).abs()
    }

    pub fn area_per_part(&self) -> f64 {
        self.cell_area() / if self.turned.is_some() { 2.0 } else { 1.0 }
    }

    /// The same lattice from its two shortest vectors, by Lagrange's reduction. Lengths along x and y are measured
    /// in units of `scale`.
    pub fn reduced(mut self, scale: Point) -> Self {
        /// The reduction converges as fast as Euclid's algorithm, so this only ends it for a collapsed lattice.
        const MOST_STEPS: usize = 32;
        let scaled = |vector: Point| Point::new(vector.x / scale.x, vector.y / scale.y);
        for _ in 0..MOST_STEPS {
            if scaled(self.a).length() > scaled(self.b).length() {
                std::mem::swap(&mut self.a, &mut self.b);
            }
            let shorter = scaled(self.a);
            let multiple = (shorter.dot(scaled(self.b)) / shorter.dot(shorter)).round();
            if multiple == 0.0 {
                break;
            }
            self.b = self.b - self.a * multiple;
        }
        let to_nearest_cell = |offset: Point| {
            let cell = self.coordinates(offset);
            offset - self.a * cell.x.round() - self.b * cell.y.round()
        };
        Self { turned: self.turned.map(to_nearest_cell), ..self }
    }

    /// The factors of `a` and `b` that make `point`.
    fn coordinates(&self, point: Point) -> Point {
        Point::new(point.cross(self.b), self.a.cross(point)) / self.a.cross(self.b)
    }

    /// The parts within `radius` of the origin once the lattice is moved by `shift`.
    pub fn spots(&self, shift: Point, radius: f64) -> impl Iterator<Item = Spot> + '_ {
        let as_drawn = self.points(shift, radius).map(|at| Spot::new(at, false));
        let turned = self.turned.into_iter().flat_map(move |offset| self.points(shift + offset, radius));
        as_drawn.chain(turned.map(|at| Spot::new(at, true)))
    }

    /// The same within `circle`, from whose centre the shift counts.
    pub fn spots_in(&self, circle: Circle, shift: Point) -> impl Iterator<Item = Spot> + '_ {
        self.spots(shift, circle.radius).map(move |spot| spot.moved_by(circle.centre))
    }

    /// The points `start` + i·a + j·b within `radius` of the origin.
    fn points(&self, start: Point, radius: f64) -> impl Iterator<Item = Point> + '_ {
        let rows_in_radius = radius * self.a.length() / self.cell_area();
        let rows = whole_numbers_around(self.coordinates(-start).y, rows_in_radius);
        rows.flat_map(move |row| Self::row(start + self.b * row, self.a, radius))
    }

    /// The points `start` + i·`step` within `radius` of the origin.
    pub fn row(start: Point, step: Point, radius: f64) -> impl Iterator<Item = Point> {
        let step_squared = step.dot(step);
        let steps_in_half_chord =
            (radius * radius * step_squared - step.cross(start).powi(2)).max(0.0).sqrt() / step_squared;
        let steps_to_middle = -start.dot(step) / step_squared;
        whole_numbers_around(steps_to_middle, steps_in_half_chord).map(move |steps| start + step * steps)
    }

    /// Shifts that reach every position of the table on the lattice.
    pub fn period(&self) -> Bounds {
        Bounds::of([Point::ORIGIN, self.a, self.b, self.a + self.b])
    }

    /// Whether `other` has the same points, to within `tolerance`.
    pub fn resembles(&self, other: &Self, tolerance: f64) -> bool {
        let is_lattice_vector = |vector: Point| {
            let cell = self.coordinates(vector);
            vector.distance(self.a * cell.x.round() + self.b * cell.y.round()) < tolerance
        };
        let is_turned_alike = match (self.turned, other.turned) {
            (Some(own), Some(others)) => is_lattice_vector(own - others),
            (own, others) => own == others,
        };
        is_turned_alike && is_lattice_vector(other.a) && is_lattice_vector(other.b)
    }
}

fn whole_numbers_around(middle: f64, reach: f64) -> impl Iterator<Item = f64> {
    ((middle - reach).ceil() as i32..=(middle + reach).floor() as i32).map(f64::from)
}
