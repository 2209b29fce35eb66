//! The three dimensions that DXF entities live in.

use std::ops::{Add, Mul, Sub};

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    pub fn flat(point: Point) -> Self {
        Self::new(point.x, point.y, 0.0)
    }

    pub fn xy(self) -> Point {
        Point::new(self.x, self.y)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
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
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl From<&dxf::Point> for Vector {
    fn from(point: &dxf::Point) -> Self {
        Self::new(point.x, point.y, point.z)
    }
}

impl From<&dxf::Vector> for Vector {
    fn from(vector: &dxf::Vector) -> Self {
        Self::new(vector.x, vector.y, vector.z)
    }
}

/// An affine map, given by the images of the axes and of the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transform {
    pub x_axis: Vector,
    pub y_axis: Vector,
    pub z_axis: Vector,
    pub origin: Vector,
}

impl Transform {
    pub const IDENTITY: Self = Self { x_axis: Vector::X, y_axis: Vector::Y, z_axis: Vector::Z, origin: Vector::ZERO };

    /// The coordinate system of an entity with this extrusion direction: DXF's arbitrary axis rule.
    pub fn of_entity(extrusion: Vector, elevation: f64) -> Self {
        // The format lays this number down.
        const NEAR_POLE: f64 = 1.0 / 64.0;
        let z_axis = extrusion.unit();
        let is_near_pole = z_axis.x.abs() < NEAR_POLE && z_axis.y.abs() < NEAR_POLE;
        let reference = if is_near_pole { Vector::Y } else { Vector::Z };
        let x_axis = reference.cross(z_axis).unit();
        Self { x_axis, y_axis: z_axis.cross(x_axis), z_axis, origin: z_axis * elevation }
    }

    pub fn direction(&self, vector: Vector) -> Vector {
        self.x_axis * vector.x + self.y_axis * vector.y + self.z_axis * vector.z
    }

    pub fn point(&self, point: Vector) -> Vector {
        self.origin + self.direction(point)
    }

    /// `inner` first, then this map.
    pub fn after(&self, inner: &Self) -> Self {
        Self {
            x_axis: self.direction(inner.x_axis),
            y_axis: self.direction(inner.y_axis),
            z_axis: self.direction(inner.z_axis),
            origin: self.point(inner.origin),
        }
    }
}
