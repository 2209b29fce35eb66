//! The work that each effort gives to a plan. About 100 million units take a second on two cores.

use crate::Effort;

/// An effort runs the stages of every lower one first, so more effort never gives a dearer plan.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub effort: Effort,
    /// Of each try at putting a number of whole sets on one table.
    pub work_for_sets: u64,
    /// Of each table that the sequential heuristic fills.
    pub work_per_table: u64,
    /// Of each search for a new column.
    pub work_per_column: u64,
    /// The stage has up to so many rounds. Each generates columns, makes a plan and tries to save its emptiest table.
    pub rounds: usize,
    /// Of each round.
    pub work_for_columns: u64,
    pub work_for_emptiest_table: u64,
    /// After the last round, for a plan with fewer layouts.
    pub work_for_replanning: u64,
    /// Of the integer programme's branch and bound. A thousand take about 0.03 s.
    pub most_nodes: u64,
    /// The share of the tables that this stage's first round may save over the relaxation before it. The second
    /// may save half as much, and so on.
    pub hope: f64,
}

const MILLION: u64 = 1_000_000;

/// Sized so that an order of a dozen kinds takes about 1 s, 7 s and 45 s, with the comparison with nesting apart.
const STAGES: [Stage; 3] = [
    Stage {
        effort: Effort::Quick,
        work_for_sets: 16 * MILLION,
        work_per_table: 6 * MILLION,
        work_per_column: 3 * MILLION / 2,
        rounds: 1,
        work_for_columns: 40 * MILLION,
        work_for_emptiest_table: 10 * MILLION,
        work_for_replanning: 5 * MILLION,
        most_nodes: 200,
        hope: 0.06,
    },
    Stage {
        effort: Effort::Standard,
        work_for_sets: 400 * MILLION,
        work_per_table: 10 * MILLION,
        work_per_column: 3 * MILLION,
        rounds: 2,
        work_for_columns: 120 * MILLION,
        work_for_emptiest_table: 25 * MILLION,
        work_for_replanning: 20 * MILLION,
        most_nodes: 1000,
        hope: 0.06,
    },
    Stage {
        effort: Effort::Thorough,
        work_for_sets: 3000 * MILLION,
        work_per_table: 14 * MILLION,
        work_per_column: 4 * MILLION,
        rounds: 2,
        work_for_columns: 330 * MILLION,
        work_for_emptiest_table: 80 * MILLION,
        work_for_replanning: 450 * MILLION,
        most_nodes: 5000,
        hope: 0.04,
    },
];

pub(super) fn stages(effort: Effort) -> &'static [Stage] {
    match effort {
        Effort::Quick => &STAGES[..1],
        Effort::Standard => &STAGES[..2],
        Effort::Thorough | Effort::Unlimited => &STAGES,
    }
}

impl Stage {
    /// Above `quick`, about half of the time goes to the comparison with nesting apart. This is the stage for an order
    /// that needs no search for that.
    pub fn with_time_to_spare(&self) -> Self {
        if self.effort == Effort::Quick {
            return *self;
        }
        Self { rounds: self.rounds + 1, work_for_replanning: 2 * self.work_for_replanning, ..*self }
    }

    /// About what it takes for a large order.
    pub fn work(&self) -> u64 {
        self.rounds as u64 * (self.work_for_columns + self.work_for_emptiest_table) + self.work_for_replanning
    }
}
