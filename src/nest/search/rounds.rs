//! The search for a layout of more worth, in rounds of independent tasks. With one kind, that is one part more.
//!
//! The search keeps the best legal layout, and some candidates: arrangements that have the target's worth but still
//! overlap. In each round, most tasks make an attempt on one of the best candidates, and the others start afresh.
//! When a task gets rid of all overlap, there is a new best layout and the target rises.
//!
//! Work stands in for time here. Its unit is about one look-up in a distance field, so it is the same on any machine.
//! A task's input, random numbers and work depend only on its round and its index, and results are merged in the
//! order of the indices. So threads change nothing but the time. `tests/suite/nesting.rs` pins the counts.

use rayon::prelude::*;

use super::arrangement::Arrangement;
use super::problem::Problem;
use super::relax::Relaxer;
use super::round_size::RoundSize;
use super::task::{Task, TaskResult};
use super::thin::thin;
use crate::nest::control::{Phase, task_rng};
use crate::nest::lattice::LatticePool;
use crate::nest::load::Worth;
use crate::nest::spot::Spot;

/// One task in this many starts afresh. The rest go on from a candidate.
const TASKS_PER_FRESH_START: usize = 6;

/// So many of the best candidates give regions for a crossover.
const DONORS: usize = 12;

/// Enough for several rounds are kept, so that a candidate that was overtaken can come back when the leaders stall.
const MOST_CANDIDATES: usize = 64;

/// When the target rises, all candidates are short of a part. This many of them are kept, and [`Task::hop_from`] adds
/// what they lack.
const CARRIED_OVER: usize = 2;

/// An attempt on a candidate has failed unless the energy afterwards is below this share of the energy before.
const SUCCESSFUL_ENERGY_RATIO: f32 = 0.95;

/// In the ranking, a candidate's energy is multiplied by this for each attempt in a row that failed.
const FAILURE_PENALTY: f32 = 1.25;

/// Two candidates of the same worth, and energies within this factor, are taken for the same local minimum. To
/// compare their positions would cost more than to lose a different one now and then.
const SAME_MINIMUM: f32 = 1.001;

/// The search as a whole makes progress when its lowest energy falls below this share of the last record.
const PROGRESS_ENERGY_RATIO: f32 = 0.98;

/// An arrangement that still overlaps, or is short of parts.
struct Candidate {
    /// Its energy is `f32::MAX` until a task has relaxed it.
    arrangement: Arrangement,
    worth: Worth,
    /// In a row.
    failed_attempts: u32,
}

impl Candidate {
    fn new(arrangement: Arrangement, problem: &Problem<'_>) -> Self {
        Self { worth: problem.worth_of(&arrangement), arrangement, failed_attempts: 0 }
    }

    fn energy(&self) -> f32 {
        self.arrangement.energy
    }

    /// Takes what a task has made of it.
    fn advance_to(&mut self, result: Self, target: Worth) {
        let has_succeeded = self.worth < target || result.energy() < SUCCESSFUL_ENERGY_RATIO * self.energy();
        let failed_attempts = if has_succeeded { 0 } else { self.failed_attempts + 1 };
        *self = Self { failed_attempts, ..result };
    }

    /// The lowest rank is tried first. That is a candidate that is short of parts, since nothing is known of its
    /// energy until it has them.
    fn rank(&self, target: Worth) -> f32 {
        if self.worth < target { 0.0 } else { self.energy() * FAILURE_PENALTY.powi(self.failed_attempts as i32) }
    }
}

/// How the search stood when it last made progress.
struct Record {
    target: Worth,
    energy: f32,
    total_work: u64,
}

pub(in crate::nest) struct Search<'a> {
    pub problem: Problem<'a>,
    /// A layout of less worth is of no use to the caller.
    least_worth: Worth,
    seed: u64,
    /// The legal layout of the most worth.
    pub best: Vec<Spot>,
    pub best_worth: Worth,
    candidates: Vec<Candidate>,
    rounds: usize,
    record: Record,
    /// Of all rounds so far.
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(problem: Problem<'a>, least_worth: Worth, seed: u64) -> Self {
        let record = Record { target: 0, energy: f32::MAX, total_work: 0 };
        Self {
            problem,
            least_worth,
            seed,
            best: Vec::new(),
            best_worth: 0,
            candidates: Vec::new(),
            rounds: 0,
            record,
            work: 0,
        }
    }

    /// Takes a legal layout from outside if it is the best so far, and then goes on from it.
    pub fn offer(&mut self, spots: Vec<Spot>) {
        if self.problem.load.worth_of(spots.iter().map(|spot| spot.kind)) > self.best_worth {
            self.go_on_from(spots);
        }
    }

    /// Makes a legal layout a candidate, for a task to add parts to. A task that finds one does that itself.
    pub fn go_on_from(&mut self, spots: Vec<Spot>) {
        self.candidates.push(Candidate::new(Arrangement::of(spots.iter().copied()), &self.problem));
        self.fall_back_on(spots);
    }

    /// Takes a legal layout from outside if it is the best so far, but does not go on from it.
    pub fn fall_back_on(&mut self, spots: Vec<Spot>) {
        let worth = self.problem.load.worth_of(spots.iter().map(|spot| spot.kind));
        if worth > self.best_worth {
            self.best = spots;
            self.best_worth = worth;
        }
    }

    /// From now on, only a layout of this worth is of use.
    pub fn aim_for(&mut self, least_worth: Worth) {
        self.least_worth = least_worth;
    }

    /// From now on, any gain is of use. If the least worth has not been reached, the nearest miss is thinned out
    /// until it is legal.
    pub fn settle_for_less(&mut self) {
        if self.best_worth < self.least_worth
            && let Some(nearest_miss) = self.lowest_candidate(self.least_worth)
            && let Some(spots) = thin(self.problem, &nearest_miss.arrangement.spots())
        {
            self.offer(spots);
        }
        self.least_worth = 0;
    }

    /// Whether the target is so far off that the rest of `work_limit` is unlikely to reach it.
    ///
    /// The measure is the best candidate's strain: the typical depth of its overlaps, as a share of a part's size. It
    /// falls with about the square root of the work, and `greatest_strain` is still within reach at the limit.
    pub fn is_out_of_reach(&self, work_limit: u64, greatest_strain: f32) -> bool {
        /// With fewer parts than this, a single move can change much, so more strain is still within reach.
        const FEW_PARTS: f32 = 20.0;
        let Some(candidate) = self.lowest_candidate(self.target()).filter(|candidate| candidate.energy() < f32::MAX)
        else {
            return false;
        };
        let area: f32 = candidate.arrangement.kinds().map(|kind| self.problem.kinds.area(kind)).sum();
        let strain = (candidate.energy() / area).sqrt();
        let for_few_parts = (FEW_PARTS / candidate.arrangement.len() as f32).max(1.0).powi(2);
        let for_work_left = (work_limit as f32 / self.work.max(1) as f32).sqrt();
        strain > greatest_strain * for_few_parts * for_work_left
    }

    pub fn has_placed_all(&self) -> bool {
        self.best_worth == self.problem.load.total_worth()
    }

    /// Makes the next rounds start afresh, for a search that has no limit and would otherwise stay with the same few
    /// candidates. [`Self::work_since_progress`] still counts from the earlier record.
    pub fn forget_candidates(&mut self) {
        self.candidates.clear();
    }

    /// Runs as many rounds as [`Self::round`] allows.
    pub fn run(&mut self, pools: &[LatticePool], size: RoundSize, work_limit: u64) {
        while self.round(pools, size, work_limit) {}
    }

    /// Runs one round, and says whether it did. It does not if all the parts that were asked for are placed, if the
    /// observer says stop, or if too little is left of `work_limit`. A task finishes its last step, so the total work
    /// may pass that limit a little.
    ///
    /// `pools` has the lattices of each kind of part, from which fresh starts are cut.
    pub fn round(&mut self, pools: &[LatticePool], size: RoundSize, work_limit: u64) -> bool {
        let target = self.target();
        let part_count = self.problem.load.counts_for(target).iter().sum();
        let Some(plan) = size.within(work_limit.saturating_sub(self.work), part_count) else { return false };
        if self.has_placed_all() || self.problem.control.should_stop() {
            return false;
        }
        self.rounds += 1;
        self.rank_candidates(target);
        let continuing_tasks = (plan.tasks - self.fresh_tasks(plan.tasks)).min(self.candidates.len());
        let donors: Vec<&Arrangement> =
            self.candidates.iter().take(DONORS).map(|candidate| &candidate.arrangement).collect();
        let run_task = |index: usize| {
            let rng = task_rng(self.seed, Phase::Rounds, self.rounds, index);
            let task = Task::new(Relaxer::new(self.problem, plan.work_per_task), rng, target, &donors);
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
            if let Some(legal) = legal.filter(|legal| self.problem.worth_of(legal) > self.best_worth) {
                self.best_worth = self.problem.worth_of(&legal);
                self.best = legal.spots();
            }
            match candidate.map(|result| Candidate::new(result, &self.problem)) {
                Some(result) if index < continuing_tasks => self.candidates[index].advance_to(result, target),
                Some(result) => self.candidates.push(result),
                // Only a fresh task can have none, if it was stopped before its first start was relaxed.
                None => {}
            }
        }
        self.update_record();
        true
    }

    /// How many of a round's tasks start afresh if there are candidates enough. On a mixed table, one of only two
    /// would be too many, so that has one in every other round.
    fn fresh_tasks(&self, tasks: usize) -> usize {
        let is_skipped = tasks == 2 && self.problem.kinds.is_mixed() && !self.rounds.is_multiple_of(2);
        if is_skipped { 0 } else { tasks.div_ceil(TASKS_PER_FRESH_START) }
    }

    /// The worth that the search tries for. It is at least 1.
    fn target(&self) -> Worth {
        self.least_worth.max(self.problem.load.better_than(self.best_worth))
    }

    /// The candidate of least energy among those of this `worth` or more.
    fn lowest_candidate(&self, worth: Worth) -> Option<&Candidate> {
        let complete = self.candidates.iter().filter(|candidate| candidate.worth >= worth);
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

    /// Drops repeats of one minimum, and puts the most promising first.
    fn rank_candidates(&mut self, target: Worth) {
        self.candidates.sort_by(|a, b| b.worth.cmp(&a.worth).then(a.energy().total_cmp(&b.energy())));
        self.candidates.dedup_by(|later, kept| {
            let is_same = later.worth == kept.worth && later.energy() < SAME_MINIMUM * kept.energy();
            // Finding a minimum again must not wipe out the attempts that have failed on it.
            if is_same {
                kept.failed_attempts = kept.failed_attempts.max(later.failed_attempts);
            }
            is_same
        });
        let complete = self.candidates.partition_point(|candidate| candidate.worth >= target);
        self.candidates.truncate(complete + CARRIED_OVER);
        self.candidates.sort_by(|a, b| a.rank(target).total_cmp(&b.rank(target)));
        self.candidates.truncate(MOST_CANDIDATES);
    }
}
