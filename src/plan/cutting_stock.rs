//! Plans kinds that may share tables, as a cutting-stock problem. The [module](super) describes the method.

use fastrand::Rng;

use super::apart::Apart;
use super::generation::Relaxation;
use super::master::{Costs, whole_repeats};
use super::mixer::Mixer;
use super::outcome::PlannedTable;
use super::pattern::{Draft, Pattern, cost_of};
use super::sequential::Pass;
use super::stages::{Stage, stages};
use super::whole_sets::{InSets, MostSets};
use crate::{Effort, Error};

/// Up to so many kinds are all nested on their own, to start the pool. Beyond, only those are that cover this share
/// of a table.
const MOST_KINDS_ALL_NESTED: usize = 16;
const LEAST_FILL_NESTED: f64 = 0.55;

/// Nearly any mix covers this share of a table, which limits the price of a kind that was not nested on its own.
const EASY_FILL: f64 = 0.7;

/// Before there are prices, a table is taken to have room up to this share, or to that of the fullest so far, and
/// column generation to gain this share over that.
const ROOMY_FILL: f64 = 0.76;
const HOPE_WITHOUT_PRICES: f64 = 0.12;

/// The integer programme chooses among so many of the dearest patterns, and more for each kind.
const PATTERNS_CHOSEN_FROM: usize = 20;
const PATTERNS_CHOSEN_FROM_PER_KIND: usize = 2;

/// The parts that it leaves over go on tables that are about this much worse than the best.
const PREMIUM_ON_THE_REST: f64 = 1.03;

/// The first plan, and the tables for such a rest, aim at few layouts. See [`Pass::choice`].
const LITTLE_CHOICE: f64 = 1.03;

pub(super) struct CuttingStock<'m, 'a> {
    mixer: Mixer<'m, 'a>,
    apart: Apart<'m, 'a>,
    most_sets: MostSets,
    /// `None` until columns are first generated.
    relaxation: Option<Relaxation>,
    /// Every complete plan so far.
    drafts: Vec<Draft>,
}

impl<'m, 'a> CuttingStock<'m, 'a> {
    pub fn new(mixer: Mixer<'m, 'a>) -> Self {
        let apart = Apart::new(mixer.context, mixer.lines);
        Self { mixer, apart, most_sets: MostSets::default(), relaxation: None, drafts: Vec::new() }
    }

    pub fn solve(mut self) -> Result<Vec<PlannedTable>, Error> {
        let options = self.mixer.context.options;
        let mut for_asked_cost = Vec::new();
        for stage in stages(options.effort) {
            self.mixer.begin(stage);
            self.run(stage)?;
            if self.best().tables() == 1 || self.mixer.should_stop() {
                break;
            }
            if options.layout_cost != self.mixer.layout_cost {
                for_asked_cost.extend(self.drafts_for(options.layout_cost, stage));
            }
        }
        self.drafts.extend(for_asked_cost);
        self.mixer.layout_cost = options.layout_cost;
        self.best_within_tables_apart()
    }

    /// The stages work for the default layout cost, so that no other gets a worse plan by bad luck. This is a side
    /// trip for another cost, which leaves the next stage as it would have been.
    fn drafts_for(&mut self, layout_cost: f64, stage: &Stage) -> Vec<Draft> {
        let usual_cost = std::mem::replace(&mut self.mixer.layout_cost, layout_cost);
        let pool = self.mixer.pool.clone();
        let rng = self.mixer.rng.clone();
        let mut drafts = vec![self.mixer.replanned(self.best().clone(), stage)];
        if self.relaxation.is_some() {
            let rounded = self.rounded(stage);
            drafts.extend(self.mixer.without_emptiest_table(rounded.clone(), stage));
            drafts.push(rounded);
        }
        self.mixer.layout_cost = usual_cost;
        self.mixer.pool = pool;
        self.mixer.rng = rng;
        drafts
    }

    /// The best plan of those that take no more tables than nesting apart, which is one of them.
    fn best_within_tables_apart(&mut self) -> Result<Vec<PlannedTable>, Error> {
        let best = self.best().clone();
        if !self.apart.takes_fewer_than(best.tables(), self.mixer.context.options.effort)? {
            return self.finished(best);
        }
        let apart = self.apart.tables()?;
        let tables: usize = apart.iter().map(PlannedTable::repeat).sum();
        let cost = cost_of(tables, apart.len(), self.mixer.layout_cost);
        self.drafts.retain(|draft| draft.tables() <= tables && draft.cost(self.mixer.layout_cost) < cost);
        if self.drafts.is_empty() { Ok(apart) } else { self.finished(self.best().clone()) }
    }

    /// There must be a draft.
    fn best(&self) -> &Draft {
        self.drafts
            .iter()
            .fold(&self.drafts[0], |best, draft| if self.mixer.is_better(draft, best) { draft } else { best })
    }

    fn run(&mut self, stage: &Stage) -> Result<(), Error> {
        self.try_whole_sets(stage);
        if self.drafts.iter().any(|draft| draft.tables() == 1) {
            return Ok(());
        }
        if stage.effort == Effort::Quick {
            self.make_first_plan(stage);
        }
        let needs_nesting_apart = self.apart.tables_by_bounds() < self.best().tables();
        let stage = &if needs_nesting_apart { *stage } else { stage.with_time_to_spare() };
        for round in 1..=stage.rounds {
            if !self.may_save_a_table(stage.hope / round as f64) {
                break;
            }
            let draft = if self.generate_columns(stage)? { self.rounded(stage) } else { self.best().clone() };
            self.drafts.push(draft.clone());
            if draft.tables() <= self.best().tables() {
                self.drafts.extend(self.mixer.without_emptiest_table(draft, stage));
            }
        }
        self.learn_from_nesting_apart(stage)?;
        let replanned = self.mixer.replanned(self.best().clone(), stage);
        self.drafts.push(replanned);
        Ok(())
    }

    /// The comparison with nesting apart has to nest some kinds at the stage's effort. That may beat the pool.
    fn learn_from_nesting_apart(&mut self, stage: &Stage) -> Result<(), Error> {
        /// A pattern that is as good as the best has a price of 1, give or take the solver's rounding.
        const BETTER_THAN_KNOWN: f64 = 1.0001;
        let tables = self.best().tables();
        let Some(relaxation) = &self.relaxation else { return Ok(()) };
        self.apart.takes_fewer_than(tables, stage.effort)?;
        let mut has_gained = false;
        for (kind, layout) in self.apart.nested_at(stage.effort) {
            let pattern = Pattern::new(self.mixer.nester.adopt(kind, layout), self.mixer.kinds());
            has_gained |= self.mixer.prices.of(&pattern.counts) > BETTER_THAN_KNOWN;
            self.mixer.pool.add(&pattern);
        }
        if has_gained {
            self.mixer.update_prices(relaxation, 1.0);
            let rounded = self.rounded(stage);
            self.drafts.push(rounded);
        }
        Ok(())
    }

    /// Plans that repeat one layout of whole sets. That includes the whole order on one table.
    fn try_whole_sets(&mut self, stage: &Stage) {
        let order = InSets::new(&self.mixer.quantities);
        let Some(wanted) = self.sets_worth_trying(&order, stage) else { return };
        self.mixer.raise_sets(&mut self.most_sets, Some(wanted), stage.work_for_sets);
        let Some(pattern) = self.most_sets.pattern.clone() else { return };
        let most = self.most_sets.sets.min(order.sets);
        let without_remainder = (1..=most).rev().find(|&each| order.sets.is_multiple_of(each)).unwrap_or(most);
        for each in [most, without_remainder] {
            let mut draft = Draft::new(&self.mixer.quantities);
            draft.finish_with(&pattern.with_at_most(&order.times(each)));
            self.drafts.push(draft);
        }
    }

    /// How many sets on one table to try for: all, if they may fit, or else the fewest that would give a better plan.
    fn sets_worth_trying(&self, order: &InSets, stage: &Stage) -> Option<usize> {
        if self.drafts.is_empty() || self.best().tables() == 2 && self.mixer.may_fit_one_table(&self.mixer.quantities) {
            return Some(order.sets);
        }
        let layout_cost = self.mixer.layout_cost;
        let to_beat = self.best().cost(layout_cost);
        let cost = |each: usize| {
            let layouts = if order.sets.is_multiple_of(each) { 1 } else { 2 };
            cost_of(order.sets.div_ceil(each), layouts, layout_cost)
        };
        let within_reach = ((1.0 + stage.hope) / self.mixer.prices.of(&order.set)) as usize;
        (self.most_sets.sets + 1..=within_reach.min(order.sets)).find(|&each| cost(each) < to_beat)
    }

    /// By area alone. It gives the prices their scale, too.
    fn make_first_plan(&mut self, stage: &Stage) {
        let mut draft = Draft::new(&self.mixer.quantities);
        // The search for sets has the last word on whether one table will do, so its fullest table is taken as it is.
        if self.mixer.may_fit_one_table(&draft.left)
            && let Some(fullest) = self.mixer.pool.ranked(&self.mixer.prices, &draft.left).first()
        {
            draft.lay(&fullest.with_at_most(&draft.left), 1);
        }
        let draft = self.mixer.completed(draft, Pass { choice: LITTLE_CHOICE, work_per_table: stage.work_per_table });
        let fills = self.mixer.pool.patterns().iter().map(|pattern| self.mixer.fills.of(&pattern.counts));
        self.mixer.prices = self.mixer.fills.scaled(1.0 / fills.fold(ROOMY_FILL, f64::max));
        self.drafts.push(draft);
    }

    /// Whether a table less is within this share of what the prices say.
    fn may_save_a_table(&self, hope: f64) -> bool {
        let hope = if self.relaxation.is_some() { hope } else { HOPE_WITHOUT_PRICES };
        let fewer = self.best().tables() - 1;
        let is_within_reach = fewer as f64 >= (1.0 - hope) * self.mixer.prices.of(&self.mixer.quantities);
        // Whether one table will do has been settled by the search for sets.
        fewer > 1 && is_within_reach && !self.mixer.should_stop()
    }

    /// Returns false if the order has too few parts of each kind for that to help.
    fn generate_columns(&mut self, stage: &Stage) -> Result<bool, Error> {
        if let Some(relaxation) = &self.relaxation {
            self.mixer.generate_columns(relaxation, stage);
            return Ok(true);
        }
        // The first columns are generated from scratch, for a round number of sets. So orders for nearly as many
        // sets get the same layouts, and luck seldom gives the larger order the smaller plan.
        let order = InSets::new(&self.mixer.quantities);
        let quantities = order.times(order.sets.next_power_of_two());
        let is_nested = |&kind: &usize| {
            quantities.len() <= MOST_KINDS_ALL_NESTED
                || self.mixer.fills.of_part[kind] * quantities[kind] as f64 > LEAST_FILL_NESTED
        };
        let nested_kinds: Vec<usize> = (0..quantities.len()).filter(is_nested).collect();
        if nested_kinds.is_empty() {
            return Ok(false);
        }
        let earlier_pool = std::mem::take(&mut self.mixer.pool);
        let mut highest_prices = self.mixer.fills.scaled(1.0 / EASY_FILL);
        for kind in nested_kinds {
            let layout = self.apart.nesting(kind, Effort::Quick)?.layout();
            highest_prices.of_part[kind] = 1.0 / layout.count() as f64;
            self.mixer.pool.add(&Pattern::new(self.mixer.nester.adopt(kind as u16, layout), quantities.len()));
        }
        self.mixer.prices = highest_prices.clone();
        self.mixer.rng = Rng::with_seed(self.mixer.context.options.seed);
        let mut relaxation = Relaxation { quantities, highest_prices };
        self.mixer.generate_columns(&relaxation, stage);

        earlier_pool.patterns().iter().for_each(|pattern| self.mixer.pool.add(pattern));
        relaxation.quantities = self.mixer.quantities.clone();
        self.mixer.update_prices(&relaxation, 1.0);
        self.relaxation = Some(relaxation);
        Ok(true)
    }

    /// The integer programme's plan, with tables for what that leaves.
    fn rounded(&mut self, stage: &Stage) -> Draft {
        let Mixer { pool, prices, quantities, .. } = &self.mixer;
        let dearest = pool
            .ranked(prices, quantities)
            .into_iter()
            .take(PATTERNS_CHOSEN_FROM + PATTERNS_CHOSEN_FROM_PER_KIND * quantities.len());
        let patterns: Vec<Pattern> = dearest.map(|pattern| pattern.with_at_most(quantities)).collect();
        let costs = Costs { layout: self.mixer.layout_cost, rest: &prices.scaled(PREMIUM_ON_THE_REST) };
        let draft = whole_repeats(&patterns, quantities, &costs, stage.most_nodes);
        self.mixer.completed(draft, Pass { choice: LITTLE_CHOICE, work_per_table: stage.work_per_table })
    }

    /// The most repeated layout comes first, and the emptiest last, with its parts drawn together.
    fn finished(&mut self, mut draft: Draft) -> Result<Vec<PlannedTable>, Error> {
        let Mixer { context, lines, nester, prices, .. } = &mut self.mixer;
        let last = draft.layouts.remove(draft.emptiest(prices));
        draft.layouts.sort_by_key(|layout| std::cmp::Reverse(layout.repeat));
        let mut tables = Vec::new();
        for layout in &draft.layouts {
            tables.push(context.checked(nester, lines, &nester.widened(&layout.pattern.layout), layout.repeat)?);
        }
        let gathered = nester.gathered(&last.pattern.layout);
        tables.push(context.checked(nester, lines, &gathered, last.repeat)?);
        Ok(tables)
    }
}
