//! Points in single precision, which is enough for the search and twice as fast in vector registers.

use crate::geometry::Point;

pub(in crate::nest) type Xy = [f32; 2];

pub(in crate::nest) fn to_xy(point: Point) -> Xy {
    [point.x as f32, point.y as f32]
}

pub(in crate::nest) fn to_point([x, y]: Xy) -> Point {
    Point::new(x.into(), y.into())
}

/// Turning a part by 180° negates every position and offset that concerns it.
#[inline(always)]
pub(in crate::nest) fn negated_if([x, y]: Xy, negate: bool) -> Xy {
    // Flipping the sign bit takes no branch, which would be mispredicted half the time.
    let sign_bit = u32::from(negate) << 31;
    [x, y].map(|coordinate| f32::from_bits(coordinate.to_bits() ^ sign_bit))
}
