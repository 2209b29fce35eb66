//! What every step of planning works with: the items, and the two ways to fill a table.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::item::Item;
use super::outcome::PlannedTable;
use super::whole_sets::InSets;
use crate::model::LikeTables;
use crate::nest::{self, Control, Demand, MixedLayout, MixedNester, SinglePart, Site};
use crate::{Effort, Error, Kind, Layout, NestOptions, Nesting, Observer, Placement, Strategy};

/// Fields grow with the square of the kinds, so more than this are planned in batches.
pub(crate) const MOST_KINDS_MIXED: usize = 128;

/// One item, with what is known of it.
#[derive(Clone)]
pub(super) struct OrderLine<'a> {
    /// Its position in the order.
    pub number: usize,
    pub item: &'a Item,
    /// Of all sets together.
    pub quantity: usize,
    pub single: SinglePart,
}

impl OrderLine<'_> {
    pub fn area(&self) -> f64 {
        self.quantity as f64 * self.single.grown_area
    }

    /// It takes no fewer on its own.
    pub fn tables_by_bound(&self) -> usize {
        self.quantity.div_ceil(self.single.upper_bound)
    }

    fn kind(&self) -> Kind {
        Kind { preform: Arc::clone(&self.item.preform), item: self.number, name: Some(self.item.name.clone()) }
    }
}

/// Of all parts of these lines, with their clearance.
pub(super) fn area_of(lines: &[&OrderLine<'_>]) -> f64 {
    lines.iter().map(|line| line.area()).sum()
}

/// What every step of planning needs.
#[derive(Clone, Copy)]
pub(super) struct PlanContext<'a> {
    pub site: &'a Site,
    pub options: &'a NestOptions,
    pub control: &'a Control<'a>,
    pub observer: &'a dyn Observer,
    /// The share of the order's area that is planned already.
    pub share_planned: f64,
    /// The share of the order's area that the present step plans.
    pub share_of_step: f64,
    pub parts_planned: usize,
    /// In the whole order.
    pub kinds: usize,
}

impl<'a> PlanContext<'a> {
    /// `done` is the share of the present step.
    pub fn report(&self, parts: usize, done: f64) {
        let share = self.share_planned + self.share_of_step * done;
        self.observer.progress(self.parts_planned + parts, share.clamp(0.0, 1.0));
    }

    /// Also returns those of `lines` that are the nester's kinds. The others cannot be mixed.
    pub fn nester<'l>(&self, lines: &[&'l OrderLine<'a>]) -> (MixedNester<'a>, Vec<&'l OrderLine<'a>>) {
        // The search's frame depends on the quantities, and must be the same for any number of sets.
        let order = InSets::new(&lines.iter().map(|line| line.quantity).collect::<Vec<_>>());
        let demand = |(line, quantity): (&&OrderLine<'a>, usize)| Demand {
            preform: &line.item.preform,
            grown_area: line.single.grown_area,
            quantity,
        };
        let demands = lines.iter().zip(order.set).map(demand).collect();
        let (nester, mixable) = MixedNester::new(demands, self.site, self.options.seed, self.control);
        (nester, mixable.into_iter().map(|line| lines[line]).collect())
    }

    pub fn nest(&self, line: &OrderLine<'_>, effort: Effort) -> Result<Nesting, Error> {
        /// Even a search that is stopped at once takes some hundredths of a second, which only so many can afford.
        const MOST_KINDS_SEARCHED_LATE: usize = 8;
        let is_too_late = self.kinds > MOST_KINDS_SEARCHED_LATE && self.control.should_stop();
        let strategy = if is_too_late && self.options.strategy != Strategy::Circle {
            Strategy::Box
        } else {
            self.options.strategy
        };
        nest::solve(
            &line.item.preform,
            self.site,
            &NestOptions { strategy, effort, ..self.options.clone() },
            self.control,
        )
    }

    /// `quantity` parts on tables like `full`, and the rest on one more.
    pub fn apart(&self, line: &OrderLine<'_>, full: &Nesting, quantity: usize) -> Result<Vec<PlannedTable>, Error> {
        let Some(quantity) = NonZeroUsize::new(quantity) else { return Ok(Vec::new()) };
        let mut tables = Vec::new();
        for LikeTables { parts, repeat } in full.order_of(quantity).like_tables() {
            let placements = full.reduced_to(parts)?.layout().placements().to_vec();
            let layout = Layout::check_kinds(vec![line.kind()], &self.site.table, &self.site.keep_out, placements)?;
            tables.push(PlannedTable { layout, repeat });
        }
        Ok(tables)
    }

    /// Puts a mix through the exact check. `lines` are the nester's kinds.
    pub fn checked(
        &self,
        nester: &MixedNester<'_>,
        lines: &[&OrderLine<'_>],
        mix: &MixedLayout,
        repeat: usize,
    ) -> Result<PlannedTable, Error> {
        let mut placements: Vec<Placement> = nester.placements(mix);
        let mut present: Vec<usize> = placements.iter().map(|placement| placement.kind).collect();
        present.sort_unstable_by_key(|&kind| lines[kind].number);
        present.dedup();
        for placement in &mut placements {
            placement.kind = present.partition_point(|&kind| lines[kind].number < lines[placement.kind].number);
        }
        let kinds = present.iter().map(|&kind| lines[kind].kind()).collect();
        Ok(PlannedTable {
            layout: Layout::check_kinds(kinds, &self.site.table, &self.site.keep_out, placements)?,
            repeat,
        })
    }
}
