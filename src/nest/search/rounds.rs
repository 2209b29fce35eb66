//! The search for one part more, in rounds of independent tasks.
//!
//! A task's input, random numbers and work depend only on its round and its index, and results are merged in the
//! order of the indices. So threads change nothing but the time.

use rayon::prelude::*;

use super::arrangement::Arrangement;
use super::problem::Problem;
use super::relax::Relaxer;
use super::task::{Task, TaskResult};
use crate::nest::control::{Phase, task_rng};
use crate::nest::lattice::LatticePool;
use crate::nest::spot::Spot;

/// It divides evenly among two, three, four or six cores. Three quarters of them hop on from the best candidates,
/// and the rest start afresh.
const TASKS_PER_ROUND: u64 = 12;

/// For a task: enough for a few relaxations, and too little to finish one.
const AMPLE_WORK_PER_PART: u64 = 2000;
const LEAST_WORK_PER_PART: u64 = 500;

/// Several rounds' worth, so that one which has lost its place can come back when the leaders stall.
const MOST_CANDIDATES: usize = 64;

/// How many candidates are kept, and given one more part, when the count has risen.
const CARRIED_OVER: usize = 3;

/// A turn is idle unless it takes a candidate's energy below this share of what it was.
const GAIN_OF_A_TURN: f32 = 0.95;

/// Each idle turn counts against a candidate as this factor on its energy.
const IDLE_PENALTY: f32 = 1.15;

/// Candidates whose energies are within this factor have found the same minimum.
const SAME_MINIMUM: f32 = 1.001;

/// The search as a whole has gained when the lowest energy falls below this share of its record.
const GAIN_OF_THE_SEARCH: f32 = 0.98;

/// An arrangement that still overlaps, or is short of parts.
struct Candidate {
    parts: Arrangement,
    /// Turns in a row that did not lower its energy much.
    idle_turns: u32,
}

impl Candidate {
    fn new(parts: Arrangement) -> Self {
        Self { parts, idle_turns: 0 }
    }

    /// Takes what a task has made of it.
    fn advance_to(&mut self, parts: Arrangement) {
        let has_gained = parts.len() > self.parts.len() || parts.energy < GAIN_OF_A_TURN * self.parts.energy;
        self.idle_turns = if has_gained { 0 } else { self.idle_turns + 1 };
        self.parts = parts;
    }

    /// Lowest first. One that is short of parts goes first, to be filled up and measured.
    fn rank(&self, target: usize) -> f32 {
        if self.parts.len() < target { 0.0 } else { self.parts.energy * IDLE_PENALTY.powi(self.idle_turns as i32) }
    }
}

/// The search's last marked gain.
struct Record {
    target: usize,
    energy: f32,
    /// The total by then.
    work: u64,
}

pub(in crate::nest) struct Search<'a> {
    pub problem: Problem<'a>,
    /// The least count that is worth having.
    least_count: usize,
    seed: u64,
    /// The largest legal layout.
    pub best: Vec<Spot>,
    candidates: Vec<Candidate>,
    rounds: usize,
    record: Record,
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(problem: Problem<'a>, least_count: usize, seed: u64) -> Self {
        let record = Record { target: 0, energy: f32::MAX, work: 0 };
        Self { problem, least_count, seed, best: Vec::new(), candidates: Vec::new(), rounds: 0, record, work: 0 }
    }

    /// Takes a legal layout if it is the largest so far.
    pub fn offer(&mut self, spots: Vec<Spot>) {
        if spots.len() > self.best.len() {
            self.candidates.push(Candidate::new(Arrangement::of(spots.iter().copied())));
            self.best = spots;
        }
    }

    pub fn forget_candidates(&mut self) {
        self.candidates.clear();
    }

    /// As many rounds as it can.
    pub fn run(&mut self, pools: &[LatticePool], task_work: u64, work_limit: u64) {
        while self.round(pools, task_work, work_limit) {}
    }

    /// Runs one round, and says whether it did. It does not if the whole load is placed, if it is to stop, or if
    /// the total work would pass `work_limit`. `pools` has the lattices of each kind.
    pub fn round(&mut self, pools: &[LatticePool], task_work: u64, work_limit: u64) -> bool {
        let target = self.target();
        let work_left = work_limit.saturating_sub(self.work);
        // There are at least two tasks, and always an even number, so that neither of two cores idles.
        let task_work = task_work.max(AMPLE_WORK_PER_PART * target as u64).min(work_left / 2).max(1);
        let tasks = (work_left / task_work).min(TASKS_PER_ROUND) as usize / 2 * 2;
        let has_enough_work = tasks > 0 && task_work >= LEAST_WORK_PER_PART * target as u64;
        if target > self.problem.most_parts() || !has_enough_work || self.problem.control.should_stop() {
            return false;
        }
        self.rounds += 1;
        self.rank_candidates(target);
        let hopping_tasks = (tasks * 3 / 4).min(self.candidates.len());
        let run_task = |index: usize| {
            let rng = task_rng(self.seed, Phase::Hopping, self.rounds, index);
            let task = Task::new(Relaxer::new(self.problem, task_work), rng, target);
            if index < hopping_tasks {
                task.hop_from(self.candidates[index].parts.clone())
            } else {
                task.explore(pools)
            }
        };
        let results: Vec<TaskResult> = (0..tasks).into_par_iter().with_max_len(1).map(run_task).collect();
        for (index, TaskResult { legal, candidate, work }) in results.into_iter().enumerate() {
            self.work += work.max(task_work);
            if let Some(legal) = legal.filter(|legal| legal.len() > self.best.len()) {
                self.best = legal.spots();
            }
            match candidate {
                Some(parts) if index < hopping_tasks => self.candidates[index].advance_to(parts),
                Some(parts) => self.candidates.push(Candidate::new(parts)),
                None => {}
            }
        }
        self.update_record();
        true
    }

    fn target(&self) -> usize {
        self.least_count.max(self.best.len() + 1)
    }

    /// The candidate of least energy among those that have `count` parts or more.
    fn best_candidate(&self, count: usize) -> Option<&Arrangement> {
        let complete = self.candidates.iter().map(|candidate| &candidate.parts).filter(|parts| parts.len() >= count);
        complete.min_by(|a, b| a.energy.total_cmp(&b.energy))
    }

    fn update_record(&mut self) {
        let target = self.target();
        let energy = self.best_candidate(target).map_or(f32::MAX, |parts| parts.energy);
        if target > self.record.target || energy < GAIN_OF_THE_SEARCH * self.record.energy {
            self.record = Record { target, energy, work: self.work };
        }
    }

    /// The work since it last came markedly nearer to one more part.
    pub fn work_since_gain(&self) -> u64 {
        self.work - self.record.work
    }

    /// Among the arrangements that have the least count.
    pub fn least_overlapping(&self) -> Option<Vec<Spot>> {
        self.best_candidate(self.least_count).map(Arrangement::spots)
    }

    /// Drops repeats of one minimum, and puts the most promising first.
    fn rank_candidates(&mut self, target: usize) {
        self.candidates
            .sort_by(|a, b| b.parts.len().cmp(&a.parts.len()).then(a.parts.energy.total_cmp(&b.parts.energy)));
        self.candidates.dedup_by(|later, kept| {
            let is_same =
                later.parts.len() == kept.parts.len() && later.parts.energy < SAME_MINIMUM * kept.parts.energy;
            // Finding a minimum again must not give it a fresh lease.
            if is_same {
                kept.idle_turns = kept.idle_turns.max(later.idle_turns);
            }
            is_same
        });
        let complete = self.candidates.partition_point(|candidate| candidate.parts.len() >= target);
        self.candidates.truncate(complete + CARRIED_OVER);
        self.candidates.sort_by(|a, b| a.rank(target).total_cmp(&b.rank(target)));
        self.candidates.truncate(MOST_CANDIDATES);
    }
}
