//! One thread's share of a round: fresh starts, or a walk from one local minimum to the next.

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::moves::Mover;
use super::relax::Relaxer;
use super::{bands, starts};
use crate::nest::lattice::LatticePool;

/// A walk accepts any minimum within this factor of the lowest that it has seen, so that it can leave a basin.
const ACCEPTANCE_FACTOR: f32 = 1.3;

/// With many parts there is no time to gain them one by one, so a start may have one extra for each this many.
const PARTS_PER_SURPLUS: usize = 120;

/// Of a surplus that does not fit, one part in this many is removed at a time, since relaxing may absorb the rest.
const SURPLUS_DIVISOR: usize = 3;

pub(super) struct Task<'a> {
    mover: Mover<'a>,
    /// The count to reach. It rises with each legal arrangement that is found.
    target: usize,
    legal: Option<Arrangement>,
}

pub(super) struct TaskResult {
    /// The largest legal arrangement found, if it reaches the target.
    pub legal: Option<Arrangement>,
    /// The most promising arrangement that still overlaps.
    pub candidate: Option<Arrangement>,
    pub work: u64,
}

impl<'a> Task<'a> {
    pub fn new(relaxer: Relaxer<'a>, rng: Rng, target: usize) -> Self {
        Self { mover: Mover::new(relaxer, rng), target, legal: None }
    }

    /// Relaxes start after start for half the budget, and hops on from the best for the rest.
    pub fn explore(mut self, pools: &[LatticePool]) -> TaskResult {
        let mut best: Option<Arrangement> = None;
        while self.goes_on() && !self.mover.relaxer.is_half_spent() {
            let to_beat = best.as_ref().map_or(f32::MAX, |best| best.energy);
            let mut parts = self.fresh_start(pools);
            self.mover.relaxer.relax(&mut parts, to_beat);
            self.remove_surplus(&mut parts, to_beat);
            let has_gained_parts = self.add_while_legal(&mut parts);
            if has_gained_parts || parts.energy < to_beat {
                best = Some(parts);
            }
        }
        match best {
            Some(parts) if self.goes_on() => self.hop_from(parts),
            best => self.result(best),
        }
    }

    /// With at least the target's number of parts.
    fn fresh_start(&mut self, pools: &[LatticePool]) -> Arrangement {
        let Mover { relaxer, rng, .. } = &mut self.mover;
        let mut count = self.target;
        let mut parts = if relaxer.problem.load.is_some() {
            bands::from_lattices(relaxer, pools, count, rng)
        } else {
            count += rng.usize(..=self.target / PARTS_PER_SURPLUS);
            starts::from_lattice(relaxer, &pools[0], count, rng)
        };
        self.mover.fill_up(&mut parts, count);
        parts
    }

    /// Basin hopping: a move, a relaxation, and the same again from the result if that is good enough.
    pub fn hop_from(mut self, mut current: Arrangement) -> TaskResult {
        if current.len() < self.target {
            self.mover.fill_up(&mut current, self.target);
            self.mover.relaxer.relax(&mut current, f32::MAX);
            self.add_while_legal(&mut current);
        }
        let mut best = current.clone();
        let mut trial = Arrangement::default();
        self.mover.start_from(&current);
        while self.goes_on() {
            trial.copy_from(&current);
            self.mover.make_random_move(&mut trial);
            let to_beat = ACCEPTANCE_FACTOR * best.energy;
            self.mover.relaxer.relax(&mut trial, to_beat);
            let has_gained_parts = self.add_while_legal(&mut trial);
            if has_gained_parts || trial.energy < to_beat {
                std::mem::swap(&mut current, &mut trial);
                self.mover.start_from(&current);
                if has_gained_parts || current.energy < best.energy {
                    best.copy_from(&current);
                }
            }
        }
        self.result(Some(best))
    }

    fn is_whole_load_placed(&self) -> bool {
        self.target > self.mover.relaxer.problem.most_parts()
    }

    fn goes_on(&self) -> bool {
        !self.is_whole_load_placed() && self.mover.relaxer.has_budget()
    }

    fn result(self, candidate: Option<Arrangement>) -> TaskResult {
        TaskResult { legal: self.legal, candidate, work: self.mover.relaxer.work() }
    }

    /// Takes the worst parts away until the rest is legal or down to the target.
    fn remove_surplus(&mut self, parts: &mut Arrangement, to_beat: f32) {
        while !parts.is_legal() && parts.len() > self.target && self.mover.relaxer.may_finish() {
            let surplus = parts.len() - self.target;
            for _ in 0..surplus.div_ceil(SURPLUS_DIVISOR) {
                self.mover.remove_worst(parts, parts.len(), None);
            }
            self.mover.relaxer.relax(parts, to_beat);
        }
    }

    /// While `parts` is legal, records it and adds a part. Returns whether it was legal.
    fn add_while_legal(&mut self, parts: &mut Arrangement) -> bool {
        let was_legal = parts.is_legal();
        while parts.is_legal() {
            self.target = parts.len() + 1;
            self.legal = Some(parts.clone());
            if self.is_whole_load_placed() {
                break;
            }
            self.mover.fill_up(parts, self.target);
            parts.energy = f32::MAX;
            if self.mover.relaxer.may_finish() {
                self.mover.relaxer.relax(parts, f32::MAX);
            }
        }
        was_legal
    }
}
