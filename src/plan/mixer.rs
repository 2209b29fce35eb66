//! What the steps of planning one group of kinds share: the nester, the pool, the prices and the count of work.

use fastrand::Rng;

use super::context::{OrderLine, PlanContext};
use super::pattern::{Counts, Pattern};
use super::pool::Pool;
use super::prices::{Prices, worth};
use super::stages::{Stage, stages};
use crate::NestOptions;
use crate::nest::{Filled, Goal, MANY_PARTS, MixedLayout, MixedNester, Request};

/// The share of a table that most mixes cover, counting the parts' clearance. It gives the first prices.
const USUAL_FILL: f64 = 0.8;

/// With many parts on a table, the search does better to aim too high and take some out again.
const HOPEFUL_FILL: f64 = 0.9;

/// A search goes on from so many of the pool's layouts, beside its fresh starts.
const STARTS_FROM_POOL: usize = 3;

pub(super) struct Mixer<'m, 'a> {
    pub context: &'m PlanContext<'a>,
    /// By kind, as are all counts and prices.
    pub lines: &'m [&'m OrderLine<'a>],
    pub nester: MixedNester<'a>,
    pub quantities: Counts,
    /// That which the steps now work for. It is the default, except while they try the one that was asked for.
    pub layout_cost: f64,
    /// The share of the table that each part covers with its clearance.
    pub fills: Prices,
    /// The best guess so far at what each part costs.
    pub prices: Prices,
    pub pool: Pool,
    pub rng: Rng,
    /// Of all searches so far.
    pub work: u64,
    /// How many parts have had a table, for the observer.
    pub parts_placed: usize,
}

impl<'m, 'a> Mixer<'m, 'a> {
    /// `lines` are the nester's kinds.
    pub fn new(context: &'m PlanContext<'a>, lines: &'m [&'m OrderLine<'a>], nester: MixedNester<'a>) -> Self {
        let capacity = context.site.capacity;
        let fills = Prices { of_part: lines.iter().map(|line| line.single.grown_area / capacity).collect() };
        let quantities: Counts = lines.iter().map(|line| line.quantity).collect();
        let parts_per_table = quantities.iter().sum::<usize>() as f64 * USUAL_FILL / fills.of(&quantities);
        let expected_fill = if parts_per_table > MANY_PARTS as f64 { HOPEFUL_FILL } else { USUAL_FILL };
        Self {
            context,
            lines,
            nester,
            quantities,
            layout_cost: NestOptions::default().layout_cost,
            prices: fills.scaled(1.0 / expected_fill),
            fills,
            pool: Pool::default(),
            rng: Rng::with_seed(context.options.seed),
            work: 0,
            parts_placed: 0,
        }
    }

    /// A stage with more time may afford finer fields.
    pub fn begin(&mut self, stage: &Stage) {
        self.nester.refine_for(stage.effort);
    }

    pub fn should_stop(&self) -> bool {
        self.context.control.should_stop()
    }

    pub fn kinds(&self) -> usize {
        self.quantities.len()
    }

    /// Runs the searches side by side, and keeps their results in the pool.
    pub fn search_each(&mut self, requests: &[Request]) {
        for filled in self.nester.fill_each(requests) {
            self.keep(filled);
        }
    }

    pub fn search(&mut self, request: &Request) -> Pattern {
        let filled = self.nester.fill(request);
        self.keep(filled)
    }

    fn keep(&mut self, filled: Filled) -> Pattern {
        /// Even a search that ends at once counts for something, so that every loop on the work comes to an end.
        const LEAST_WORK: u64 = 500_000;
        self.work += filled.work.max(LEAST_WORK);
        let planned: u64 = stages(self.context.options.effort).iter().map(Stage::work).sum();
        self.context.report(self.parts_placed, (self.work as f64 / planned as f64).min(1.0));
        let pattern = Pattern::new(filled.layout, self.kinds());
        self.pool.add(&pattern);
        pattern
    }

    /// The pool's dearest layouts, with no more than `most` of each kind.
    pub fn starts_within(&self, most: &[usize]) -> Vec<MixedLayout> {
        let ranked = self.pool.ranked(&self.prices, most);
        ranked.iter().take(STARTS_FROM_POOL).map(|pattern| pattern.layout.with_at_most(most)).collect()
    }

    /// The dearest table that it finds with no more than `most` of each kind. That is `expected` to have this price.
    pub fn dearest_table(&mut self, most: &[usize], expected: f64, work: u64) -> Pattern {
        let request = Request {
            load: self.prices.load(most, most),
            starts: self.starts_within(most),
            goal: Goal::MostWorth { expected: worth(expected) },
            work,
            seed: self.rng.u64(..),
        };
        self.search(&request)
    }
}
