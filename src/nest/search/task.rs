//! One thread's share of a round: fresh starts, or a walk from one local minimum to the next.

use fastrand::Rng;

use super::moves::Mover;
use super::relax::{Arrangement, Relaxer};
use super::starts;
use crate::nest::lattice::Fitted;
use crate::nest::tune;

pub(super) struct Task<'a> {
    relaxer: Relaxer<'a>,
    mover: Mover,
    rng: Rng,
    /// The count to reach.
    target: usize,
    legal: Option<Arrangement>,
}

pub static STATS: std::sync::Mutex<[[u64; 4]; super::moves::MOVES + 1]> =
    std::sync::Mutex::new([[0; 4]; super::moves::MOVES + 1]);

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

    /// Relaxes start after start. One that will not get under `to_beat` is dropped early.
    pub fn explore(mut self, lattices: &[Fitted], mut to_beat: f32) -> Outcome {
        let mut nearest: Option<Arrangement> = None;
        while self.relaxer.has_budget() {
            // With many parts there is too little time to gain them one by one.
            let count = self.target + self.rng.usize(..=self.target / tune("SURPLUS", 120.0) as usize);
            let w = self.relaxer.work();
            let mut parts = starts::from_lattice(&mut self.relaxer, lattices, count, &mut self.rng);
            self.fill(&mut parts, count);
            self.relaxer.relax(&mut parts, to_beat);
            self.shed(&mut parts, to_beat);
            if tune("STATS", 0.0) > 0.0 {
                let mut s = STATS.lock().unwrap();
                s[super::moves::MOVES][0] += 1;
                s[super::moves::MOVES][1] += self.relaxer.work() - w;
                s[super::moves::MOVES][3] += parts.is_legal() as u64;
            }
            if self.climb(&mut parts) || nearest.as_ref().is_none_or(|nearest| parts.energy < nearest.energy) {
                to_beat = if self.legal.is_some() { parts.energy } else { to_beat.min(parts.energy) };
                nearest = Some(parts);
            }
        }
        self.outcome(nearest)
    }

    /// Basin hopping from `parts`.
    pub fn refine(mut self, mut parts: Arrangement) -> Outcome {
        if parts.len() < self.target {
            self.fill(&mut parts, self.target);
            self.relaxer.relax(&mut parts, f32::MAX);
            self.climb(&mut parts);
        }
        let (mut nearest, mut trial) = (parts.clone(), Arrangement::default());
        self.relaxer.blame(&parts, &mut self.mover.blame);
        let tolerance = 1.0 + tune("ACCEPT", 0.03);
        while self.relaxer.has_budget() {
            trial.copy_from(&parts);
            let w = self.relaxer.work();
            let kind = self.mover.perturb(&mut self.relaxer, &mut trial, &mut self.rng);
            let to_beat = (parts.energy * tolerance).min(nearest.energy * (1.0 + tune("DRIFT", 0.2)));
            self.relaxer.relax(&mut trial, to_beat);
            if tune("STATS", 0.0) > 0.0 {
                let mut s = STATS.lock().unwrap();
                s[kind][0] += 1;
                s[kind][1] += self.relaxer.work() - w;
                s[kind][2] += (trial.energy < 0.95 * nearest.energy) as u64;
                s[kind][3] += trial.is_legal() as u64;
            }
            let has_climbed = self.climb(&mut trial);
            if has_climbed || trial.energy < to_beat {
                std::mem::swap(&mut parts, &mut trial);
                self.relaxer.blame(&parts, &mut self.mover.blame);
                if has_climbed || parts.energy < nearest.energy {
                    nearest.copy_from(&parts);
                }
            }
        }
        self.outcome(Some(nearest))
    }

    fn outcome(self, nearest: Option<Arrangement>) -> Outcome {
        Outcome { legal: self.legal, nearest, work: self.relaxer.work() }
    }

    fn fill(&mut self, parts: &mut Arrangement, count: usize) {
        while parts.len() < count {
            let vacancy = self.mover.vacancy(&mut self.relaxer, parts, &mut self.rng);
            parts.add(vacancy);
        }
    }

    /// Takes the worst parts away until the rest is legal or down to the target.
    fn shed(&mut self, parts: &mut Arrangement, to_beat: f32) {
        while !parts.is_legal() && parts.len() > self.target {
            for _ in 0..(parts.len() - self.target).div_ceil(3) {
                self.relaxer.blame(parts, &mut self.mover.blame);
                let blame = &self.mover.blame;
                parts.remove((0..parts.len()).max_by(|&a, &b| blame[a].total_cmp(&blame[b])).unwrap_or(0));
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
            self.fill(parts, self.target);
            parts.energy = f32::MAX;
            if self.relaxer.has_budget() {
                self.relaxer.relax(parts, f32::MAX);
            }
        }
        was_legal
    }
}
