//! The three dimensions that DXF entities live in, and the plane a drawing is seen in.

use std::ops::{Add, Mul, Sub};

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector(pub [f64; 3]);

impl Vector {
    pub const X: Self = Self([1.0, 0.0, 0.0]);
    pub const Y: Self = Self([0.0, 1.0, 0.0]);
    pub const Z: Self = Self([0.0, 0.0, 1.0]);

    pub fn flat(point: Point) -> Self {
        Self([point.x, point.y, 0.0])
    }

    pub fn xy(self) -> Point {
        Point::new(self.0[0], self.0[1])
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction at length 1; Z for a zero vector.
    pub fn unit(self) -> Self {
        if self.length() > 0.0 { self * (1.0 / self.length()) } else { Self::Z }
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|axis| self.0[axis] + other.0[axis]))
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|axis| self.0[axis] - other.0[axis]))
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

impl From<&dxf::Point> for Vector {
    fn from(point: &dxf::Point) -> Self {
        Self([point.x, point.y, point.z])
    }
}

impl From<&dxf::Vector> for Vector {
    fn from(vector: &dxf::Vector) -> Self {
        Self([vector.x, vector.y, vector.z])
    }
}

/// An affine map, given by the images of the axes and of the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

impl Frame {
    pub const WORLD: Self = Self { axes: [Vector::X, Vector::Y, Vector::Z], origin: Vector([0.0; 3]) };

    /// The coordinate system of an entity with this extrusion direction: DXF's arbitrary axis rule.
    pub fn of_entity(extrusion: Vector, elevation: f64) -> Self {
        let z = extrusion.unit();
        let is_near_pole = z.0[0].abs() < 1.0 / 64.0 && z.0[1].abs() < 1.0 / 64.0;
        let x = if is_near_pole { Vector::Y } else { Vector::Z }.cross(z).unit();
        Self { axes: [x, z.cross(x), z], origin: z * elevation }
    }

    pub fn direction(&self, vector: Vector) -> Vector {
        self.axes[0] * vector.0[0] + self.axes[1] * vector.0[1] + self.axes[2] * vector.0[2]
    }

    pub fn point(&self, point: Vector) -> Vector {
        self.origin + self.direction(point)
    }

    /// `inner` first, then this map.
    pub fn after(&self, inner: &Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.direction(axis)), origin: self.point(inner.origin) }
    }
}

pub(super) const TILTED: &str = "drawn in a tilted plane and read square to it";

/// The map to millimetres in the plane that holds `points`, and a remark unless that is XY.
pub(super) fn view(points: &[Vector], mm_per_unit: f64, tolerance_mm: f64) -> (Frame, Option<&'static str>) {
    let looking = |right: Vector, up: Vector| Frame {
        axes: [0, 1, 2].map(|axis| Vector([right.0[axis], up.0[axis], 0.0]) * mm_per_unit),
        origin: Vector::default(),
    };
    let first = points.first().copied().unwrap_or_default();
    let is_flat_along =
        |normal: Vector| points.iter().all(|&p| (p - first).dot(normal).abs() * mm_per_unit <= tolerance_mm);
    if is_flat_along(Vector::Z) {
        return (looking(Vector::X, Vector::Y), None);
    }
    if is_flat_along(Vector::Y) {
        return (
            looking(Vector::X, Vector::Z),
            Some("drawn in the XZ plane; read as seen from the front, X right and Z up"),
        );
    }
    if is_flat_along(Vector::X) {
        return (
            looking(Vector::Y, Vector::Z),
            Some("drawn in the YZ plane; read as seen from the right, Y right and Z up"),
        );
    }
    let holds_most = |axis: usize| {
        let mut values: Vec<f64> = points.iter().map(|point| point.0[axis]).collect();
        let median = *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1;
        4 * values.iter().filter(|&&value| (value - median).abs() * mm_per_unit <= tolerance_mm).count()
            >= 3 * points.len()
    };
    let longest = |of: &dyn Fn(Vector) -> Vector| {
        points.iter().map(|&p| of(p - first)).max_by(|a, b| a.dot(*a).total_cmp(&b.dot(*b))).unwrap_or_default().unit()
    };
    let along = longest(&|offset| offset);
    let normal = longest(&|offset| along.cross(offset));
    if !is_flat_along(normal) {
        if !holds_most(2) && holds_most(1) {
            return (
                looking(Vector::X, Vector::Z),
                Some("the drawing is not flat but mostly in XZ; read as seen from the front"),
            );
        }
        if !holds_most(2) && holds_most(0) {
            return (
                looking(Vector::Y, Vector::Z),
                Some("the drawing is not flat but mostly in YZ; read as seen from the right"),
            );
        }
        return (
            looking(Vector::X, Vector::Y),
            Some("the drawing is not flat; read as seen from above, heights ignored"),
        );
    }
    let facing = if normal.0[2].abs() > 1e-6 { normal.0[2] } else { -normal.0[1] };
    let normal = normal * facing.signum();
    let reference = if normal.0[0].abs() < 0.9 { Vector::X } else { Vector::Y };
    let right = (reference - normal * reference.dot(normal)).unit();
    (looking(right, normal.cross(right)), Some(TILTED))
}
