//! The `auto` and `lattice` strategies, and the work that each effort gives them.

use super::control::Control;
use super::lattice::{Helping, Pool};
use super::search::{self, Search};
use super::space::{Space, Spot};
use super::{Effort, NestOptions, published, tune};

/// An effort runs the stages of every lower one first, so more effort never gives fewer parts.
struct Stage {
    lattices: Helping,
    task_work: u64,
    /// The search's total work at the end of the stage. A unit is about one distance probe.
    until: u64,
}

const STAGES: [Stage; 3] = [
    Stage {
        lattices: Helping { tasks: 8, work_per_task: 200_000, most_new: 24 },
        task_work: 150_000,
        until: 8_000_000,
    },
    Stage {
        lattices: Helping { tasks: 16, work_per_task: 400_000, most_new: 60 },
        task_work: 400_000,
        until: 130_000_000,
    },
    Stage {
        lattices: Helping { tasks: 32, work_per_task: 1_500_000, most_new: 200 },
        task_work: 1_500_000,
        until: 3_000_000_000,
    },
];

fn stages(effort: Effort) -> &'static [Stage] {
    match effort {
        Effort::Quick => &STAGES[..1],
        Effort::Standard => &STAGES[..2],
        Effort::Thorough => &STAGES,
    }
}

pub(super) fn lattice(space: &Space, options: &NestOptions, control: &Control<'_>) -> Vec<Spot> {
    let mut pool = Pool::default();
    stages(options.effort).iter().for_each(|stage| pool.extend(space, stage.lattices, options.seed, control));
    pool.best(space)
}

/// Layouts to choose from, the best first. The others stand in if the exact check rejects it.
pub(super) fn auto(space: &Space, options: &NestOptions, most_parts: usize, control: &Control<'_>) -> Vec<Vec<Spot>> {
    let stages = stages(options.effort);
    let planned = stages.last().map_or(1, |stage| stage.until);
    let mut pool = Pool::default();
    let (boxes, circles) = rayon::join(|| published::boxes(&space.outline), || published::circles(&space.outline));
    let plain = if boxes.len() >= circles.len() { boxes } else { circles };
    let mut search = Search::new(space, control, options.seed);
    search.offer(plain.clone());
    let t = std::time::Instant::now();
    for (number, stage) in stages.iter().enumerate() {
        pool.extend(
            space,
            Helping {
                work_per_task: (stage.lattices.work_per_task as f32 * tune("LWORK", 1.0)) as u64,
                most_new: (stage.lattices.most_new as f32 * tune("LNEW", 1.0)) as usize,
                ..stage.lattices
            },
            options.seed,
            control,
        );
        search.offer(pool.best(space));
        if tune("TRACE", 0.0) > 0.0 {
            eprintln!("lattices {} best {} at {:?}", pool.members.len(), pool.best(space).len(), t.elapsed());
        }
        let task_work =
            (stage.task_work as f32 * if number > 0 { tune("TASK", 1.0) } else { tune("QTASK", 1.0) }) as u64;
        while search.best.len() < most_parts
            && search.round(
                &pool.members,
                task_work,
                if number == 1 { (stage.until as f32 * tune("UNTIL", 1.0)) as u64 } else { stage.until },
            )
        {
            control.observer.progress(search.best.len(), search.work as f64 / planned as f64);
        }
        if tune("TRACE", 0.0) > 0.0 {
            eprintln!("stage done {:?}", t.elapsed());
        }
    }
    if tune("SCORE", 0.0) > 0.0 {
        println!("SCORE {}", search.score());
    }
    let widened = search::widen(space, &search.best, planned / 30, control);
    widened.into_iter().chain([search.best, pool.best(space), plain]).collect()
}
