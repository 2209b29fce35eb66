//! Pushes overlapping parts apart until they are legal, stuck, or not worth pursuing.

use super::goal::Problem;
use super::overlap::Overlap;
use crate::nest::field::{Xy, to_point, to_xy};
use crate::nest::kinds::OrientedKind;
use crate::nest::lbfgs::Lbfgs;
use crate::nest::space::Spot;

/// Progress is judged over this many steps.
const WINDOW: usize = 5;

/// A window that gains less than this share of the energy ends a relaxation.
const SETTLED: f32 = 0.0025;

/// So does one whose gain, repeated this often, would not reach the energy to beat.
const HOPE: f32 = 13.0;

/// As a share of the part's size.
const LONGEST_STEP: f32 = 0.3;

/// Parts on the table, which may overlap.
#[derive(Clone, Default)]
pub(super) struct Arrangement {
    pub at: Vec<Xy>,
    pub forms: Vec<OrientedKind>,
    /// As of the last relaxation; zero if it is legal.
    pub energy: f32,
}

impl Arrangement {
    pub fn of(spots: impl IntoIterator<Item = Spot>) -> Self {
        let (at, forms) =
            spots.into_iter().map(|Spot { at, turned, kind }| (to_xy(at), OrientedKind { kind, turned })).unzip();
        Self { at, forms, energy: f32::MAX }
    }

    pub fn spots(&self) -> Vec<Spot> {
        self.at
            .iter()
            .zip(&self.forms)
            .map(|(&at, &OrientedKind { kind, turned })| Spot { at: to_point(at), turned, kind })
            .collect()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.at.clone_from(&other.at);
        self.forms.clone_from(&other.forms);
        self.energy = other.energy;
    }

    pub fn len(&self) -> usize {
        self.at.len()
    }

    pub fn is_legal(&self) -> bool {
        self.energy == 0.0
    }

    pub fn add(&mut self, (at, form): (Xy, OrientedKind)) {
        self.at.push(at);
        self.forms.push(form);
    }

    pub fn remove(&mut self, part: usize) {
        self.at.swap_remove(part);
        self.forms.swap_remove(part);
    }
}

pub(super) struct Relaxer<'a> {
    pub goal: Problem<'a>,
    overlap: Overlap<'a>,
    solver: Lbfgs,
    budget: u64,
}

impl<'a> Relaxer<'a> {
    pub fn new(goal: Problem<'a>, budget: u64) -> Self {
        Self { goal, overlap: Overlap::new(goal.kinds, goal.inset), solver: Lbfgs::default(), budget }
    }

    pub fn work(&self) -> u64 {
        self.overlap.work
    }

    pub fn charge(&mut self, work: usize) {
        self.overlap.work += work as u64;
    }

    pub fn has_budget(&self) -> bool {
        self.work() < self.budget && !self.goal.control.should_stop()
    }

    pub fn is_half_spent(&self) -> bool {
        self.work() > self.budget / 2
    }

    /// Work that is under way may overrun the budget by half.
    pub fn has_grace(&self) -> bool {
        self.work() < self.budget + self.budget / 2 && !self.goal.control.has_stopped()
    }

    /// Gives up early once the energy is unlikely to get below `to_beat`.
    pub fn relax(&mut self, parts: &mut Arrangement, to_beat: f32) {
        self.relax_with_gap(parts, to_beat, 0.0);
    }

    /// As [`Self::relax`], with the spacing widened by `extra_gap`.
    pub fn relax_with_gap(&mut self, parts: &mut Arrangement, to_beat: f32, extra_gap: f32) {
        self.overlap.reset(&parts.forms, extra_gap);
        self.solver.start(parts.at.as_flattened(), &mut self.overlap);
        let mut is_legal = self.overlap.deepest < self.goal.kinds.slack;
        let mut earlier = self.solver.value;
        for step in 1.. {
            let before = self.solver.value;
            if is_legal || !self.solver.step(&mut self.overlap, LONGEST_STEP * self.goal.kinds.size) {
                break;
            }
            let energy = self.solver.value;
            // A step that failed leaves `deepest` as it was at a point not taken.
            is_legal = energy < before && self.overlap.deepest < self.goal.kinds.slack;
            if step % WINDOW == 0 {
                let gain = earlier - energy;
                let is_hopeless = gain < SETTLED * energy || energy - HOPE * gain > to_beat;
                if is_hopeless || !self.has_grace() || (step % (8 * WINDOW) == 0 && self.goal.control.should_stop()) {
                    break;
                }
                earlier = energy;
            }
        }
        let length = 2 * parts.len();
        parts.at.as_flattened_mut().copy_from_slice(&self.solver.x[..length]);
        parts.energy = if is_legal { 0.0 } else { self.solver.value.max(f32::MIN_POSITIVE) };
    }

    /// Each part's share of the energy.
    pub fn blame(&mut self, parts: &Arrangement, shares: &mut Vec<f32>) {
        self.overlap.reset(&parts.forms, 0.0);
        self.overlap.blame(&parts.at, shares);
    }
}
