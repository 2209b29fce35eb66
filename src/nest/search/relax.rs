//! Pushes overlapping parts apart until they are legal, stuck, or not worth pursuing.

use super::arrangement::Arrangement;
use super::overlap::Overlap;
use super::problem::Problem;
use crate::nest::lbfgs::Lbfgs;

/// Progress is judged over this many steps, since single ones vary too much.
const WINDOW: usize = 4;

/// A window that gains less than this share of the energy ends a relaxation.
const SETTLED: f32 = 0.004;

/// A relaxation also gives up if its gain, repeated this often, would not reach the energy to beat.
const WINDOWS_HOPED_FOR: f32 = 11.0;

/// As a share of the part's size, so that no part jumps over another.
const LONGEST_STEP: f32 = 0.4;

/// Asking the clock and the observer costs more than a step of a small arrangement.
const STEPS_BETWEEN_STOP_CHECKS: usize = 8 * WINDOW;

/// Relaxes one arrangement after another, and keeps count of a task's work.
pub(super) struct Relaxer<'a> {
    pub problem: Problem<'a>,
    overlap: Overlap<'a>,
    solver: Lbfgs,
    budget: u64,
}

impl<'a> Relaxer<'a> {
    pub fn new(problem: Problem<'a>, budget: u64) -> Self {
        Self { problem, overlap: Overlap::new(problem.kinds, problem.inset), solver: Lbfgs::default(), budget }
    }

    pub fn work(&self) -> u64 {
        self.overlap.work
    }

    /// For work that is done elsewhere.
    pub fn charge(&mut self, work: usize) {
        self.overlap.work += work as u64;
    }

    /// Whether something new may be begun.
    pub fn has_budget(&self) -> bool {
        self.work() < self.budget && !self.problem.control.should_stop()
    }

    pub fn is_half_spent(&self) -> bool {
        self.work() > self.budget / 2
    }

    /// Whether what is under way may go on. It may overrun the budget by half.
    pub fn may_finish(&self) -> bool {
        self.work() < self.budget + self.budget / 2 && !self.problem.control.has_stopped()
    }

    /// Gives up early once the energy is unlikely to get below `to_beat`.
    pub fn relax(&mut self, parts: &mut Arrangement, to_beat: f32) {
        self.relax_with_gap(parts, to_beat, 0.0);
    }

    /// As [`Self::relax`], with the spacing widened by `extra_gap`.
    pub fn relax_with_gap(&mut self, parts: &mut Arrangement, to_beat: f32, extra_gap: f32) {
        self.overlap.reset(&parts.oriented, extra_gap);
        let variables = parts.positions.as_flattened_mut();
        self.solver.start(variables, &mut self.overlap);
        let is_legal = self.is_last_evaluation_legal() || self.descend(to_beat);
        variables.copy_from_slice(&self.solver.x[..variables.len()]);
        parts.energy = if is_legal { 0.0 } else { self.solver.value.max(f32::MIN_POSITIVE) };
    }

    fn is_last_evaluation_legal(&self) -> bool {
        self.overlap.deepest < self.problem.kinds.slack
    }

    /// Returns whether the arrangement has become legal.
    fn descend(&mut self, to_beat: f32) -> bool {
        let longest_step = LONGEST_STEP * self.problem.kinds.size;
        let mut at_window_start = self.solver.value;
        for step in 1_usize.. {
            let before = self.solver.value;
            if !self.solver.step(&mut self.overlap, longest_step) {
                break;
            }
            let energy = self.solver.value;
            // After a step that failed, the last evaluation is of a point that was not taken.
            if energy < before && self.is_last_evaluation_legal() {
                return true;
            }
            if step.is_multiple_of(WINDOW) {
                let gain = at_window_start - energy;
                let is_hopeless = gain < SETTLED * energy || energy - WINDOWS_HOPED_FOR * gain > to_beat;
                let is_stopped =
                    || step.is_multiple_of(STEPS_BETWEEN_STOP_CHECKS) && self.problem.control.should_stop();
                if is_hopeless || !self.may_finish() || is_stopped() {
                    break;
                }
                at_window_start = energy;
            }
        }
        false
    }

    /// Sets each of `energies` to the squared depths of that part's contacts.
    pub fn energy_by_part(&mut self, parts: &Arrangement, energies: &mut Vec<f32>) {
        self.overlap.reset(&parts.oriented, 0.0);
        self.overlap.energy_by_part(&parts.positions, energies);
    }
}
