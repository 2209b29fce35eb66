//! What is ordered.

use std::num::NonZeroUsize;
use std::sync::Arc;

use crate::nest::{self, Site};
use crate::{Error, ErrorKind, KeepOut, Layup, Preform, Table};

/// One line of an order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// What the DXF and the report call it.
    pub name: String,
    /// Its shape. For a mirrored part, give [`Preform::mirrored`].
    pub preform: Arc<Preform>,
    /// How many one set needs.
    pub quantity: usize,
    /// How many one set may have, if that is more than it needs. Such extras fill tables that are laid anyway, and never
    /// add one. Earlier items get theirs first. Default: none.
    pub up_to: Option<usize>,
    /// Items share a table only if this is the same, unless
    /// [`NestOptions::mix_layups`](crate::NestOptions::mix_layups) is set. Default: none.
    pub layup: Option<Layup>,
}

impl Item {
    /// The most items in a plan.
    pub const MOST: usize = 2000;

    /// The most parts of one item, all sets together.
    pub const MOST_PARTS: usize = 100_000_000;

    /// An item without a layup.
    pub fn new(name: impl Into<String>, preform: impl Into<Arc<Preform>>, quantity: usize) -> Self {
        Self { name: name.into(), preform: preform.into(), quantity, up_to: None, layup: None }
    }

    /// The refusal of items whose quantities are all 0.
    pub(crate) fn none_ordered() -> Error {
        Error::new(ErrorKind::InvalidSetting, "nothing is ordered", "Give an item with a quantity of 1 or more.")
    }

    /// Of all sets together.
    pub(crate) fn most_extras(&self, sets: usize) -> usize {
        self.up_to.unwrap_or(0).saturating_sub(self.quantity).saturating_mul(sets)
    }

    /// Whether it may go onto a table whose parts have these layups. Nobody knows the plies of a part without a layup,
    /// so that never mixes.
    pub(crate) fn may_join<'a>(&self, mut layups: impl Iterator<Item = Option<&'a Layup>>, mix_layups: bool) -> bool {
        let own = self.layup.as_ref();
        layups.any(|layup| layup == own || (mix_layups && layup.is_some() && own.is_some()))
    }

    /// Checks, without a search, that the part can be nested on `table`.
    ///
    /// # Errors
    /// As [`crate::nest()`].
    pub fn require_fit(&self, table: &Table) -> Result<(), Error> {
        self.require_fit_on(&Site::new(table, &KeepOut::default())?)
    }

    pub(crate) fn require_fit_on(&self, site: &Site) -> Result<(), Error> {
        nest::single_part(&self.preform, site).map(drop)
    }
}

/// How many times the items' quantities are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sets {
    /// This many.
    Count(NonZeroUsize),
    /// As many complete sets as fit on one table.
    Max,
}

impl Default for Sets {
    fn default() -> Self {
        Self::Count(NonZeroUsize::MIN)
    }
}
