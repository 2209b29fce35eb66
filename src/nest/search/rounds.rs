//! The search for one part more, in rounds of independent tasks.
//!
//! The search keeps the largest legal layout, and some candidates: arrangements that have the target's number of
//! parts but still overlap. In each round, most tasks make an attempt on one of the best candidates, and the others
//! start afresh. When a task gets rid of all overlap, there is a new best layout and the target rises.
//!
//! Work stands in for time here. Its unit is about one look-up in a distance field, so it is the same on any machine.
//! A task's input, random numbers and work depend only on its round and its index, and results are merged in the
//! order of the indices. So threads change nothing but the time. `tests/suite/nesting.rs` pins the counts.

use rayon::prelude::*;

use super::arrangement::Arrangement;
use super::problem::Problem;
use super::relax::Relaxer;
use super::task::{Task, TaskResult};
use crate::nest::control::{Phase, task_rng};
use crate::nest::lattice::LatticePool;
use crate::nest::spot::Spot;

/// Twelve tasks divide evenly among two, three, four or six cores.
const TASKS_PER_ROUND: u64 = 12;

/// Of every four tasks, this many go on from a candidate. The rest start afresh.
const CONTINUING_IN_FOUR: usize = 3;

/// A task gets at least this much work for each part if the budget allows it. That is enough for a few relaxations.
const WANTED_WORK_PER_PART: u64 = 2000;

/// With less work than this for each part, a task could not finish one relaxation, so no round is run.
const USELESS_WORK_PER_PART: u64 = 500;

/// Enough for several rounds are kept, so that a candidate that was overtaken can come back when the leaders stall.
const MOST_CANDIDATES: usize = 64;

/// When the target rises, all candidates are short of a part. This many of them are kept, and [`Task::hop_from`] adds
/// what they lack.
const CARRIED_OVER: usize = 3;

/// An attempt on a candidate has failed unless the energy afterwards is below this share of the energy before.
const SUCCESSFUL_ENERGY_RATIO: f32 = 0.95;

/// In the ranking, a candidate's energy is multiplied by this for each attempt in a row that failed.
const FAILURE_PENALTY: f32 = 1.15;

/// Two candidates with as many parts, and energies within this factor, are taken for the same local minimum. To
/// compare their positions would cost more than to lose a different one now and then.
const SAME_MINIMUM: f32 = 1.001;

/// The search as a whole makes progress when its lowest energy falls below this share of the last record.
const PROGRESS_ENERGY_RATIO: f32 = 0.98;

/// An arrangement that still overlaps, or is short of parts.
struct Candidate {
    /// Its energy is `f32::MAX` until a task has relaxed it.
    arrangement: Arrangement,
    /// In a row.
    failed_attempts: u32,
}

impl Candidate {
    fn new(arrangement: Arrangement) -> Self {
        Self { arrangement, failed_attempts: 0 }
    }

    fn count(&self) -> usize {
        self.arrangement.len()
    }

    fn energy(&self) -> f32 {
        self.arrangement.energy
    }

    /// Takes what a task has made of it.
    fn advance_to(&mut self, result: Arrangement) {
        let has_succeeded = result.len() > self.count() || result.energy < SUCCESSFUL_ENERGY_RATIO * self.energy();
        self.failed_attempts = if has_succeeded { 0 } else { self.failed_attempts + 1 };
        self.arrangement = result;
    }

    /// The lowest rank is tried first. That is a candidate that is short of parts, since nothing is known of its
    /// energy until it has them.
    fn rank(&self, target: usize) -> f32 {
        if self.count() < target { 0.0 } else { self.energy() * FAILURE_PENALTY.powi(self.failed_attempts as i32) }
    }
}

/// How the search stood when it last made progress.
struct Record {
    target: usize,
    energy: f32,
    total_work: u64,
}

/// How the work of one round is divided.
struct RoundPlan {
    tasks: usize,
    work_per_task: u64,
}

impl RoundPlan {
    /// `None` if too little work is left for a round. Near the end of the budget there are fewer tasks, and at last
    /// two that share what is left.
    fn new(usual_task_work: u64, work_left: u64, part_count: usize) -> Option<Self> {
        let wanted = usual_task_work.max(WANTED_WORK_PER_PART * part_count as u64);
        let work_per_task = wanted.min(work_left / 2);
        if work_per_task < USELESS_WORK_PER_PART * part_count as u64 {
            return None;
        }
        let affordable_tasks = (work_left / work_per_task).min(TASKS_PER_ROUND) as usize;
        // An even number, so that neither of two cores idles.
        Some(Self { tasks: affordable_tasks / 2 * 2, work_per_task })
    }
}

pub(in crate::nest) struct Search<'a> {
    pub problem: Problem<'a>,
    /// A layout with fewer parts is of no use to the caller.
    least_count: usize,
    seed: u64,
    /// The largest legal layout.
    pub best: Vec<Spot>,
    candidates: Vec<Candidate>,
    rounds: usize,
    record: Record,
    /// Of all rounds so far.
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(problem: Problem<'a>, least_count: usize, seed: u64) -> Self {
        let record = Record { target: 0, energy: f32::MAX, total_work: 0 };
        Self { problem, least_count, seed, best: Vec::new(), candidates: Vec::new(), rounds: 0, record, work: 0 }
    }

    /// Takes a legal layout from outside if it is the largest so far. It also becomes a candidate, for a task to add
    /// a part to. A task that finds a legal layout does that itself.
    pub fn offer(&mut self, spots: Vec<Spot>) {
        if spots.len() > self.best.len() {
            self.candidates.push(Candidate::new(Arrangement::of(spots.iter().copied())));
            self.best = spots;
        }
    }

    /// Makes the next rounds start afresh, for a search that has no limit and would otherwise stay with the same few
    /// candidates. [`Self::work_since_progress`] still counts from the earlier record.
    pub fn forget_candidates(&mut self) {
        self.candidates.clear();
    }

    /// Runs as many rounds as [`Self::round`] allows.
    pub fn run(&mut self, pools: &[LatticePool], task_work: u64, work_limit: u64) {
        while self.round(pools, task_work, work_limit) {}
    }

    /// Runs one round, and says whether it did. It does not if all the parts that were asked for are placed, if the
    /// observer says stop, or if too little is left of `work_limit`. A task finishes its last step, so the total work
    /// may pass that limit a little.
    ///
    /// `pools` has the lattices of each kind of part, from which fresh starts are cut.
    pub fn round(&mut self, pools: &[LatticePool], task_work: u64, work_limit: u64) -> bool {
        let target = self.target();
        let Some(plan) = RoundPlan::new(task_work, work_limit.saturating_sub(self.work), target) else { return false };
        if target > self.problem.most_parts() || self.problem.control.should_stop() {
            return false;
        }
        self.rounds += 1;
        self.rank_candidates(target);
        let continuing_tasks = (plan.tasks * CONTINUING_IN_FOUR / 4).min(self.candidates.len());
        let run_task = |index: usize| {
            let rng = task_rng(self.seed, Phase::Rounds, self.rounds, index);
            let task = Task::new(Relaxer::new(self.problem, plan.work_per_task), rng, target);
            if index < continuing_tasks {
                task.hop_from(self.candidates[index].arrangement.clone())
            } else {
                task.explore(pools)
            }
        };
        let results: Vec<TaskResult> = (0..plan.tasks).into_par_iter().with_max_len(1).map(run_task).collect();
        for (index, TaskResult { legal, candidate, work }) in results.into_iter().enumerate() {
            // A task that ends early is charged in full, so that every round uses up some of the budget.
            self.work += work.max(plan.work_per_task);
            if let Some(legal) = legal.filter(|legal| legal.len() > self.best.len()) {
                self.best = legal.spots();
            }
            match candidate {
                Some(result) if index < continuing_tasks => self.candidates[index].advance_to(result),
                Some(result) => self.candidates.push(Candidate::new(result)),
                // Only a fresh task can have none, if it was stopped before its first start was relaxed.
                None => {}
            }
        }
        self.update_record();
        true
    }

    /// The number of parts that the search tries for. It is at least 1.
    fn target(&self) -> usize {
        self.least_count.max(self.best.len() + 1)
    }

    /// The candidate of least energy among those that have `count` parts or more.
    fn lowest_candidate(&self, count: usize) -> Option<&Candidate> {
        let complete = self.candidates.iter().filter(|candidate| candidate.count() >= count);
        complete.min_by(|a, b| a.energy().total_cmp(&b.energy()))
    }

    fn update_record(&mut self) {
        let target = self.target();
        let energy = self.lowest_candidate(target).map_or(f32::MAX, Candidate::energy);
        if target > self.record.target || energy < PROGRESS_ENERGY_RATIO * self.record.energy {
            self.record = Record { target, energy, total_work: self.work };
        }
    }

    /// The work since the search last gained a part, or came clearly nearer to one. Callers give up by this.
    pub fn work_since_progress(&self) -> u64 {
        self.work - self.record.total_work
    }

    /// The nearest miss: of the candidates that have `least_count` parts or more, the one that overlaps least.
    pub fn least_overlapping(&self) -> Option<Vec<Spot>> {
        self.lowest_candidate(self.least_count).map(|candidate| candidate.arrangement.spots())
    }

    /// Drops repeats of one minimum, and puts the most promising first.
    fn rank_candidates(&mut self, target: usize) {
        self.candidates.sort_by(|a, b| b.count().cmp(&a.count()).then(a.energy().total_cmp(&b.energy())));
        self.candidates.dedup_by(|later, kept| {
            let is_same = later.count() == kept.count() && later.energy() < SAME_MINIMUM * kept.energy();
            // Finding a minimum again must not wipe out the attempts that have failed on it.
            if is_same {
                kept.failed_attempts = kept.failed_attempts.max(later.failed_attempts);
            }
            is_same
        });
        let complete = self.candidates.partition_point(|candidate| candidate.count() >= target);
        self.candidates.truncate(complete + CARRIED_OVER);
        self.candidates.sort_by(|a, b| a.rank(target).total_cmp(&b.rank(target)));
        self.candidates.truncate(MOST_CANDIDATES);
    }
}
