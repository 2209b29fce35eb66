//! One thread's share of a round: fresh starts, or a walk from one local minimum to the next.

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::mover::Mover;
use super::relax::Relaxer;
use super::{bands, starts};
use crate::nest::lattice::LatticePool;
use crate::nest::load::Worth;

/// A walk accepts any minimum within this factor of the lowest that it has seen, so that it can leave a basin.
/// Several kinds have so many more minima that a walk which accepts as much seldom finds its way back down.
const ACCEPTANCE_WITH_ONE_KIND: f32 = 1.3;
const ACCEPTANCE_WITH_SEVERAL_KINDS: f32 = 1.1;

/// With many parts there is no time to gain them one by one, so a start may have one extra for each this many.
const PARTS_PER_SURPLUS: Worth = 200;

/// Of a surplus that does not fit, one part in this many is removed at a time, since relaxing may absorb the rest.
const SURPLUS_DIVISOR: Worth = 3;

pub(super) struct Task<'a> {
    mover: Mover<'a>,
    /// The worth to reach. It rises with each legal arrangement that is found.
    target: Worth,
    /// The search's most promising arrangements, from which moves may take a region.
    donors: &'a [&'a Arrangement],
    legal: Option<Arrangement>,
}

pub(super) struct TaskResult {
    /// The best legal arrangement found, if it reaches the target.
    pub legal: Option<Arrangement>,
    /// The most promising arrangement that still overlaps.
    pub candidate: Option<Arrangement>,
    pub work: u64,
}

impl<'a> Task<'a> {
    pub fn new(relaxer: Relaxer<'a>, rng: Rng, target: Worth, donors: &'a [&'a Arrangement]) -> Self {
        Self { mover: Mover::new(relaxer, rng), target, donors, legal: None }
    }

    /// Relaxes start after start for half the budget, and hops on from the best for the rest.
    pub fn explore(mut self, pools: &[LatticePool]) -> TaskResult {
        let mut best: Option<Arrangement> = None;
        while self.goes_on() && !self.mover.relaxer.is_half_spent() {
            let to_beat = best.as_ref().map_or(f32::MAX, |best| best.energy);
            let mut parts = self.fresh_start(pools);
            self.mover.relaxer.relax(&mut parts, to_beat);
            if !self.mover.relaxer.problem.kinds.is_mixed() {
                self.remove_surplus(&mut parts, to_beat);
            }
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

    /// Worth at least the target.
    fn fresh_start(&mut self, pools: &[LatticePool]) -> Arrangement {
        let Mover { relaxer, rng, .. } = &mut self.mover;
        let mut target = self.target;
        let mut parts;
        if relaxer.problem.kinds.is_mixed() {
            let counts = relaxer.problem.load.counts_for(target);
            parts = bands::from_lattices(relaxer, pools, &counts, rng);
            self.mover.fill_up_to_counts(&mut parts, counts);
        } else {
            target += rng.u64(..=target / PARTS_PER_SURPLUS);
            parts = starts::from_lattice(relaxer, &pools[0], target as usize, rng);
        }
        self.mover.fill_up(&mut parts, target);
        parts
    }

    /// Basin hopping: a move, a relaxation, and the same again from the result if that is good enough.
    pub fn hop_from(mut self, mut current: Arrangement) -> TaskResult {
        if self.worth_of(&current) < self.target {
            self.mover.fill_up(&mut current, self.target);
            self.mover.relaxer.relax(&mut current, f32::MAX);
            self.add_while_legal(&mut current);
        }
        let mut best = current.clone();
        let mut trial = Arrangement::default();
        self.mover.start_from(&current);
        while self.goes_on() {
            trial.copy_from(&current);
            self.mover.make_random_move(&mut trial, self.target, self.donors);
            let to_beat = self.acceptable_energy(&best);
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

    /// A walk goes on from any minimum below this.
    fn acceptable_energy(&self, best: &Arrangement) -> f32 {
        /// Near zero energy a factor allows nothing, and the walk would freeze just short of a legal layout. So each
        /// part may also overlap more deeply by this share of its size. A move disturbs no more than so many parts.
        const ACCEPTED_STRAIN: f32 = 0.001;
        const MOST_PARTS_DISTURBED: usize = 100;
        let kinds = self.mover.relaxer.problem.kinds;
        let factor = if kinds.is_mixed() { ACCEPTANCE_WITH_SEVERAL_KINDS } else { ACCEPTANCE_WITH_ONE_KIND };
        let depth =
            best.energy.sqrt() + ACCEPTED_STRAIN * kinds.size * (best.len().min(MOST_PARTS_DISTURBED) as f32).sqrt();
        (factor * best.energy).max(depth * depth)
    }

    fn worth_of(&self, parts: &Arrangement) -> Worth {
        self.mover.relaxer.problem.worth_of(parts)
    }

    fn is_whole_load_placed(&self) -> bool {
        self.target > self.mover.relaxer.problem.load.total_worth()
    }

    fn goes_on(&self) -> bool {
        !self.is_whole_load_placed() && self.mover.relaxer.has_budget()
    }

    fn result(self, candidate: Option<Arrangement>) -> TaskResult {
        TaskResult { legal: self.legal, candidate, work: self.mover.relaxer.work() }
    }

    /// Takes the worst parts of the only kind away until the rest is legal or down to the target.
    fn remove_surplus(&mut self, parts: &mut Arrangement, to_beat: f32) {
        while !parts.is_legal() && self.worth_of(parts) > self.target && self.mover.relaxer.may_finish() {
            let surplus = self.worth_of(parts) - self.target;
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
            self.target = self.mover.relaxer.problem.load.better_than(self.worth_of(parts));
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
