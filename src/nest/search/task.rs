//! One thread's share of a round: fresh starts, or a walk from one local minimum to the next.

use fastrand::Rng;

use super::moves::Mover;
use super::relax::{Arrangement, Relaxer};
use super::{bands, starts};
use crate::nest::lattice::LatticePool;

/// A walk accepts any minimum within this factor of the lowest that it has seen.
const DRIFT: f32 = 1.3;

/// With many parts there is no time to gain them one by one, so a start may have one extra for each this many.
const PARTS_PER_SURPLUS: usize = 120;

pub(super) struct Task<'a> {
    relaxer: Relaxer<'a>,
    mover: Mover,
    rng: Rng,
    /// The count to reach.
    target: usize,
    legal: Option<Arrangement>,
}

pub(super) struct Outcome {
    /// The largest legal arrangement found, if it reaches the target.
    pub legal: Option<Arrangement>,
    /// The most promising arrangement that still overlaps.
    pub nearest: Option<Arrangement>,
    pub work: u64,
}

impl<'a> Task<'a> {
    pub fn new(relaxer: Relaxer<'a>, rng: Rng, target: usize) -> Self {
        Self { relaxer, mover: Mover::default(), rng, target, legal: None }
    }

    /// Relaxes start after start for half the budget, and refines the best for the rest.
    pub fn explore(mut self, pools: &[LatticePool]) -> Outcome {
        let mut nearest: Option<Arrangement> = None;
        while self.goes_on() && !self.relaxer.is_half_spent() {
            let to_beat = nearest.as_ref().map_or(f32::MAX, |nearest| nearest.energy);
            let (count, mut parts) = match self.relaxer.goal.load {
                Some(_) => (self.target, bands::from_lattices(&mut self.relaxer, pools, self.target, &mut self.rng)),
                None => {
                    let count = self.target + self.rng.usize(..=self.target / PARTS_PER_SURPLUS);
                    (count, starts::from_lattice(&mut self.relaxer, &pools[0].members, count, &mut self.rng))
                }
            };
            self.mover.fill(&mut self.relaxer, &mut parts, count, &mut self.rng);
            self.relaxer.relax(&mut parts, to_beat);
            self.shed(&mut parts, to_beat);
            if self.climb(&mut parts) || parts.energy < to_beat {
                nearest = Some(parts);
            }
        }
        match nearest {
            Some(parts) if self.goes_on() => self.refine(parts),
            nearest => self.outcome(nearest),
        }
    }

    /// Basin hopping from `parts`.
    pub fn refine(mut self, mut parts: Arrangement) -> Outcome {
        if parts.len() < self.target {
            self.mover.fill(&mut self.relaxer, &mut parts, self.target, &mut self.rng);
            self.relaxer.relax(&mut parts, f32::MAX);
            self.climb(&mut parts);
        }
        let (mut nearest, mut trial) = (parts.clone(), Arrangement::default());
        self.mover.study(&mut self.relaxer, &parts);
        while self.goes_on() {
            trial.copy_from(&parts);
            self.mover.perturb(&mut self.relaxer, &mut trial, &mut self.rng);
            let to_beat = DRIFT * nearest.energy;
            self.relaxer.relax(&mut trial, to_beat);
            let has_climbed = self.climb(&mut trial);
            if has_climbed || trial.energy < to_beat {
                std::mem::swap(&mut parts, &mut trial);
                self.mover.study(&mut self.relaxer, &parts);
                if has_climbed || parts.energy < nearest.energy {
                    nearest.copy_from(&parts);
                }
            }
        }
        self.outcome(Some(nearest))
    }

    /// Whether every part of the load is placed.
    fn is_done(&self) -> bool {
        self.target > self.relaxer.goal.most()
    }

    fn goes_on(&self) -> bool {
        !self.is_done() && self.relaxer.has_budget()
    }

    fn outcome(self, nearest: Option<Arrangement>) -> Outcome {
        Outcome { legal: self.legal, nearest, work: self.relaxer.work() }
    }

    /// Takes the worst parts away until the rest is legal or down to the target.
    fn shed(&mut self, parts: &mut Arrangement, to_beat: f32) {
        while !parts.is_legal() && parts.len() > self.target && self.relaxer.has_grace() {
            for _ in 0..(parts.len() - self.target).div_ceil(3) {
                self.mover.remove_worst(&mut self.relaxer, parts, parts.len(), None);
            }
            self.relaxer.relax(parts, to_beat);
        }
    }

    /// While `parts` is legal, records it and adds a part. Returns whether it was legal.
    fn climb(&mut self, parts: &mut Arrangement) -> bool {
        let was_legal = parts.is_legal();
        while parts.is_legal() {
            self.target = parts.len() + 1;
            self.legal = Some(parts.clone());
            if self.is_done() {
                break;
            }
            self.mover.fill(&mut self.relaxer, parts, self.target, &mut self.rng);
            parts.energy = f32::MAX;
            if self.relaxer.has_grace() {
                self.relaxer.relax(parts, f32::MAX);
            }
        }
        was_legal
    }
}
