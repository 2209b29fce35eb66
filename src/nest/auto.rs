//! The `auto` and `lattice` strategies, and the work that each effort gives them.

use super::control::Control;
use super::kinds::Kinds;
use super::lattice::{LatticeBudget, LatticePool};
use super::pair_rows::pair_rows;
use super::search::{self, Problem, Search};
use super::space::{Regions, Spot};
use super::{Effort, NestOptions, published};

/// An effort runs the stages of every lower one first, so more effort never gives fewer parts.
struct Stage {
    lattices: LatticeBudget,
    task_work: u64,
    /// The search's total work at the end of the stage. A unit is about one distance probe.
    until: u64,
}

const STAGES: [Stage; 3] = [
    Stage {
        lattices: LatticeBudget { tasks: 8, work_per_task: 100_000, most_new: 20 },
        task_work: 180_000,
        until: 4_800_000,
    },
    Stage {
        lattices: LatticeBudget { tasks: 16, work_per_task: 400_000, most_new: 60 },
        task_work: 400_000,
        until: 105_000_000,
    },
    Stage {
        lattices: LatticeBudget { tasks: 32, work_per_task: 1_500_000, most_new: 200 },
        task_work: 1_200_000,
        until: 2_600_000_000,
    },
];

/// What checking and writing one part costs, taken off the search so that the whole job keeps its time.
const OVERHEAD_PER_PART: u64 = 1500;

/// With fewer parts than this there are fewer arrangements to try, and the work shrinks in step.
const FEW_PARTS: u64 = 10;

/// The share of the work that widening the gap may take.
const WIDENING_DIVISOR: u64 = 30;

/// With fewer parts than this, a search that has stopped gaining has soon seen all that there is.
const SOON_EXHAUSTED: f64 = 20.0;

impl Stage {
    /// How much work may be in vain.
    fn patience(&self, count: usize) -> u64 {
        (self.until as f64 * ((count + 1) as f64 / SOON_EXHAUSTED).powi(2)) as u64
    }

    fn limit(&self, count: usize) -> u64 {
        let count = count as u64;
        (self.until * (count + 1).min(FEW_PARTS) / FEW_PARTS).saturating_sub(OVERHEAD_PER_PART * count)
    }
}

fn stages(effort: Effort) -> &'static [Stage] {
    match effort {
        Effort::Quick => &STAGES[..1],
        Effort::Standard => &STAGES[..2],
        Effort::Thorough | Effort::Unlimited => &STAGES,
    }
}

pub(super) fn lattice(space: &Regions, options: &NestOptions, control: &Control<'_>) -> Vec<Spot> {
    let mut pool = LatticePool::default();
    stages(options.effort).iter().for_each(|stage| pool.extend(space, stage.lattices, options.seed, control));
    pool.best(space)
}

/// Layouts to choose from, the best first. The others stand in if the exact check rejects it.
pub(super) fn auto(kinds: &Kinds, options: &NestOptions, most_parts: usize, control: &Control<'_>) -> Vec<Vec<Spot>> {
    let (space, goal, stages) = (kinds.space(0), Problem::new(kinds, control, None), stages(options.effort));
    let planned = |count: usize| stages.last().map_or(1, |stage| stage.limit(count).max(1));
    let mut pool = LatticePool::default();
    let outline = &space.outline;
    let ((boxes, pairs), circles) =
        rayon::join(|| (published::boxes(outline), pair_rows(outline)), || published::circles(outline));
    let plain = [pairs, circles, boxes].into_iter().max_by_key(Vec::len).unwrap_or_default();
    let mut search = Search::new(goal, 0, options.seed);
    search.offer(plain.clone());
    for stage in stages {
        pool.extend(space, stage.lattices, options.seed, control);
        search.offer(pool.best(space));
        loop {
            let count = search.best.len();
            control.observer.progress(count, (search.work as f64 / planned(count) as f64).min(1.0));
            let is_hopeless = count >= most_parts || search.work_in_vain() > stage.patience(count);
            if is_hopeless || !search.round(std::slice::from_ref(&pool), stage.task_work, stage.limit(count)) {
                break;
            }
        }
    }
    if options.effort == Effort::Unlimited {
        go_on(&mut search, &mut pool, options.seed, most_parts);
    }
    let widened = search::widen(goal, &search.best, planned(search.best.len()) / WIDENING_DIVISOR);
    widened.into_iter().chain([search.best, pool.best(space), plain]).collect()
}

/// Repeats the last stage. Each time begins afresh, since old contenders have long stopped gaining.
fn go_on(search: &mut Search<'_>, pool: &mut LatticePool, seed: u64, most_parts: usize) {
    const MOST_LATTICES: usize = 1000;
    let (Problem { kinds, control, .. }, stage) = (search.goal, &STAGES[STAGES.len() - 1]);
    while search.best.len() < most_parts && !control.should_stop() {
        pool.extend(kinds.space(0), stage.lattices, seed, control);
        pool.members.truncate(MOST_LATTICES);
        search.start_afresh();
        search.offer(pool.best(kinds.space(0)));
        let limit = search.work + stage.until;
        while search.best.len() < most_parts && search.round(std::slice::from_ref(pool), stage.task_work, limit) {
            control.observer.progress(search.best.len(), 1.0);
        }
    }
}
