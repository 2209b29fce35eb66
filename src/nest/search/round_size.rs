//! How the work of one round is divided among its tasks.

/// With less work than this for each part, a task could not finish one relaxation, so no round is run.
const USELESS_WORK_PER_PART: u64 = 500;

#[derive(Clone, Copy)]
pub(in crate::nest) struct RoundSize {
    /// More can use more cores, but each then learns less from the others.
    pub tasks: usize,
    pub work_per_task: u64,
    /// A task on a table of many parts gets this much for each instead, if the budget allows it.
    pub work_per_part: u64,
}

impl RoundSize {
    /// For a search of this much `work`. A mixed table gains more from a few long walks than from many short ones, so
    /// it has few tasks. Their number of rounds and their length each grow with the square root of the work.
    pub fn for_mixed_table(work: u64) -> Self {
        /// That gives a quick search eight rounds of four tasks.
        const TASK_WORK_PER_ROOT: u64 = 120;
        const WORK_PER_PART: u64 = 3000;
        let tasks = match work {
            ..5_000_000 => 2,
            5_000_000..1_000_000_000 => 4,
            _ => 8,
        };
        Self { tasks, work_per_task: TASK_WORK_PER_ROOT * work.isqrt(), work_per_part: WORK_PER_PART }
    }

    /// `None` if too little work is left for a round. Near the end of the budget there are fewer tasks, and at last
    /// two that share what is left.
    pub(super) fn within(self, work_left: u64, part_count: usize) -> Option<Self> {
        let wanted = self.work_per_task.max(self.work_per_part * part_count as u64);
        let work_per_task = wanted.min(work_left / 2);
        if work_per_task < USELESS_WORK_PER_PART * part_count as u64 {
            return None;
        }
        let affordable_tasks = (work_left / work_per_task).min(self.tasks as u64) as usize;
        // An even number, so that neither of two cores idles.
        Some(Self { tasks: affordable_tasks / 2 * 2, work_per_task, ..self })
    }
}
