//! From one full table of a part to the tables for some quantities of it.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;

use rayon::prelude::*;

use super::tables::{LaidTable, TableLayer};
use crate::model::LikeTables;
use crate::nest::on_threads;
use crate::{Error, Layup, Nesting, Order};

/// The tables for one quantity: the main one, and perhaps a part-filled last one.
pub(super) struct Division {
    /// `None` for one full table.
    pub order: Option<Order>,
    /// One for each of `tables`.
    pub nestings: Vec<Nesting>,
    pub tables: Vec<LaidTable>,
}

/// Some of the parts of a full table, or all of them, laid once.
struct Filling {
    nesting: Nesting,
    table: LaidTable,
}

/// The fillings of the table that some quantities need. Each is laid once, however many quantities share it.
pub(super) struct Divider<'a> {
    full: &'a Nesting,
    /// By their number of parts.
    fillings: BTreeMap<usize, Filling>,
}

impl<'a> Divider<'a> {
    /// A quantity of `None` stands for one full table.
    pub fn new(
        full: &'a Nesting,
        quantities: &[Option<NonZeroUsize>],
        layup: Option<&Layup>,
        layer: &TableLayer<'_>,
    ) -> Result<Self, Error> {
        let like_tables = quantities.iter().flat_map(|&quantity| like_tables(full, quantity));
        let counts: BTreeSet<usize> = like_tables.map(|tables| tables.parts).collect();
        let fill = |&count: &usize| {
            let nesting = full.reduced_to(count)?;
            let table = layer.lay(nesting.layout(), 1, layup.map(|layup| vec![layup.clone()]))?;
            Ok(Filling { nesting, table })
        };
        let outcomes: Vec<Result<Filling, Error>> =
            on_threads(full.options(), || Ok(counts.par_iter().map(fill).collect()))?;
        let mut fillings = BTreeMap::new();
        // Of several refusals, that of the fullest table is given, whichever thread came first.
        for (count, outcome) in counts.into_iter().zip(outcomes).rev() {
            fillings.insert(count, outcome?);
        }
        Ok(Self { full, fillings })
    }

    /// For one of the quantities that it was made for.
    pub fn divide(&self, quantity: Option<NonZeroUsize>) -> Division {
        let order = quantity.map(|quantity| self.full.order_of(quantity));
        let mut division = Division { order, nestings: Vec::new(), tables: Vec::new() };
        for LikeTables { parts, repeat } in like_tables(self.full, quantity) {
            let filling = &self.fillings[&parts];
            division.nestings.push(filling.nesting.clone());
            division.tables.push(filling.table.repeated(repeat));
        }
        division
    }
}

fn like_tables(full: &Nesting, quantity: Option<NonZeroUsize>) -> Vec<LikeTables> {
    match quantity {
        Some(quantity) => full.order_of(quantity).like_tables().collect(),
        None => vec![LikeTables { parts: full.layout().count(), repeat: 1 }],
    }
}
