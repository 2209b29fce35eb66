//! Local search on a complete plan, for a table less or for fewer layouts.

use super::mixer::Mixer;
use super::pattern::{Counts, Draft, times_within};
use super::prices::worth;
use super::sequential::{Pass, share};
use super::stages::Stage;
use crate::nest::{Goal, Request};

/// The emptiest table is worth dissolving only below this price, and if the others have the room.
const DISSOLVABLE_PRICE: f64 = 0.5;

/// Each of the others is taken to have room up to this price.
const PRICE_WITHIN_REACH: f64 = 1.01;

impl Mixer<'_, '_> {
    /// The best plan that replanning parts of `draft` leads to, within the stage's work.
    pub fn replanned(&mut self, mut draft: Draft, stage: &Stage) -> Draft {
        if self.may_lose_a_layout(&draft)
            && !self.should_stop()
            && let Some(in_proportion) = self.in_proportion(&draft, stage)
            && self.is_better(&in_proportion, &draft)
        {
            return in_proportion;
        }
        let work_limit = self.work + stage.work_for_replanning;
        while (self.may_lose_a_layout(&draft) || self.may_lose_a_table(&draft))
            && self.work < work_limit
            && !self.should_stop()
        {
            let trial = self.partly_replanned(draft.clone(), stage);
            if self.is_better(&trial, &draft) {
                draft = trial;
            } else if trial.cost(self.layout_cost) - 1.0 + self.layout_cost < draft.cost(self.layout_cost) {
                // It would win with a table less, even though saving one usually splits a layout.
                let shorter = self.without_emptiest_table(trial, stage);
                draft = shorter.filter(|shorter| self.is_better(shorter, &draft)).unwrap_or(draft);
            }
        }
        draft
    }

    /// A plan for as many tables as `draft`, nearly all of which have the same share of every kind. That needs the
    /// fewest layouts. Such a table must be full to the last part, so it gets a longer search than replanning affords.
    fn in_proportion(&mut self, draft: &Draft, stage: &Stage) -> Option<Draft> {
        /// The search gets the work of a try for sets over this.
        const WORK_DIVISOR: u64 = 4;
        let tables = draft.tables();
        let is_within_prices = |&other_tables: &usize| {
            let repeat = tables - other_tables;
            let each = self.prices.of(&share(&self.quantities, repeat));
            let rest = self.prices.of(&self.quantities) - repeat as f64 * each;
            0.0 < each && each <= 1.0 && rest <= other_tables as f64
        };
        // Each of the other tables may need a layout of its own.
        let other_tables = (1..draft.layouts.len() - 1).find(is_within_prices)?;
        let counts = share(&self.quantities, tables - other_tables);
        let request = Request {
            load: self.nester.load_of(&counts),
            starts: Vec::new(),
            goal: Goal::WholeLoad,
            work: stage.work_for_sets / WORK_DIVISOR,
            seed: self.rng.u64(..),
        };
        let pattern = Some(self.search(&request)).filter(|pattern| pattern.counts == counts)?;
        let mut trial = Draft::new(&self.quantities);
        trial.lay(&pattern, usize::MAX);
        let trial = self.completed(trial, Pass { choice: 1.0, work_per_table: stage.work_per_table });
        if trial.tables() > tables { self.without_emptiest_table(trial, stage) } else { Some(trial) }
    }

    /// Of two plans that cost the same, the one with fewer layouts is better, and then the one with the emptier last
    /// table, which is nearer to a gain.
    pub fn is_better(&self, draft: &Draft, other: &Draft) -> bool {
        let by_cost = draft.cost(self.layout_cost).total_cmp(&other.cost(self.layout_cost));
        by_cost
            .then(draft.layouts.len().cmp(&other.layouts.len()))
            .then(self.price_of_emptiest(draft).total_cmp(&self.price_of_emptiest(other)))
            .is_lt()
    }

    fn price_of_emptiest(&self, draft: &Draft) -> f64 {
        self.prices.of(&draft.layouts[draft.emptiest(&self.prices)].pattern.counts)
    }

    fn may_lose_a_table(&self, draft: &Draft) -> bool {
        let fewer = draft.tables() - 1;
        // Whether one table will do has been settled by the search for sets.
        fewer > 1
            && self.prices.of(&self.quantities) <= PRICE_WITHIN_REACH * fewer as f64
            && self.price_of_emptiest(draft) < DISSOLVABLE_PRICE
    }

    /// Unless the order consists of sets, it needs one layout to repeat and one for the rest.
    fn may_lose_a_layout(&self, draft: &Draft) -> bool {
        self.layout_cost > 0.0 && draft.layouts.len() > 2
    }

    /// Takes back the emptiest layout and some others, and completes the plan again. Those that are seldom repeated
    /// go first, since a less dense layout costs least in their place.
    fn partly_replanned(&mut self, mut draft: Draft, stage: &Stage) -> Draft {
        /// Beside the emptiest. Fewer could not become fewer still, and more would take long to do as well again.
        const TAKEN_BACK: std::ops::RangeInclusive<usize> = 2..=5;
        /// The pass has up to this much more choice than it needs to take no more tables, and mostly little.
        const MOST_EXTRA_CHOICE: f64 = 0.25;
        /// A plan with this share more tables than the prices ask for can afford a few layouts that mix all kinds.
        const MUCH_ROOM: f64 = 0.04;
        let tables = draft.tables();
        let may_start_afresh = tables as f64 > (1.0 + MUCH_ROOM) * self.prices.of(&self.quantities);
        draft.take_back_all(draft.emptiest(&self.prices));
        let count = if may_start_afresh && self.rng.bool() { usize::MAX } else { self.rng.usize(TAKEN_BACK) };
        for _ in 0..count.min(draft.layouts.len()) {
            let [first, second] = self.two_layouts_of(&draft);
            let is_first_rarer = draft.layouts[first].repeat < draft.layouts[second].repeat;
            draft.take_back_all(if is_first_rarer { first } else { second });
        }
        let needed_per_table = self.prices.of(&draft.left) / (tables - draft.tables()) as f64;
        let choice = needed_per_table + MOST_EXTRA_CHOICE * self.rng.f64().powi(2);
        self.completed(draft, Pass { choice, work_per_table: stage.work_per_table })
    }

    /// Their indices, at random. To take the better of two favours the good without excluding any.
    fn two_layouts_of(&mut self, draft: &Draft) -> [usize; 2] {
        [(); 2].map(|()| self.rng.usize(..draft.layouts.len()))
    }

    /// Takes the emptiest table back, and works its parts into the others. `None` if that fails, or is hopeless.
    pub fn without_emptiest_table(&mut self, mut draft: Draft, stage: &Stage) -> Option<Draft> {
        if !self.may_lose_a_table(&draft) {
            return None;
        }
        let work_limit = self.work + stage.work_for_emptiest_table;
        draft.take_back(draft.emptiest(&self.prices), 1);
        while !draft.is_complete() && self.work < work_limit && !self.should_stop() {
            let [first, second] = self.two_layouts_of(&draft);
            let price = |index: usize| self.prices.of(&draft.layouts[index].pattern.counts);
            let emptier = if price(first) < price(second) { first } else { second };
            self.trade_with_leftovers(&mut draft, emptier, stage.work_per_column);
        }
        draft.is_complete().then_some(draft)
    }

    /// Gives the layout at `index` the choice between its own parts and those that are left over. A dearer table
    /// leaves less, or parts that are easier to place.
    fn trade_with_leftovers(&mut self, draft: &mut Draft, index: usize, work: u64) {
        /// A random bonus on the price of the kinds that are left over keeps the parts changing places, even when no
        /// table gets dearer.
        const GREATEST_BONUS: f64 = 0.1;
        let own = draft.layouts[index].clone();
        let most: Counts = own.pattern.counts.iter().zip(&draft.left).map(|(own, left)| own + left).collect();
        let mut prices = self.prices.clone();
        for (price, _) in prices.of_part.iter_mut().zip(&draft.left).filter(|&(_, &left)| left > 0) {
            *price *= 1.0 + GREATEST_BONUS * self.rng.f64();
        }
        let mut starts = vec![(*own.pattern.layout).clone()];
        starts.extend(self.starts_within(&most));
        let request = Request {
            load: prices.load(&most, &own.pattern.counts),
            starts,
            goal: Goal::MostWorth { expected: worth(prices.of(&own.pattern.counts)) },
            work,
            seed: self.rng.u64(..),
        };
        let better = self.search(&request);
        // As many of its tables are replaced as the parts that are left allow.
        let gains = better.counts.iter().zip(&own.pattern.counts).map(|(better, own)| better.saturating_sub(*own));
        let Some(times) = times_within(&gains.collect::<Counts>(), &draft.left) else { return };
        draft.take_back(index, times.min(own.repeat));
        draft.lay(&better, times.min(own.repeat));
    }
}
