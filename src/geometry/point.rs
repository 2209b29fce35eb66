//! Points, which also serve as offsets, directions and turns.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// Points are sorted by coordinates that are rounded to a ten-thousandth of a millimetre. That is coarser than the
/// noise of an export, and finer than any detail of a part.
const SORTING_STEPS_PER_MM: f64 = 1e4;

/// The outputs hold six decimals.
const OUTPUT_STEPS_PER_MM: f64 = 1e6;

/// A position or an offset in millimetres, with y up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Upwards.
    pub y: f64,
}

impl Point {
    pub(crate) const ORIGIN: Self = Self::new(0.0, 0.0);
    pub(crate) const X_AXIS: Self = Self::new(1.0, 0.0);

    /// The point (x, y).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn from_angle(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self::new(cos, sin)
    }

    /// Exact at quarter turns.
    pub(crate) fn from_degrees(degrees: f64) -> Self {
        let Self { x, y } = Self::from_angle(degrees.to_radians());
        // Adding zero turns -0 into 0, which would otherwise be written with its sign.
        if degrees % 90.0 == 0.0 { Self::new(x.round() + 0.0, y.round() + 0.0) } else { Self::new(x, y) }
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the left of `self`.
    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub(crate) fn length_squared(self) -> f64 {
        self.dot(self)
    }

    pub(crate) fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub(crate) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// The same direction at length 1; the x axis for a zero vector.
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self / length } else { Self::X_AXIS }
    }

    /// A quarter turn counter-clockwise.
    pub(crate) fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Turns by the angle of the unit vector `turn`.
    pub(crate) fn rotated(self, turn: Self) -> Self {
        turn * self.x + turn.left() * self.y
    }

    /// Undoes [`Self::rotated`].
    pub(crate) fn unrotated(self, turn: Self) -> Self {
        Self::new(self.dot(turn), turn.cross(self))
    }

    /// The point that lies the given fraction of the way to `other`.
    pub(crate) fn lerp(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    /// A half turn about the origin, or none.
    pub(crate) fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }

    /// To the digits that the outputs hold, so that what is checked is what is written.
    pub(crate) fn as_written(self) -> Self {
        // Adding zero turns -0 into 0.
        let round = |coordinate: f64| (coordinate * OUTPUT_STEPS_PER_MM).round() / OUTPUT_STEPS_PER_MM + 0.0;
        Self::new(round(self.x), round(self.y))
    }

    /// Orders points from the left, then from below, ignoring rounding noise.
    pub(crate) fn sort_key(self) -> [i64; 2] {
        [self.x, self.y].map(|coordinate| (coordinate * SORTING_STEPS_PER_MM).round() as i64)
    }

    pub(crate) fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}
