//! Each kind nested on its own. That gives the pool its first layouts, and a plan its promise of no more tables.

use super::outcome::PlannedTable;
use super::workshop::{Line, Workshop};
use crate::{Effort, Error, Nesting};

pub(super) struct Apart<'m, 'a> {
    workshop: &'m Workshop<'a>,
    lines: &'m [&'m Line<'a>],
    /// By kind: the last that was asked for.
    nestings: Vec<Option<Nesting>>,
}

impl<'m, 'a> Apart<'m, 'a> {
    pub fn new(workshop: &'m Workshop<'a>, lines: &'m [&'m Line<'a>]) -> Self {
        Self { workshop, lines, nestings: vec![None; lines.len()] }
    }

    /// A full table of `kind`.
    pub fn nesting(&mut self, kind: usize, effort: Effort) -> Result<&Nesting, Error> {
        let nesting = match self.nestings[kind].take().filter(|known| known.options().effort == effort) {
            Some(known) => known,
            None => self.workshop.nest(self.lines[kind], effort)?,
        };
        Ok(self.nestings[kind].insert(nesting))
    }

    /// Every kind on tables of its own, at the plan's effort.
    pub fn tables(&mut self) -> Result<Vec<PlannedTable>, Error> {
        let Self { workshop, lines, .. } = *self;
        let mut tables = Vec::new();
        let mut parts_placed = 0;
        for (kind, line) in lines.iter().enumerate() {
            workshop.report(parts_placed, kind as f64 / lines.len() as f64);
            tables.extend(workshop.apart(line, self.nesting(kind, workshop.options.effort)?, line.quantity)?);
            parts_placed += line.quantity;
        }
        Ok(tables)
    }

    /// Whether nesting apart takes fewer than so many tables.
    ///
    /// A nesting at the plan's effort can take as long as the whole plan. So each kind counts with its upper bound
    /// until it is nested, and they are nested only for as long as the answer is open.
    pub fn takes_fewer_than(&mut self, tables: usize) -> Result<bool, Error> {
        let at_least = |line: &Line<'_>| line.quantity.div_ceil(line.single.upper_bound);
        let mut fewest: usize = self.lines.iter().map(|line| at_least(line)).sum();
        let mut kinds: Vec<usize> = (0..self.lines.len()).collect();
        kinds.sort_by_key(|&kind| std::cmp::Reverse(self.likely_tables(kind) - at_least(self.lines[kind])));
        for kind in kinds {
            if fewest >= tables {
                break;
            }
            let line = self.lines[kind];
            let each = self.nesting(kind, self.workshop.options.effort)?.layout().count();
            fewest += line.quantity.div_ceil(each) - at_least(line);
        }
        Ok(fewest < tables)
    }

    fn likely_tables(&self, kind: usize) -> usize {
        /// Of the upper bound, for a kind that has not been nested.
        const USUAL_SHARE: f64 = 0.8;
        let line = self.lines[kind];
        let guess = (line.single.upper_bound as f64 * USUAL_SHARE).ceil() as usize;
        line.quantity.div_ceil(self.nestings[kind].as_ref().map_or(guess, |nesting| nesting.layout().count()))
    }
}
