//! Finds the rings near a place without trying them all.

use super::ring::Ring;
use crate::geometry::{Bounds, BoundsIndex, Point};

/// Of the rings whose bounds hold a point, this many are looked at. More lie around each other only in a drawing
/// that would otherwise take quadratic time.
pub(super) const MOST_RINGS_AT_A_POINT: usize = 64;

pub(in crate::import) struct RingIndex<'r> {
    rings: &'r [Ring],
    bounds: BoundsIndex,
}

impl<'r> RingIndex<'r> {
    pub fn new(rings: &'r [Ring]) -> Self {
        Self { rings, bounds: BoundsIndex::new(rings.iter().map(|ring| ring.bounds)) }
    }

    /// The rings whose bounds come within `reach` of the point, up to a limit.
    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = &'r Ring> {
        self.bounds.near(point, reach).take(MOST_RINGS_AT_A_POINT).map(|ring| &self.rings[ring])
    }

    /// All rings whose bounds meet these.
    pub fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = &'r Ring> {
        self.bounds.meeting(bounds).map(|ring| &self.rings[ring])
    }

    /// Whether the point lies inside one of the rings.
    pub fn contains(&self, point: Point) -> bool {
        self.near(point, 0.0).any(|ring| ring.tree.contains(point))
    }
}
