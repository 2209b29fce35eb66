//! One-by-one nesting: each unit takes the touching position that keeps the arrangement most compact.

use super::criterion::{Criterion, Extent};
use super::unit::{Path, Unit, add_legal_stretches};
use crate::geometry::{Bounds, Point};
use crate::nest::control::Control;
use crate::nest::regions::Regions;
use crate::nest::spot::Spot;

/// Values closer than this share are a tie, which the position nearer the middle wins.
const TIE: f64 = 1e-7;

/// Open positions times placed units. Beyond this, only some of the samples between a path's ends are tried.
const WORK_PER_CHOICE: usize = 100_000;

/// One of the units that can be placed, at a position.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub unit: usize,
    pub at: Point,
}

/// A growing arrangement, and the positions that touch it.
pub(super) struct GreedyNester<'a> {
    regions: &'a Regions,
    /// Those that can be placed, each any number of times.
    units: &'a [Unit],
    /// Whether a unit may stand at a position, other units aside.
    is_allowed: &'a dyn Fn(Placed) -> bool,
    /// By the unit that lies there, and then the unit to place.
    touching_offsets: Vec<Vec<Vec<Path>>>,
    /// By unit: where it would touch the arrangement without overlapping it.
    open_positions: Vec<Vec<Path>>,
    /// Units that are further apart than this cannot collide.
    reach: f64,
    extent: Extent,
    placed: Vec<Placed>,
}

impl<'a> GreedyNester<'a> {
    pub fn new(
        regions: &'a Regions,
        units: &'a [Unit],
        criterion: Criterion,
        is_allowed: &'a dyn Fn(Placed) -> bool,
    ) -> Self {
        /// Covers the slack by which touching positions lie outside their region.
        const SAFETY_MM: f64 = 1.0;
        let offsets_from = |fixed: &Unit| units.iter().map(|moving| fixed.touching_offsets(moving, regions)).collect();
        let largest_radius = units.iter().flat_map(|unit| &unit.hull).map(|corner| corner.length()).fold(0.0, f64::max);
        Self {
            regions,
            units,
            is_allowed,
            touching_offsets: units.iter().map(offsets_from).collect(),
            open_positions: vec![Vec::new(); units.len()],
            reach: 2.0 * largest_radius + SAFETY_MM,
            extent: Extent::new(criterion),
            placed: Vec::new(),
        }
    }

    fn collide(&self, fixed: Placed, moving: Placed) -> bool {
        let offset = moving.at - fixed.at;
        offset.dot(offset) < self.reach * self.reach
            && self.units[fixed.unit].collides(&self.units[moving.unit], offset, self.regions)
    }

    /// Closes the open positions that the new unit blocks, and opens those that touch it.
    pub fn place(&mut self, new: Placed) {
        // The latest come first, since they are the likeliest to be in the way.
        let near: Vec<Placed> =
            self.placed.iter().rev().copied().filter(|other| other.at.distance(new.at) < 2.0 * self.reach).collect();
        for unit in 0..self.units.len() {
            let mut open = Vec::new();
            for path in std::mem::take(&mut self.open_positions[unit]) {
                if Bounds::of(path.iter().copied()).grown(self.reach).contains(new.at) {
                    add_legal_stretches(&path, &|at| !self.collide(new, Placed { unit, at }), &mut open);
                } else {
                    open.push(path);
                }
            }
            let is_free = |at: Point| {
                let moving = Placed { unit, at };
                (self.is_allowed)(moving) && !near.iter().any(|&other| self.collide(other, moving))
            };
            for offsets in &self.touching_offsets[new.unit][unit] {
                let path: Path = offsets.iter().map(|&offset| new.at + offset).collect();
                add_legal_stretches(&path, &is_free, &mut open);
            }
            self.open_positions[unit] = open;
        }
        self.extent.add(&self.units[new.unit].hull, new.at);
        self.placed.push(new);
    }

    /// The open position that the criterion likes best.
    pub fn best_position(&mut self) -> Option<Placed> {
        let middle = self.extent.circle.centre;
        let open_count: usize = self.open_positions.iter().flatten().map(Vec::len).sum();
        let stride = 1 + open_count * self.placed.len() / WORK_PER_CHOICE;
        let mut best: Option<Placed> = None;
        let mut best_value = 0.0;
        for (unit, paths) in self.open_positions.iter().enumerate() {
            for &at in paths.iter().flat_map(|path| path.iter().step_by(stride).chain(path.last())) {
                let to_tie = if best.is_some() { best_value * (1.0 + TIE) } else { f64::MAX };
                let value = self.extent.value_with(&self.units[unit].hull, at, to_tie);
                let wins_against = |best: Placed| {
                    value < best_value * (1.0 - TIE)
                        || (value <= to_tie && at.distance(middle) < best.at.distance(middle))
                };
                if best.is_none_or(wins_against) {
                    best = Some(Placed { unit, at });
                    best_value = value;
                }
            }
        }
        best
    }

    /// Places `first`, and then more units until none fits.
    pub fn fill(mut self, first: Placed, control: &Control<'_>) -> Vec<Spot> {
        self.place(first);
        while let Some(next) = self.best_position().filter(|_| !control.should_stop()) {
            self.place(next);
        }
        self.placed.iter().flat_map(|placed| self.units[placed.unit].members_at(placed.at)).collect()
    }
}

pub(in crate::nest) fn greedy(regions: &Regions, criterion: Criterion, control: &Control<'_>) -> Vec<Spot> {
    const TURNED_UNIT: usize = 1;
    let single = Unit::single(regions);
    let units = if regions.shape.may_turn { vec![single.clone(), single.turned()] } else { vec![single] };
    let is_on_table = |placed: Placed| regions.room(Spot::new(placed.at, placed.unit == TURNED_UNIT)) >= 0.0;
    let Spot { at, turned, .. } = regions.first_place();
    let first = Placed { unit: if turned { TURNED_UNIT } else { 0 }, at };
    GreedyNester::new(regions, &units, criterion, &is_on_table).fill(first, control)
}
