//! The frame that all kinds on a mixed table share, and how much detail their fields can afford.

use super::field::Grid;
use super::options::Effort;
use super::shape::{Detail, SharedFrame};
use crate::Preform;
use crate::geometry::{Point, Side, enclosing};

/// One kind of part that is to be made.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub preform: &'a Preform,
    /// With half the spacing all round.
    pub grown_area: f64,
    /// Only the proportions matter.
    pub quantity: usize,
}

impl Demand<'_> {
    fn total_area(&self) -> f64 {
        self.grown_area * self.quantity as f64
    }
}

/// The frame is that of the kind which takes the most room.
pub(super) fn shared_frame(demands: &[Demand<'_>]) -> SharedFrame {
    let main = demands.iter().max_by(|a, b| a.total_area().total_cmp(&b.total_area()));
    let axis = main.map_or(Point::X_AXIS, |Demand { preform, .. }| {
        enclosing::box_direction(&enclosing::convex_hull(&preform.outline().flattened(preform.tolerance, Side::Right)))
    });
    let area: f64 = demands.iter().map(Demand::total_area).sum();
    let parts: f64 = demands.iter().map(|demand| demand.quantity as f64).sum();
    SharedFrame {
        axis,
        deviation: demands.iter().map(|demand| demand.preform.deviation).fold(0.0, f64::max),
        size: (area / parts).sqrt(),
        detail: detail_for(demands.len(), Effort::Quick),
    }
}

/// A level of detail, and the most kinds that get it.
struct Level {
    detail: Detail,
    /// A quick search has about 50 ms to build its fields.
    most_kinds_if_quick: usize,
    /// Otherwise memory decides. The fields of all pairs stay within about 100 MB.
    most_kinds: usize,
}

/// The finest first. The fields grow with the square of the kinds, so each gets less as there are more.
const LEVELS: [Level; 4] = [
    Level { detail: Detail::FINE, most_kinds_if_quick: 3, most_kinds: 12 },
    Level {
        detail: Detail { corners: 160, convolution: 400.0, tolerance_mm: 0.05, grid: Grid::quickest(4000.0) },
        most_kinds_if_quick: 8,
        most_kinds: 26,
    },
    Level {
        detail: Detail { corners: 128, convolution: 300.0, tolerance_mm: 0.08, grid: Grid::small(1200.0) },
        most_kinds_if_quick: 20,
        most_kinds: 52,
    },
    Level {
        detail: Detail { corners: 32, convolution: 120.0, tolerance_mm: 0.4, grid: Grid::smallest(500.0) },
        most_kinds_if_quick: 50,
        most_kinds: 80,
    },
];

/// For any more kinds. Such a field takes 3 to 8 KB.
const COARSEST: Detail = Detail { corners: 32, convolution: 120.0, tolerance_mm: 0.8, grid: Grid::smallest(120.0) };

pub(super) fn detail_for(kinds: usize, effort: Effort) -> Detail {
    let most_kinds = |level: &Level| if effort == Effort::Quick { level.most_kinds_if_quick } else { level.most_kinds };
    LEVELS.iter().find(|level| kinds <= most_kinds(level)).map_or(COARSEST, |level| level.detail)
}
