//! Each kind nested on its own. That gives the pool its first layouts, and a plan its promise of no more tables.

use std::cmp::Reverse;

use super::context::{OrderLine, PlanContext};
use super::outcome::PlannedTable;
use crate::{Effort, Error, Layout, Nesting};

pub(super) struct Apart<'m, 'a> {
    context: &'m PlanContext<'a>,
    lines: &'m [&'m OrderLine<'a>],
    /// By kind: the last that was asked for.
    nestings: Vec<Option<Nesting>>,
}

impl<'m, 'a> Apart<'m, 'a> {
    pub fn new(context: &'m PlanContext<'a>, lines: &'m [&'m OrderLine<'a>]) -> Self {
        Self { context, lines, nestings: vec![None; lines.len()] }
    }

    /// A full table of `kind`.
    pub fn nesting(&mut self, kind: usize, effort: Effort) -> Result<&Nesting, Error> {
        let nesting = match self.nestings[kind].take().filter(|known| known.options().effort == effort) {
            Some(known) => known,
            None => self.context.nest(self.lines[kind], effort)?,
        };
        Ok(self.nestings[kind].insert(nesting))
    }

    /// Each kind that has been nested at this effort, with its full table.
    pub fn nested_at(&self, effort: Effort) -> impl Iterator<Item = (u16, &Layout)> {
        let nestings = (0..).zip(&self.nestings).filter_map(|(kind, nesting)| Some((kind, nesting.as_ref()?)));
        nestings
            .filter(move |(_, nesting)| nesting.options().effort == effort)
            .map(|(kind, nesting)| (kind, nesting.layout()))
    }

    /// Every kind on tables of its own, at the plan's effort.
    pub fn tables(&mut self) -> Result<Vec<PlannedTable>, Error> {
        let Self { context, lines, .. } = *self;
        let mut tables = Vec::new();
        let mut parts_placed = 0;
        for (kind, line) in lines.iter().enumerate() {
            context.report(parts_placed, kind as f64 / lines.len() as f64);
            tables.extend(context.apart(line, self.nesting(kind, context.options.effort)?, line.quantity)?);
            parts_placed += line.quantity;
        }
        Ok(tables)
    }

    /// Whether nesting apart at `effort` takes fewer than so many tables.
    ///
    /// One nesting can take as long as the whole plan. So each kind counts with its upper bound
    /// until it is nested, and they are nested only for as long as the answer is open.
    pub fn takes_fewer_than(&mut self, tables: usize, effort: Effort) -> Result<bool, Error> {
        let mut fewest = self.tables_by_bounds();
        let gain = |kind: usize| self.likely_tables(kind) - self.lines[kind].tables_by_bound();
        let mut kinds: Vec<usize> = (0..self.lines.len()).collect();
        kinds.sort_by_key(|&kind| Reverse(gain(kind)));
        for kind in kinds {
            if fewest >= tables {
                break;
            }
            let line = self.lines[kind];
            let each = self.nesting(kind, effort)?.layout().count();
            fewest += line.quantity.div_ceil(each) - line.tables_by_bound();
        }
        Ok(fewest < tables)
    }

    /// Nesting apart takes no fewer, at any effort.
    pub fn tables_by_bounds(&self) -> usize {
        self.lines.iter().map(|line| line.tables_by_bound()).sum()
    }

    fn likely_tables(&self, kind: usize) -> usize {
        /// Of the upper bound, for a kind that has not been nested.
        const USUAL_SHARE: f64 = 0.8;
        let line = self.lines[kind];
        let guess = (line.single.upper_bound as f64 * USUAL_SHARE).ceil() as usize;
        line.quantity.div_ceil(self.nestings[kind].as_ref().map_or(guess, |nesting| nesting.layout().count()))
    }
}
