//! The sequential heuristic, which completes any draft with few distinct layouts.
//!
//! It takes a share of what is left that can be repeated often, fills a table with as much of it as will go, lays
//! that as often as it can, and goes on with the rest.

use super::mixer::Mixer;
use super::pattern::{Counts, Draft};

/// How one pass goes about it.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    /// Each search chooses among parts that are worth this many times a full table. More choice fills tables
    /// better, but they can be repeated less often.
    pub choice: f64,
    pub work_per_table: u64,
}

impl Mixer<'_, '_> {
    /// `draft`, with tables for all that it leaves.
    pub fn completed(&mut self, mut draft: Draft, pass: Pass) -> Draft {
        // What a table can be expected to be worth.
        let mut reach = 1.0;
        while !draft.is_complete() {
            let left = self.prices.of(&draft.left);
            let repeat =
                most_repeats(left, |repeat| self.prices.of(&share(&draft.left, repeat)) >= reach * pass.choice);
            let most = share(&draft.left, repeat);
            let pattern = self.dearest_table(&most, reach, pass.work_per_table);
            if pattern.counts != most {
                reach = self.prices.of(&pattern.counts);
            }
            draft.lay(&pattern, usize::MAX);
            let placed = self.quantities.iter().sum::<usize>() - draft.left.iter().sum::<usize>();
            self.parts_placed = self.parts_placed.max(placed);
        }
        draft
    }
}

/// What each of `repeat` equal tables can have at most.
pub(super) fn share(counts: &[usize], repeat: usize) -> Counts {
    counts.iter().map(|count| count / repeat).collect()
}

/// The largest number for which `is_enough`, or else 1. That must hold for all below any such number.
fn most_repeats(tables: f64, is_enough: impl Fn(usize) -> bool) -> usize {
    /// No useful table is filled to less than one over this, which bounds the halving for an order of so many `tables`.
    const MOST_REPEATS_PER_TABLE: f64 = 1e3;
    let mut low = 1;
    let mut high = (tables * MOST_REPEATS_PER_TABLE) as usize;
    while low < high {
        let middle = (low + high).div_ceil(2);
        if is_enough(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}
