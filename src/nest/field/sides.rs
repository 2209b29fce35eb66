//! The sides of a region, four to a vector register, and a point's place beside them.
//!
//! The region lies on the left of each of its sides, and distances are negative inside it.

use wide::f32x4;

use super::xy::Xy;
use crate::geometry::{Edge, Point, polygon};

/// Sides are measured this many at a time, one in each lane of a vector register.
pub(in crate::nest) const LANES: usize = 4;

const LANE_BITS: u32 = 0b11;
const SIGN_BITS: f32x4 = f32x4::from_array([-0.0; LANES]);

/// A concave corner that turns by more than this is a notch. Notches need care from a right angle on, and this is
/// safely less. See [`Side`].
const NOTCH_TURN_RAD: f64 = 1.0;

/// A point is inside if it is on the left of its nearest side's line. That fails at a sharp corner: a point that is
/// nearest to the tip of a notch is inside, but may be on the right of one of the two lines. A sharp convex corner
/// would fail likewise, but a no-fit region has none, since growing it by the spacing rounds them.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub start: Xy,
    /// Of length 1.
    pub direction: Xy,
    pub length: f32,
    starts_at_notch: bool,
    ends_at_notch: bool,
}

pub(super) fn sides_of(ring: &[Point]) -> Vec<Side> {
    // With the region on the left, a concave corner turns right, which is a negative angle.
    let is_notch: Vec<bool> = polygon::corners(ring).map(|corner| polygon::turn_at(corner) < -NOTCH_TURN_RAD).collect();
    let side = |(index, (start, end))| {
        let edge = Edge::line(start, end);
        Side {
            start: super::to_xy(start),
            direction: super::to_xy(edge.chord().unit()),
            length: edge.length() as f32,
            starts_at_notch: is_notch[index],
            ends_at_notch: is_notch[(index + 1) % ring.len()],
        }
    };
    polygon::sides(ring).enumerate().map(side).collect()
}

/// Four sides, one in each lane.
#[derive(Clone, Copy)]
pub(in crate::nest) struct FourSides {
    start_x: f32x4,
    start_y: f32x4,
    direction_x: f32x4,
    direction_y: f32x4,
    length: f32x4,
    /// A point whose overshoot is below the first or above the second is inside, whether it is left or right of
    /// the line. So they are zero at an end that is a notch, and out of reach at any other.
    inside_below: f32x4,
    inside_above: f32x4,
}

/// A point's place beside each of four sides.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    /// How far it lies beyond the side's end, or before its start if negative; zero beside it.
    overshoot: f32x4,
    /// How far it lies to the left of the side's line.
    left: f32x4,
    pub squared_distance: f32x4,
}

/// The signed distance at a point, and the direction in which it grows.
#[derive(Clone, Copy)]
pub(in crate::nest) struct Probe {
    pub distance: f32,
    pub outwards: Xy,
}

/// The bits of the least of four squared distances, with its lane in place of the lowest two. For positive numbers
/// the bits sort as the values do, so one integer minimum finds both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Nearest(u32);

impl Nearest {
    #[inline(always)]
    pub fn lane(self) -> usize {
        (self.0 & LANE_BITS) as usize
    }
}

impl Measured {
    #[inline(always)]
    pub fn nearest(&self) -> Nearest {
        let key = |lane: usize| (self.squared_distance.as_array()[lane].to_bits() & !LANE_BITS) | lane as u32;
        Nearest(key(0).min(key(1)).min(key(2).min(key(3))))
    }
}

impl FourSides {
    #[inline(always)]
    pub(super) fn new(sides: [&Side; LANES]) -> Self {
        let lanes = |value: fn(&Side) -> f32| {
            f32x4::from_array([value(sides[0]), value(sides[1]), value(sides[2]), value(sides[3])])
        };
        Self {
            start_x: lanes(|side| side.start[0]),
            start_y: lanes(|side| side.start[1]),
            direction_x: lanes(|side| side.direction[0]),
            direction_y: lanes(|side| side.direction[1]),
            length: lanes(|side| side.length),
            inside_below: lanes(|side| if side.starts_at_notch { 0.0 } else { f32::MIN }),
            inside_above: lanes(|side| if side.ends_at_notch { 0.0 } else { f32::MAX }),
        }
    }

    /// Each lane may have a point of its own.
    #[inline(always)]
    pub(super) fn measure(&self, x: f32x4, y: f32x4) -> Measured {
        /// Keeps a point off the line itself, where it would have no direction outwards.
        const NUDGE: f32 = 1e-12;
        let dx = x - self.start_x;
        let dy = y - self.start_y;
        let along = dx * self.direction_x + dy * self.direction_y;
        let overshoot = along - along.fast_max(f32x4::ZERO).fast_min(self.length);
        let left = dy * self.direction_x - dx * self.direction_y + f32x4::splat(NUDGE);
        Measured { overshoot, left, squared_distance: overshoot * overshoot + left * left }
    }

    /// The x and y of the way from each side's nearest point to the measured one.
    #[inline(always)]
    pub(super) fn away(&self, Measured { overshoot, left, .. }: Measured) -> [f32x4; 2] {
        [self.direction_x * overshoot - self.direction_y * left, self.direction_y * overshoot + self.direction_x * left]
    }

    /// The squared distances, with the sign of the distances.
    #[inline(always)]
    fn signed_squares(&self, Measured { overshoot, left, squared_distance }: Measured) -> f32x4 {
        let is_inside =
            left.simd_gt(f32x4::ZERO) | overshoot.simd_lt(self.inside_below) | overshoot.simd_gt(self.inside_above);
        squared_distance | (is_inside & SIGN_BITS)
    }

    /// All four lanes are worked out, which costs no more than one, and the nearest side's is picked at the end.
    #[inline(always)]
    pub fn probe(&self, [x, y]: Xy) -> Probe {
        let measured = self.measure(f32x4::splat(x), f32x4::splat(y));
        let lane = measured.nearest().lane();
        let pick = |lanes: f32x4| lanes.as_array()[lane];
        let distance = pick(signed_roots(self.signed_squares(measured)));
        let [away_x, away_y] = self.away(measured);
        let inverse = 1.0 / distance;
        Probe { distance, outwards: [pick(away_x) * inverse, pick(away_y) * inverse] }
    }
}

#[inline(always)]
fn signed_roots(signed_squares: f32x4) -> f32x4 {
    signed_squares.abs().sqrt() | (signed_squares & SIGN_BITS)
}

/// Four probes, one in each lane.
pub(in crate::nest) struct FourProbes {
    pub distance: f32x4,
    pub outwards_x: f32x4,
    pub outwards_y: f32x4,
}

impl FourProbes {
    /// Each point is probed among its own sides. This is quicker than four probes one by one, because finding the
    /// nearest side, the root and the division are each done once for all.
    #[inline(always)]
    pub fn new(points: [(&FourSides, Xy); LANES]) -> Self {
        let mut signed_squares = [f32x4::ZERO; LANES];
        let mut away_x = [f32x4::ZERO; LANES];
        let mut away_y = [f32x4::ZERO; LANES];
        for (point, (sides, [x, y])) in points.into_iter().enumerate() {
            let measured = sides.measure(f32x4::splat(x), f32x4::splat(y));
            signed_squares[point] = sides.signed_squares(measured);
            [away_x[point], away_y[point]] = sides.away(measured);
        }
        // From here on, a lane is a point and a vector is a side.
        let signed_squares = f32x4::transpose(signed_squares);
        let [first, second, third, fourth] = signed_squares;
        let is_second_nearer = second.abs().simd_lt(first.abs());
        let is_fourth_nearer = fourth.abs().simd_lt(third.abs());
        let is_later_half_nearer = third.abs().fast_min(fourth.abs()).simd_lt(first.abs().fast_min(second.abs()));
        let of_nearest = |[first, second, third, fourth]: [f32x4; LANES]| {
            is_later_half_nearer.select(is_fourth_nearer.select(fourth, third), is_second_nearer.select(second, first))
        };
        let distance = signed_roots(of_nearest(signed_squares));
        let inverse = f32x4::ONE / distance;
        Self {
            distance,
            outwards_x: of_nearest(f32x4::transpose(away_x)) * inverse,
            outwards_y: of_nearest(f32x4::transpose(away_y)) * inverse,
        }
    }
}
