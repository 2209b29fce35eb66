//! What is reported of a quote.

use super::plan_report::ItemOrigin;
use crate::price::Price;
use crate::{Item, KeepOut, Notice};

/// A quote with all that it rests on, to be rendered as JSON.
pub(crate) struct QuoteReport<'a> {
    pub input: &'a str,
    pub input_sha256: &'a str,
    pub counts_sets: bool,
    pub items: Vec<QuotedItem<'a>>,
    /// As the text of a `preform.toml`.
    pub settings: String,
    pub keep_out: &'a KeepOut,
    pub rates_sha256: &'a str,
    pub currency: &'a str,
    pub prices: &'a [Price],
    pub shows_cost: bool,
    pub stopped_early: bool,
    pub notices: &'a [Notice],
}

pub(crate) struct QuotedItem<'a> {
    pub item: &'a Item,
    pub origin: ItemOrigin<'a>,
}
