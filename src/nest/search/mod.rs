//! The search for one part more, in rounds of independent tasks.
//!
//! A task's input, random numbers and work depend only on its place in the plan, and outcomes are
//! merged in task order, so threads change nothing but the time.

mod moves;
mod overlap;
mod relax;
mod starts;
mod task;
mod vacancy;
mod widen;

use rayon::prelude::*;

use super::control::{Control, task_rng};
use super::lattice::Fitted;
use super::space::{Space, Spot};
use super::tune;
use relax::{Arrangement, Relaxer};
use task::{Outcome, Task};
pub(super) use widen::widen;

const TASKS_PER_ROUND: usize = 12;

/// An arrangement that still overlaps.
struct Contender {
    parts: Arrangement,
    /// Turns in a row that did not lower its energy much.
    idle_turns: u32,
    turns: u32,
}

pub(super) struct Search<'a> {
    space: &'a Space,
    control: &'a Control<'a>,
    seed: u64,
    /// The largest legal layout.
    pub best: Vec<Spot>,
    contenders: Vec<Contender>,
    rounds: usize,
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(space: &'a Space, control: &'a Control<'a>, seed: u64) -> Self {
        Self { space, control, seed, best: Vec::new(), contenders: Vec::new(), rounds: 0, work: 0 }
    }

    /// Takes a legal layout if it is the largest so far.
    pub fn offer(&mut self, spots: Vec<Spot>) {
        if spots.len() > self.best.len() {
            self.contenders.push(Contender { parts: Arrangement::of(spots.iter().copied()), idle_turns: 0, turns: 0 });
            self.best = spots;
        }
    }

    /// Runs one round, unless that would take the total work past `limit`.
    pub fn round(&mut self, lattices: &[Fitted], task_work: u64, limit: u64) -> bool {
        let target = self.best.len() + 1;
        let task_work = task_work.max(tune("PERPART", 1000.0) as u64 * target as u64);
        let tasks = (limit.saturating_sub(self.work) / task_work).min(TASKS_PER_ROUND as u64) as usize / 2 * 2;
        if tasks == 0 || self.control.should_stop() {
            return false;
        }
        self.rounds += 1;
        self.rank(target);
        let refined = ((tasks as f32 * tune("REFINE", 0.67)) as usize).min(self.contenders.len());
        let run = |index: usize| {
            let task = Task::new(
                Relaxer::new(self.space, self.control, task_work),
                task_rng(self.seed, [1, self.rounds, index]),
                target,
            );
            if index < refined {
                task.refine(self.contenders[index].parts.clone())
            } else {
                task.explore(lattices)
            }
        };
        let outcomes: Vec<Outcome> = (0..tasks).into_par_iter().with_max_len(1).map(run).collect();
        for (index, Outcome { legal, nearest, work }) in outcomes.into_iter().enumerate() {
            self.work += work.max(task_work);
            if let Some(legal) = legal.filter(|legal| legal.len() > self.best.len()) {
                self.best = legal.spots();
                if tune("TRACE", 0.0) > 0.0 {
                    eprintln!("  {} at round {} task {index} work {}", self.best.len(), self.rounds, self.work);
                }
            }
            match (nearest, self.contenders[..refined].get_mut(index)) {
                (Some(parts), Some(contender)) => {
                    let has_gained =
                        parts.len() > contender.parts.len() || parts.energy < 0.95 * contender.parts.energy;
                    *contender = Contender { parts, turns: contender.turns + 1, idle_turns: if has_gained { 0 } else { contender.idle_turns + 1 } };
                }
                (Some(parts), None) => self.contenders.push(Contender { parts, idle_turns: 0, turns: 0 }),
                (None, _) => {}
            }
        }
        true
    }

    pub fn score(&self) -> f32 {
        let e = self
            .contenders
            .iter()
            .filter(|c| c.parts.len() > self.best.len())
            .map(|c| c.parts.energy)
            .fold(f32::MAX, f32::min);
        self.best.len() as f32 + (-e.sqrt() / (0.08 * self.space.size)).exp()
    }

    fn rank(&mut self, target: usize) {
        self.contenders.sort_by(|a, b| b.parts.len().cmp(&a.parts.len()).then(a.parts.energy.total_cmp(&b.parts.energy)));
        self.contenders.dedup_by(|a, b| {
            let is_same = a.parts.len() == b.parts.len() && a.parts.energy < 1.001 * b.parts.energy;
            b.idle_turns = if is_same { b.idle_turns.max(a.idle_turns) } else { b.idle_turns };
            is_same
        });
        let mut short = 0;
        self.contenders.retain(|contender| {
            short += usize::from(contender.parts.len() < target);
            short <= tune("CARRY", 4.0) as usize
        });
        self.contenders.sort_by(|a, b| a.priority(target).total_cmp(&b.priority(target)));
        self.contenders.truncate(64);
    }
}

impl Contender {
    /// Lowest first. One that is short of parts goes first, to be filled up and measured.
    fn priority(&self, target: usize) -> f32 {
        if self.parts.len() < target { 0.0 } else { self.parts.energy * tune("STALE", 1.2).powi(self.idle_turns as i32) * (1.0 + tune("AGE", 0.0) * self.turns as f32) }
    }
}
