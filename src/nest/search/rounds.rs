//! The search for one part more, in rounds of independent tasks.
//!
//! A task's input, random numbers and work depend only on its place in the plan, and outcomes are
//! merged in task order, so threads change nothing but the time.

use rayon::prelude::*;

use super::goal::Problem;
use super::relax::{Arrangement, Relaxer};
use super::task::{Outcome, Task};
use crate::nest::control::task_rng;
use crate::nest::lattice::LatticePool;
use crate::nest::space::Spot;

/// Three quarters of them refine the best contenders, and the rest start afresh.
const TASKS_PER_ROUND: u64 = 12;

/// Enough for a few relaxations, and too little to finish one.
const AMPLE_WORK_PER_PART: u64 = 2000;
const LEAST_WORK_PER_PART: u64 = 500;

const MOST_CONTENDERS: usize = 64;

/// How many contenders are kept, and given one more part, when the count has risen.
const CARRIED_OVER: usize = 3;

/// Each idle turn counts against a contender as this factor on its energy.
const IDLE_PENALTY: f32 = 1.15;

/// An arrangement that still overlaps.
struct Candidate {
    parts: Arrangement,
    /// Turns in a row that did not lower its energy much.
    idle_turns: u32,
}

pub(in crate::nest) struct Search<'a> {
    pub goal: Problem<'a>,
    /// The least count that is worth having.
    aim: usize,
    seed: u64,
    /// The largest legal layout.
    pub best: Vec<Spot>,
    contenders: Vec<Candidate>,
    rounds: usize,
    /// The count aimed at and the lowest energy reached for it, and the work done when that last fell markedly.
    record: (usize, f32, u64),
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(goal: Problem<'a>, aim: usize, seed: u64) -> Self {
        Self { goal, aim, seed, best: Vec::new(), contenders: Vec::new(), rounds: 0, record: (0, f32::MAX, 0), work: 0 }
    }

    /// Takes a legal layout if it is the largest so far.
    pub fn offer(&mut self, spots: Vec<Spot>) {
        if spots.len() > self.best.len() {
            self.contenders.push(Candidate { parts: Arrangement::of(spots.iter().copied()), idle_turns: 0 });
            self.best = spots;
        }
    }

    /// Forgets all but the best layout.
    pub fn start_afresh(&mut self) {
        self.contenders.clear();
    }

    /// Runs one round, unless that would take the total work past `limit`.
    pub fn round(&mut self, pools: &[LatticePool], task_work: u64, limit: u64) -> bool {
        let target = self.target();
        let (left, count) = (limit.saturating_sub(self.work), target as u64);
        let task_work = task_work.max(AMPLE_WORK_PER_PART * count).min(left / 2).max(1);
        let tasks = (left / task_work).min(TASKS_PER_ROUND) as usize / 2 * 2;
        if target > self.goal.most()
            || tasks == 0
            || task_work < LEAST_WORK_PER_PART * count
            || self.goal.control.should_stop()
        {
            return false;
        }
        self.rounds += 1;
        self.rank(target);
        let refined = (tasks * 3 / 4).min(self.contenders.len());
        let run = |index: usize| {
            let task =
                Task::new(Relaxer::new(self.goal, task_work), task_rng(self.seed, [1, self.rounds, index]), target);
            if index < refined { task.refine(self.contenders[index].parts.clone()) } else { task.explore(pools) }
        };
        let outcomes: Vec<Outcome> = (0..tasks).into_par_iter().with_max_len(1).map(run).collect();
        for (index, Outcome { legal, nearest, work }) in outcomes.into_iter().enumerate() {
            self.work += work.max(task_work);
            if let Some(legal) = legal.filter(|legal| legal.len() > self.best.len()) {
                self.best = legal.spots();
            }
            match (nearest, self.contenders[..refined].get_mut(index)) {
                (Some(parts), Some(contender)) => {
                    let has_gained =
                        parts.len() > contender.parts.len() || parts.energy < 0.95 * contender.parts.energy;
                    *contender = Candidate { parts, idle_turns: if has_gained { 0 } else { contender.idle_turns + 1 } };
                }
                (Some(parts), None) => self.contenders.push(Candidate { parts, idle_turns: 0 }),
                (None, _) => {}
            }
        }
        self.note_record();
        true
    }

    fn target(&self) -> usize {
        self.aim.max(self.best.len() + 1)
    }

    /// Among the contenders that have `count` parts or more.
    fn least_overlapping(&self, count: usize) -> Option<&Arrangement> {
        let complete = self.contenders.iter().map(|contender| &contender.parts).filter(|parts| parts.len() >= count);
        complete.min_by(|a, b| a.energy.total_cmp(&b.energy))
    }

    fn note_record(&mut self) {
        let target = self.target();
        let lowest = self.least_overlapping(target).map_or(f32::MAX, |parts| parts.energy);
        if target > self.record.0 || lowest < 0.98 * self.record.1 {
            self.record = (target, lowest, self.work);
        }
    }

    /// The work since it last came nearer to one more part.
    pub fn work_in_vain(&self) -> u64 {
        self.work - self.record.2
    }

    /// The arrangement that overlaps least.
    pub fn nearest(&self) -> Option<Vec<Spot>> {
        self.least_overlapping(self.aim).map(Arrangement::spots)
    }

    /// Drops repeats of one minimum, and puts the most promising first.
    fn rank(&mut self, target: usize) {
        self.contenders
            .sort_by(|a, b| b.parts.len().cmp(&a.parts.len()).then(a.parts.energy.total_cmp(&b.parts.energy)));
        self.contenders.dedup_by(|a, b| {
            let is_same = a.parts.len() == b.parts.len() && a.parts.energy < 1.001 * b.parts.energy;
            b.idle_turns = if is_same { b.idle_turns.max(a.idle_turns) } else { b.idle_turns };
            is_same
        });
        let mut short = 0;
        self.contenders.retain(|contender| {
            short += usize::from(contender.parts.len() < target);
            short <= CARRIED_OVER
        });
        self.contenders.sort_by(|a, b| a.priority(target).total_cmp(&b.priority(target)));
        self.contenders.truncate(MOST_CONTENDERS);
    }
}

impl Candidate {
    /// Lowest first. One that is short of parts goes first, to be filled up and measured.
    fn priority(&self, target: usize) -> f32 {
        if self.parts.len() < target { 0.0 } else { self.parts.energy * IDLE_PENALTY.powi(self.idle_turns as i32) }
    }
}
