//! Probing a field.

use wide::f32x4;

use super::xy::Xy;
use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, Edge, Point};

/// Half of a square's diagonal over its side, rounded up: no point of a cell is further from its centre.
pub(super) const HALF_DIAGONAL: f32 = 0.71;

/// The first list holds every side. It serves the grid's border and all points beyond it.
pub(super) const LIST_OF_ALL_SIDES: u32 = 0;

/// Four sides of the region, one in each lane. The region lies to the left of each.
#[derive(Clone, Copy)]
pub(super) struct FourSides {
    pub start_x: f32x4,
    pub start_y: f32x4,
    /// Of length 1.
    pub direction_x: f32x4,
    pub direction_y: f32x4,
    pub length: f32x4,
    /// A point whose overshoot is below the first or above the second is inside, whether it is left or right of
    /// the line. So they are zero at an end that is a notch, and out of reach at any other.
    pub inside_below: f32x4,
    pub inside_above: f32x4,
    /// Whether this block ends its list.
    pub is_last: bool,
}

/// A point's place beside each of four sides.
#[derive(Clone, Copy)]
struct Measured {
    /// How far it lies beyond the side's end, or before its start if negative; zero beside it.
    overshoot: f32x4,
    /// How far it lies to the left of the side's line.
    left: f32x4,
    /// The bits of the least squared distance, with its lane in place of the lowest two. For positive numbers the
    /// bits sort as the values do, so one integer minimum finds both.
    nearest: u32,
}

const LANE_BITS: u32 = 0b11;

impl FourSides {
    #[inline(always)]
    fn measure(&self, x: f32x4, y: f32x4) -> Measured {
        /// Keeps a point off the line itself, where it would have no direction outwards.
        const NUDGE: f32 = 1e-12;
        let dx = x - self.start_x;
        let dy = y - self.start_y;
        let along = dx * self.direction_x + dy * self.direction_y;
        let overshoot = along - along.fast_max(f32x4::ZERO).fast_min(self.length);
        let left = dy * self.direction_x - dx * self.direction_y + f32x4::splat(NUDGE);
        let squared = overshoot * overshoot + left * left;
        let key = |lane: usize| (squared.as_array()[lane].to_bits() & !LANE_BITS) | lane as u32;
        Measured { overshoot, left, nearest: key(0).min(key(1)).min(key(2).min(key(3))) }
    }
}

#[derive(Clone, Copy)]
pub(in crate::nest) struct Cell {
    /// No point of the cell has a smaller signed distance.
    pub least_distance: f32,
    /// Where its list of sides begins among the blocks.
    pub list: u32,
}

/// The signed distance to a region, which is negative inside it.
pub(in crate::nest) struct DistanceField {
    pub(super) cells_per_mm: f32,
    pub(super) columns: usize,
    /// A point times `scale` plus `shift` is its column and its row, in the first two lanes.
    pub(super) scale: f32x4,
    pub(super) shift: f32x4,
    pub(super) last_column_and_row: f32x4,
    /// Row by row.
    pub(super) cells: Vec<Cell>,
    /// All lists, one after the other.
    pub(super) blocks: Vec<FourSides>,
    pub rings: Region,
    pub bounds: Bounds,
}

/// The signed distance at a point, and the direction in which it grows.
#[derive(Clone, Copy)]
pub(in crate::nest) struct Probe {
    pub distance: f32,
    pub outwards: Xy,
}

impl DistanceField {
    /// Without a branch: a point off the grid gets a cell of its border.
    #[inline(always)]
    pub fn cell(&self, [x, y]: Xy) -> Cell {
        let place = f32x4::from_array([x, y, 0.0, 0.0]) * self.scale + self.shift;
        let on_grid = place.fast_max(f32x4::ZERO).fast_min(self.last_column_and_row);
        let [column, row, ..] = on_grid.fast_trunc_int().to_array();
        self.cells[row as u32 as usize * self.columns + column as u32 as usize]
    }

    /// A lower bound on the signed distance, from a single look-up.
    #[inline(always)]
    pub fn least_distance(&self, at: Xy) -> f32 {
        self.cell(at).least_distance
    }

    /// The signed distance to within a cell or so, from a single look-up.
    #[inline(always)]
    pub fn rough_distance(&self, at: Xy) -> f32 {
        self.least_distance(at) + HALF_DIAGONAL / self.cells_per_mm
    }

    pub fn distance(&self, at: Xy) -> f32 {
        self.probe_list(self.cell(at).list, at).distance
    }

    /// The probe at `at`, if the distance there is under `reach`.
    #[inline(always)]
    pub fn probe_if_within(&self, at: Xy, reach: f32) -> Option<Probe> {
        let cell = self.cell(at);
        let probe = (cell.least_distance < reach).then(|| self.probe_list(cell.list, at));
        probe.filter(|probe| probe.distance < reach)
    }

    /// `list` must be that of the point's cell.
    #[inline(always)]
    pub fn probe_list(&self, list: u32, [x, y]: Xy) -> Probe {
        let x = f32x4::splat(x);
        let y = f32x4::splat(y);
        let mut index = list as usize;
        let mut sides = &self.blocks[index];
        let mut measured = sides.measure(x, y);
        while !self.blocks[index].is_last {
            index += 1;
            let next = self.blocks[index].measure(x, y);
            if next.nearest < measured.nearest {
                measured = next;
                sides = &self.blocks[index];
            }
        }

        // All four lanes are worked out, which costs no more than one, and the nearest side's is picked at the end.
        let Measured { overshoot, left, nearest } = measured;
        let pick = |lanes: f32x4| lanes.as_array()[(nearest & LANE_BITS) as usize];
        let is_inside =
            left.simd_gt(f32x4::ZERO) | overshoot.simd_lt(sides.inside_below) | overshoot.simd_gt(sides.inside_above);
        let sign_bit = is_inside & f32x4::splat(-0.0);
        let distance = pick((overshoot * overshoot + left * left).sqrt() ^ sign_bit);
        let away_x = pick(sides.direction_x * overshoot - sides.direction_y * left);
        let away_y = pick(sides.direction_y * overshoot + sides.direction_x * left);
        let inverse = 1.0 / distance;
        Probe { distance, outwards: [away_x * inverse, away_y * inverse] }
    }

    /// A random point of the boundary. It favours corners, notches and holes, where parts interlock.
    pub fn boundary_point(&self, rng: &mut fastrand::Rng) -> Point {
        /// A side is the longest of up to 2 to the power of one less than this many, or else the many short sides
        /// of rounded corners would get every pick.
        const DOUBLINGS: u8 = 5;
        /// A pick along the side overshoots it by this share at each end, and is then moved back onto the corner.
        const OVERSHOOT: f64 = 0.2;
        let is_outer_ring = rng.bool();
        let ring = &self.rings[if is_outer_ring { 0 } else { rng.usize(..self.rings.len()) }];
        let tries = 1 << rng.u8(..DOUBLINGS);
        let sides = (0..tries).map(|_| {
            let corner = rng.usize(..ring.len());
            Edge::line(ring[corner], ring[(corner + 1) % ring.len()])
        });
        let squared_length = |side: &Edge| side.chord().dot(side.chord());
        let Some(side) = sides.max_by(|a, b| squared_length(a).total_cmp(&squared_length(b))) else {
            return Point::ORIGIN;
        };
        side.point_at((rng.f64() * (1.0 + 2.0 * OVERSHOOT) - OVERSHOOT).clamp(0.0, 1.0))
    }
}
