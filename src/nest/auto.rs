//! The `auto` and `lattice` strategies, and the work that each effort gives them.

use rayon::prelude::*;

use super::control::Control;
use super::finish;
use super::kinds::Kinds;
use super::lattice::{LatticeBudget, LatticePool};
use super::load::Load;
use super::options::{Effort, NestOptions};
use super::pair_rows::pair_rows;
use super::published;
use super::regions::Regions;
use super::search::{self, Problem, RoundSize, Search};
use super::shape::SearchShape;
use super::site::Site;
use super::spot::Spot;
use super::top_up::topped_up;
use crate::Preform;

/// An effort runs the stages of every lower one first, so more effort never gives fewer parts.
struct Stage {
    lattices: LatticeBudget,
    rounds: RoundSize,
    /// The search's total work at the end of the stage.
    total_work: u64,
    /// See [`Search::is_out_of_reach`]. The longer a search has run, the less it still gains.
    greatest_strain: f32,
}

/// One for each effort. They are sized to its promised time on two cores: 0.1 s, 1 s and 20 s.
const STAGES: [Stage; 3] = [
    Stage {
        lattices: LatticeBudget::QUICK,
        rounds: RoundSize { tasks: 6, work_per_task: 150_000, work_per_part: 7000 },
        total_work: 4_300_000,
        greatest_strain: 0.007,
    },
    Stage {
        lattices: LatticeBudget { tasks: 16, work_per_task: 400_000, most_new: 40 },
        rounds: RoundSize { tasks: 6, work_per_task: 700_000, work_per_part: 14_000 },
        total_work: 110_000_000,
        greatest_strain: 0.005,
    },
    Stage {
        lattices: LatticeBudget { tasks: 32, work_per_task: 1_500_000, most_new: 120 },
        rounds: RoundSize { tasks: 12, work_per_task: 1_500_000, work_per_part: 30_000 },
        total_work: 2_400_000_000,
        greatest_strain: 0.003,
    },
];

/// What checking and writing one part costs, taken off the search so that the whole job keeps its time.
const OVERHEAD_PER_PART: u64 = 1500;

/// What making the free space costs for each side of its boundary, which is taken off the search likewise.
const OVERHEAD_PER_SIDE: u64 = 400;

/// With fewer parts than this there are fewer arrangements to try, and the work shrinks in step.
const FEW_PARTS: u64 = 10;

/// Widening the gap gains no part, so it gets only the search's work over this.
const WIDENING_DIVISOR: u64 = 30;

/// With fewer parts than this, a search that has stopped gaining has soon seen all that there is.
const SOON_EXHAUSTED_PARTS: f64 = 20.0;

impl Stage {
    /// How much work may bring no gain before a search that has placed `count` parts gives up.
    fn patience(&self, count: usize) -> u64 {
        let share = ((count + 1) as f64 / SOON_EXHAUSTED_PARTS).powi(2);
        (self.total_work as f64 * share) as u64
    }

    /// The total work for a search that has placed `count` parts.
    fn work_limit(&self, count: usize) -> u64 {
        let count = count as u64;
        let for_size = self.total_work * (count + 1).min(FEW_PARTS) / FEW_PARTS;
        for_size.saturating_sub(OVERHEAD_PER_PART * count)
    }
}

fn stages(effort: Effort) -> &'static [Stage] {
    match effort {
        Effort::Quick => &STAGES[..1],
        Effort::Standard => &STAGES[..2],
        Effort::Thorough | Effort::Unlimited => &STAGES,
    }
}

/// One kind of part to place, and where.
pub(super) struct SingleRequest<'a> {
    pub preform: &'a Preform,
    pub site: &'a Site,
    pub options: &'a NestOptions,
    pub control: &'a Control<'a>,
    /// The search ends once it has placed so many parts.
    pub enough: usize,
    /// Of the work that the effort gives to a whole table.
    pub share_of_work: f64,
}

impl SingleRequest<'_> {
    /// Those of `spots` that keep their distance from every obstacle, on the true outlines.
    pub fn clear_of_obstacles(&self, shape: &SearchShape, spots: Vec<Spot>) -> Vec<Spot> {
        if !self.site.has_obstacles() {
            return spots;
        }
        let is_clear = |&spot: &Spot| self.site.is_clear(self.preform, &finish::placements(shape, &[spot])[0]);
        spots.into_par_iter().filter(is_clear).collect()
    }
}

/// What a strategy has found.
#[derive(Default)]
pub(super) struct Found {
    /// The best first. The others stand in if the exact check rejects it.
    pub layouts: Vec<Vec<Spot>>,
    /// The parts that were placed at the end of each stage, which is what each effort so far would have placed.
    pub counts_by_stage: Vec<usize>,
}

impl Found {
    /// By a strategy that knows no efforts.
    pub fn only(layout: Vec<Spot>) -> Self {
        Self { layouts: vec![layout], counts_by_stage: Vec::new() }
    }
}

pub(super) fn lattice(regions: &Regions, options: &NestOptions, control: &Control<'_>) -> Found {
    let mut pool = LatticePool::default();
    let mut found = Found::default();
    for stage in stages(options.effort) {
        pool.extend(regions, stage.lattices, options.seed, control);
        let best = pool.best_layout(regions);
        found.counts_by_stage.push(best.len());
        found.layouts = vec![best];
    }
    found
}

pub(super) fn auto(kinds: &Kinds, request: &SingleRequest<'_>) -> Found {
    let &SingleRequest { options, control, enough, share_of_work, .. } = request;
    let regions = kinds.of(0);
    let load = Load::as_many_as_fit();
    let problem = Problem::new(kinds, control, &load);
    let stages = stages(options.effort);
    let overhead = regions.free.as_ref().map_or(0, |free| OVERHEAD_PER_SIDE * free.sides as u64);
    let work_limit_of = |stage: &Stage, count: usize| {
        let for_request = (share_of_work * stage.work_limit(count) as f64) as u64;
        // However intricate the obstacles are, the search keeps some of its work.
        for_request - overhead.min(for_request / 2)
    };
    let planned_work = |count: usize| stages.last().map_or(1, |last| work_limit_of(last, count).max(1));
    let with_gaps_filled = |spots: Vec<Spot>| topped_up(kinds, spots, &[usize::MAX]);
    let plain = with_gaps_filled(best_plain_layout(&regions.shape, request));
    let mut pool = LatticePool::default();
    let mut search = Search::new(problem, 0, options.seed);
    search.offer(plain.clone());
    let mut counts_by_stage = Vec::new();
    for stage in stages {
        pool.extend(regions, stage.lattices, options.seed, control);
        search.offer(with_gaps_filled(pool.best_layout(regions)));
        loop {
            let count = search.best.len();
            control.observer.progress(count, (search.work as f64 / planned_work(count) as f64).min(1.0));
            let work_limit = work_limit_of(stage, count);
            let is_hopeless = count >= enough
                || search.work_since_progress() > stage.patience(count)
                || search.is_out_of_reach(work_limit, stage.greatest_strain);
            if is_hopeless || !search.round(std::slice::from_ref(&pool), stage.rounds, work_limit) {
                break;
            }
        }
        counts_by_stage.push(search.best.len());
        if search.best.len() >= enough {
            break;
        }
    }
    if options.effort == Effort::Unlimited {
        repeat_last_stage(&mut search, &mut pool, options.seed, enough);
    }
    let widened = search::widen(problem, &search.best, planned_work(search.best.len()) / WIDENING_DIVISOR);
    let layouts = widened.into_iter().chain([search.best, pool.best_layout(regions), plain]).collect();
    Found { layouts, counts_by_stage }
}

/// Rows and grids take no search, and `auto` never places fewer than they do.
fn best_plain_layout(shape: &SearchShape, request: &SingleRequest<'_>) -> Vec<Spot> {
    let ((boxes, pairs), circles) =
        rayon::join(|| (published::boxes(shape), pair_rows(shape)), || published::circles(shape));
    [pairs, circles, boxes]
        .into_iter()
        .map(|spots| request.clear_of_obstacles(shape, spots))
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

/// Until it is stopped. Each repeat begins afresh, since the old candidates have long stopped gaining.
fn repeat_last_stage(search: &mut Search<'_>, pool: &mut LatticePool, seed: u64, enough: usize) {
    /// Bounds the memory, and the time that it takes to tell new lattices from known ones.
    const MOST_LATTICES: usize = 1000;
    let Problem { kinds, control, .. } = search.problem;
    let [.., stage] = &STAGES;
    while search.best.len() < enough && !control.should_stop() {
        pool.extend(kinds.of(0), stage.lattices, seed, control);
        pool.members.truncate(MOST_LATTICES);
        search.forget_candidates();
        search.offer(pool.best_layout(kinds.of(0)));
        let work_limit = search.work + stage.total_work;
        while search.best.len() < enough && search.round(std::slice::from_ref(pool), stage.rounds, work_limit) {
            control.observer.progress(search.best.len(), 1.0);
        }
    }
}
