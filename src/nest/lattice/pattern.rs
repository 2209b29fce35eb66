use crate::geometry::{Bounds, Point};
use crate::nest::space::Spot;

/// Parts at i·a + j·b, and turned ones at `turned` from each of those.
#[derive(Clone, Copy, Debug)]
pub(in crate::nest) struct Lattice {
    pub a: Point,
    pub b: Point,
    pub turned: Option<Point>,
}

impl Lattice {
    pub fn area_per_part(&self) -> f64 {
        self.a.cross(self.b).abs() / if self.turned.is_some() { 2.0 } else { 1.0 }
    }

    /// The same lattice from its two shortest vectors, with lengths measured in units of `scale`.
    pub fn reduced(mut self, scale: Point) -> Self {
        let scaled = |vector: Point| Point::new(vector.x / scale.x, vector.y / scale.y);
        for _ in 0..32 {
            if scaled(self.a).length() > scaled(self.b).length() {
                (self.a, self.b) = (self.b, self.a);
            }
            let steps = (scaled(self.a).dot(scaled(self.b)) / scaled(self.a).dot(scaled(self.a))).round();
            if steps == 0.0 {
                break;
            }
            self.b = self.b - self.a * steps;
        }
        let turned = self.turned.map(|offset| {
            let cell = self.coordinates(offset);
            offset - self.a * cell.x.round() - self.b * cell.y.round()
        });
        Self { turned, ..self }
    }

    fn coordinates(&self, point: Point) -> Point {
        Point::new(point.cross(self.b), self.a.cross(point)) / self.a.cross(self.b)
    }

    /// The parts within `radius` of the origin once the lattice is moved by `shift`.
    pub fn spots(&self, shift: Point, radius: f64) -> impl Iterator<Item = Spot> + '_ {
        let starts = [Some((shift, false)), self.turned.map(|offset| (shift + offset, true))];
        starts.into_iter().flatten().flat_map(move |(start, turned)| {
            let rows = whole_numbers(self.coordinates(-start).y, radius * self.a.length() / self.a.cross(self.b).abs());
            rows.flat_map(move |row| Self::line(start + self.b * row, self.a, radius))
                .map(move |at| Spot::new(at, turned))
        })
    }

    /// The points `start` + i·`step` within `radius` of the origin.
    pub fn line(start: Point, step: Point, radius: f64) -> impl Iterator<Item = Point> {
        let squared = step.dot(step);
        let reach = (radius * radius * squared - step.cross(start).powi(2)).max(0.0).sqrt() / squared;
        whole_numbers(-start.dot(step) / squared, reach).map(move |i| start + step * i)
    }

    /// Shifts that reach every position of the table on the lattice.
    pub fn period(&self) -> Bounds {
        Bounds::of([Point::ORIGIN, self.a, self.b, self.a + self.b])
    }

    pub fn resembles(&self, other: &Self, tolerance: f64) -> bool {
        let is_mine = |vector: Point| {
            let cell = self.coordinates(vector);
            vector.distance(self.a * cell.x.round() + self.b * cell.y.round()) < tolerance
        };
        let is_turned_alike = match (self.turned, other.turned) {
            (Some(mine), Some(theirs)) => is_mine(mine - theirs),
            (mine, theirs) => mine == theirs,
        };
        is_turned_alike && is_mine(other.a) && is_mine(other.b)
    }
}

fn whole_numbers(middle: f64, reach: f64) -> impl Iterator<Item = f64> {
    ((middle - reach).ceil() as i32..=(middle + reach).floor() as i32).map(f64::from)
}
