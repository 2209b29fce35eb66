//! Column generation: the prices of the relaxation say which load to search next.
//!
//! A kind that the known layouts hold badly has a high price, so a search for the dearest table looks for a way to
//! hold it better. Each search either goes on from one of the best layouts, or tries two kinds together afresh.

use super::master::dual_prices;
use super::mixer::Mixer;
use super::pattern::{Counts, Pattern};
use super::prices::{Prices, worth};
use super::stages::Stage;
use crate::nest::{Goal, Request};

/// So many searches run side by side before the prices are worked out again.
const SEARCHES_PER_STEP: usize = 4;

/// The relaxation's prices swing from step to step, so those of the searches move only this share of the way to them.
const PRICE_STEP: f64 = 0.4;

/// A kind that fills the gaps of others would be free, and then no search would look for more room for it. So a part
/// costs at least this many times the share of the table that it covers.
const LOWEST_PRICE_PER_FILL: f64 = 0.7;

/// The share of the searches that start afresh.
const FRESH_SHARE: f64 = 0.45;

/// The relaxation is given only so many of the dearest patterns, and more for each kind. The others cannot bind.
const PATTERNS_PRICED: usize = 40;
const PATTERNS_PRICED_PER_KIND: usize = 6;

/// The master problem in which a pattern may be laid a fractional number of times.
pub(super) struct Relaxation {
    pub quantities: Counts,
    /// No part costs more than it does on tables of its own kind.
    pub highest_prices: Prices,
}

impl Mixer<'_, '_> {
    /// Adds to the pool, and leaves the prices of the relaxation.
    pub fn generate_columns(&mut self, relaxation: &Relaxation, stage: &Stage) {
        let work_limit = self.work + stage.work_for_columns;
        self.update_prices(relaxation, 1.0);
        while self.work < work_limit && !self.should_stop() {
            let next_request = |_| self.next_request(&relaxation.quantities, stage.work_per_column);
            let requests: Vec<Request> = (0..SEARCHES_PER_STEP).map(next_request).collect();
            self.search_each(&requests);
            self.update_prices(relaxation, PRICE_STEP);
        }
        self.update_prices(relaxation, 1.0);
    }

    /// Moves the prices this `share` of the way to those of the relaxation.
    pub fn update_prices(&mut self, relaxation: &Relaxation, share: f64) {
        let quantities = &relaxation.quantities;
        let lowest = self.fills.scaled(LOWEST_PRICE_PER_FILL);
        let unlimited = vec![usize::MAX; self.kinds()];
        let mut patterns = self.pool.ranked(&self.prices, &unlimited);
        let mut left_out =
            patterns.split_off(patterns.len().min(PATTERNS_PRICED + PATTERNS_PRICED_PER_KIND * self.kinds()));
        while let Some(prices) = dual_prices(&patterns, quantities, &lowest, &relaxation.highest_prices) {
            let known = patterns.len();
            patterns.extend(left_out.extract_if(.., |pattern| prices.of(&pattern.counts) > 1.0));
            if patterns.len() == known {
                self.prices = self.prices.moved_towards(&prices, share);
                break;
            }
        }
    }

    fn next_request(&mut self, most: &[usize], work: u64) -> Request {
        let kind = self.random_kind(most);
        let start = if self.rng.f64() < FRESH_SHARE { None } else { self.good_pattern_with(kind, most) };
        let seed = self.rng.u64(..);
        match start {
            Some(start) => Request {
                load: self.prices.load(most, &start.counts),
                goal: Goal::MostWorth { expected: worth(self.prices.of(&start.counts)) },
                starts: vec![(*start.layout).clone()],
                work,
                seed,
            },
            None => {
                let shares = self.random_mix_with(kind, most);
                let goal = Goal::MostWorth { expected: worth(1.0) };
                Request { load: self.prices.load(most, &shares), starts: Vec::new(), goal, work, seed }
            }
        }
    }

    /// The more tables a kind takes, the likelier it is.
    fn random_kind(&mut self, quantities: &[usize]) -> usize {
        let mut ticket = self.rng.f64() * self.prices.of(quantities);
        for (kind, &quantity) in quantities.iter().enumerate() {
            ticket -= self.prices.of_part[kind] * quantity as f64;
            if ticket < 0.0 {
                return kind;
            }
        }
        0
    }

    /// One of the dearest of the patterns in which `kind` has a large share.
    fn good_pattern_with(&mut self, kind: usize, most: &[usize]) -> Option<Pattern> {
        /// Of a table. For a kind with less than twice that, it is half of its parts.
        const LARGE_SHARE: f64 = 0.25;
        const BEST_FEW: f64 = 3.0;
        let price = self.prices.of_part[kind];
        let least = (price * most[kind] as f64 / 2.0).min(LARGE_SHARE);
        let mut ranked = self.pool.ranked(&self.prices, most);
        ranked.retain(|pattern| price * pattern.counts[kind] as f64 >= least);
        let rank = (self.rng.f64().powi(2) * (ranked.len() as f64).min(BEST_FEW)) as usize;
        ranked.get(rank).map(|pattern| pattern.with_at_most(most))
    }

    /// A table's worth of `first` and another kind, or of more kinds where the order has too few of these.
    fn random_mix_with(&mut self, first: usize, most: &[usize]) -> Counts {
        /// Of a table. Beyond these, the searches that go on from a layout of one kind do better.
        const SHARES_OF_FIRST: std::ops::Range<f64> = 0.3..0.9;
        let mut counts = vec![0; self.kinds()];
        let mut open = most.to_vec();
        let mut kind = first;
        let mut wanted = SHARES_OF_FIRST.start + (SHARES_OF_FIRST.end - SHARES_OF_FIRST.start) * self.rng.f64();
        loop {
            counts[kind] = ((wanted / self.prices.of_part[kind]).ceil() as usize).min(most[kind]);
            open[kind] = 0;
            wanted = 1.0 - self.prices.of(&counts);
            if wanted <= 0.0 || open.iter().all(|&count| count == 0) {
                return counts;
            }
            kind = self.random_kind(&open);
        }
    }
}
