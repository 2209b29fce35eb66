//! Probing a field.

use std::hint::select_unpredictable;

use wide::f32x4;

use super::sides::{FourSides, Probe};
use super::xy::Xy;
use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, Edge, Point};

/// Half of a square's diagonal over its side, rounded up: no point of a cell is further from its centre.
pub(super) const HALF_DIAGONAL: f32 = 0.71;

/// The blocks of sides that can be nearest to a point in a cell.
///
/// Near the boundary that is nearly always a single block, and then this is its index. Otherwise the highest bit is
/// set, and the others say where the list begins among the field's `long_lists`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::nest) struct List(u32);

impl List {
    const IS_LONG: u32 = 1 << 31;

    pub(super) fn of_one(block: u32) -> Self {
        Self(block)
    }

    pub(super) fn long(start: usize) -> Self {
        Self(start as u32 | Self::IS_LONG)
    }
}

#[derive(Clone, Copy)]
pub(in crate::nest) struct Cell {
    /// No point of the cell has a smaller signed distance.
    pub least_distance: f32,
    pub list: List,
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
    /// Each has four sides in a row. They overlap if the field is built for speed.
    pub(super) blocks: Vec<FourSides>,
    /// One after the other. Each is its length, and then the indices of its blocks.
    pub(super) long_lists: Vec<u32>,
    pub rings: Region,
    pub bounds: Bounds,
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

    #[inline(always)]
    pub fn distance(&self, at: Xy) -> f32 {
        self.probe_list(self.cell(at).list, at).distance
    }

    /// The probe at `at`, if the distance there is under `reach`.
    #[inline(always)]
    pub fn probe_if_within(&self, at: Xy, reach: f32) -> Option<Probe> {
        let cell = self.cell(at);
        if cell.least_distance >= reach {
            return None;
        }
        let probe = self.probe_list(cell.list, at);
        (probe.distance < reach).then_some(probe)
    }

    /// `list` must be that of the point's cell.
    #[inline(always)]
    pub fn probe_list(&self, list: List, at: Xy) -> Probe {
        self.nearest_block(list, at).probe(at)
    }

    /// The block that has the nearest side. `list` must be that of the point's cell.
    #[inline(always)]
    pub fn nearest_block(&self, List(list): List, at: Xy) -> &FourSides {
        if list & List::IS_LONG == 0 {
            return &self.blocks[list as usize];
        }
        let start = (list & !List::IS_LONG) as usize;
        let [x, y] = at.map(f32x4::splat);
        let mut nearest_block = 0;
        let mut least = f32::MAX;
        for &block in &self.long_lists[start + 1..][..self.long_lists[start] as usize] {
            let squared_distance = self.blocks[block as usize].measure(x, y).squared_distance.fast_reduce_min();
            nearest_block = select_unpredictable(squared_distance < least, block, nearest_block);
            least = if squared_distance < least { squared_distance } else { least };
        }
        &self.blocks[nearest_block as usize]
    }

    /// For a field that is only probed. The rings are a quarter of a small field's memory.
    pub fn without_rings(self) -> Self {
        Self { rings: Region::new(), ..self }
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
