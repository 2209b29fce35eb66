//! A quantity of one part, divided into tables.

use std::num::NonZeroUsize;

use crate::Layout;

/// How an order for many parts divides into tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    quantity: usize,
    per_table: usize,
}

/// Tables that each hold the same number of parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LikeTables {
    /// On each of them.
    pub parts: usize,
    pub repeat: usize,
}

impl Order {
    /// An order for `quantity` parts, made on tables like `full`.
    pub fn new(quantity: NonZeroUsize, full: &Layout) -> Self {
        Self { quantity: quantity.get(), per_table: full.count() }
    }

    /// The same parts on the same number of tables, with `per_table` on each, if that comes out even.
    pub(crate) fn evenly(&self, per_table: usize) -> Option<Self> {
        let even = Self { per_table, ..*self };
        (even.remainder() == 0 && even.tables() == self.tables() && self.tables() > 1).then_some(even)
    }

    /// The full tables, and then the part-filled last one. Either may be missing.
    pub(crate) fn like_tables(&self) -> impl Iterator<Item = LikeTables> + use<> {
        let full = LikeTables { parts: self.per_table, repeat: self.full_tables() };
        let last = LikeTables { parts: self.remainder(), repeat: 1 };
        [full, last].into_iter().filter(|tables| tables.parts > 0 && tables.repeat > 0)
    }

    /// The number of parts ordered.
    pub fn quantity(&self) -> usize {
        self.quantity
    }

    /// The number of parts on a full table.
    pub fn parts_per_table(&self) -> usize {
        self.per_table
    }

    /// The number of tables, a part-filled last one included.
    pub fn tables(&self) -> usize {
        self.quantity.div_ceil(self.per_table)
    }

    /// The number of full tables.
    pub fn full_tables(&self) -> usize {
        self.quantity / self.per_table
    }

    /// The number of parts on a part-filled last table; 0 if there is none.
    pub fn remainder(&self) -> usize {
        self.quantity % self.per_table
    }
}
