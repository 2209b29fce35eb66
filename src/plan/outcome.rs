use super::item::Item;
use crate::{Layout, Layup, NestOptions, Table};

/// A layout, and how often it is laid.
#[derive(Clone, Debug)]
pub struct PlannedTable {
    pub(super) layout: Layout,
    pub(super) repeat: usize,
}

impl PlannedTable {
    /// Its kinds say which items they are.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// How many tables are laid like this; at least 1.
    pub fn repeat(&self) -> usize {
        self.repeat
    }
}

/// Tables that together hold exactly what was ordered, and the extras that [`Item::up_to`] allows.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) items: Vec<Item>,
    pub(super) sets: usize,
    pub(super) layouts: Vec<PlannedTable>,
    pub(super) lower_bound: usize,
    pub(super) table: Table,
    pub(super) options: NestOptions,
    pub(super) stopped_early: bool,
    /// Whether there were too many kinds to mix them all.
    pub(crate) is_batched: bool,
}

impl Plan {
    /// As they were given.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// How many times each item's quantity is made.
    pub fn sets(&self) -> usize {
        self.sets
    }

    /// The distinct tables, layup by layup, and then those with mixed layups. One that is part-filled has its parts
    /// near the centre.
    pub fn layouts(&self) -> &[PlannedTable] {
        &self.layouts
    }

    /// That of all parts on one of [`Self::layouts`]; `None` if they have none, or [different ones](Self::layups_of).
    pub fn layup_of(&self, table: usize) -> Option<&Layup> {
        let mut layups = self.layouts.get(table)?.layout.kinds().iter().map(|kind| &self.items[kind.item].layup);
        let first = layups.next()?;
        first.as_ref().filter(|_| layups.all(|layup| layup == first))
    }

    /// That of each kind on one of [`Self::layouts`], for [`TapePlan::mixed`](crate::TapePlan::mixed); `None` if they
    /// have none.
    pub fn layups_of(&self, table: usize) -> Option<Vec<Layup>> {
        self.layouts.get(table)?.layout.kinds().iter().map(|kind| self.items[kind.item].layup.clone()).collect()
    }

    /// How many parts of each of [`Self::items`] the tables hold, with their repeats and their extras.
    pub fn made(&self) -> Vec<usize> {
        let mut made = vec![0; self.items.len()];
        for PlannedTable { layout, repeat } in &self.layouts {
            for (kind, count) in layout.kinds().iter().zip(layout.counts()) {
                made[kind.item] += count * repeat;
            }
        }
        made
    }

    /// The number of tables to lay, repeats included.
    pub fn tables(&self) -> usize {
        self.layouts.iter().map(PlannedTable::repeat).sum()
    }

    /// A number of tables that no plan can undercut, by area. The best possible one is often above it.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The table and its rules.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The options that it was found with.
    pub fn options(&self) -> &NestOptions {
        &self.options
    }

    /// Whether the time limit or the observer cut the search short, so that it may not repeat.
    pub fn stopped_early(&self) -> bool {
        self.stopped_early
    }
}
