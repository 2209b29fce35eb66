//! A quantity of one part, divided into tables.

use std::num::NonZeroUsize;

use crate::Layout;

/// How an order for many parts divides into tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    quantity: usize,
    per_table: usize,
}

impl Order {
    /// An order for `quantity` parts, made on tables like `full`.
    pub fn new(quantity: NonZeroUsize, full: &Layout) -> Self {
        Self { quantity: quantity.get(), per_table: full.count() }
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
