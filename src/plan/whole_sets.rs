//! How many sets fit on one table.
//!
//! `--sets max` and a number of sets both get their answer here, from the same searches in the same order. A number
//! only ends them sooner. So the two always agree.

use super::mixer::Mixer;
use super::pattern::{Counts, Pattern};
use crate::nest::{Goal, Request};

/// No search covers more of a table than this share, counting the parts' clearance.
const UTMOST_FILL: f64 = 0.97;

/// Most loads that cover this share of the table are placed at once.
const FILL_PLACED_AT_ONCE: f64 = 0.66;

/// About what a quick search reaches with most parts, and so where it starts.
const FILL_OF_FIRST_TRY: f64 = 0.77;

/// After a success, the next try has this share more. A few such steps cover all that effort can gain.
const STEP: f64 = 0.025;

/// The count is not narrowed down more finely than to one set in this many.
const RESOLUTION: usize = 150;

/// A quantity of each kind, as a number of the smallest sets that it consists of.
pub(super) struct InSets {
    pub set: Counts,
    pub sets: usize,
}

impl InSets {
    pub fn new(quantities: &[usize]) -> Self {
        let sets = quantities.iter().copied().fold(0, greatest_common_divisor).max(1);
        Self { set: quantities.iter().map(|quantity| quantity / sets).collect(), sets }
    }

    pub fn times(&self, sets: usize) -> Counts {
        self.set.iter().map(|count| count * sets).collect()
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// The most sets that have been put on one table.
#[derive(Default)]
pub(super) struct MostSets {
    pub sets: usize,
    pub pattern: Option<Pattern>,
}

impl MostSets {
    /// The fewest sets that would be a gain.
    fn next_worth_trying(&self) -> usize {
        self.sets + 1 + self.sets / RESOLUTION
    }
}

impl Mixer<'_, '_> {
    pub fn may_fit_one_table(&self, counts: &[usize]) -> bool {
        self.fills.of(counts) <= UTMOST_FILL
    }

    /// Raises `most` as far as `work` for each try allows, but stops once `wanted` sets fit.
    pub fn raise_sets(&mut self, most: &mut MostSets, wanted: Option<usize>, work: u64) {
        let order = InSets::new(&self.quantities);
        let fill_of_set = self.fills.of(&order.set);
        let sets_at = |fill: f64| (fill / fill_of_set) as usize;
        let mut too_many = sets_at(UTMOST_FILL) + 1;
        let mut next = if most.sets == 0 { sets_at(FILL_OF_FIRST_TRY) } else { most.next_worth_trying() };
        if let Some(wanted) = wanted.filter(|&wanted| most.sets == 0 && wanted <= sets_at(FILL_PLACED_AT_ONCE))
            && self.try_sets(&order, wanted, most, work).is_ok()
        {
            return;
        }
        while most.next_worth_trying() < too_many && wanted.is_none_or(|wanted| most.sets < wanted) {
            let sets = next.clamp(most.next_worth_trying(), too_many - 1);
            next = match self.try_sets(&order, sets, most, work) {
                Ok(()) => (sets + (sets as f64 * STEP) as usize).min(sets.midpoint(too_many)),
                Err(share_placed) => {
                    too_many = sets;
                    (sets as f64 * share_placed) as usize
                }
            };
        }
    }

    /// Sets `most` if they fit. The error is the share of their area that did.
    fn try_sets(&mut self, order: &InSets, sets: usize, most: &mut MostSets, work: u64) -> Result<(), f64> {
        let counts = order.times(sets);
        let starts = most.pattern.iter().map(|pattern| (*pattern.layout).clone()).collect();
        // The work tells the stages apart, so that each has random numbers of its own.
        let request = Request { load: self.nester.load_of(&counts), starts, goal: Goal::WholeLoad, work, seed: work };
        let pattern = self.search(&request);
        if pattern.counts != counts {
            return Err(self.fills.of(&pattern.counts) / self.fills.of(&counts));
        }
        self.parts_placed = self.parts_placed.max(counts.iter().sum());
        *most = MostSets { sets, pattern: Some(pattern) };
        Ok(())
    }
}
