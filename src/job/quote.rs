//! What a quote gives.

use super::items::{Items, Origin};
use super::laid_part::{alone_in_the_middle, no_layup_to_lay, which_part};
use super::settings::Settings;
use crate::export::{QuoteReport, QuotedItem, laid_part_svg};
use crate::model::Remedy;
use crate::price::Price;
use crate::{Error, ErrorKind, Item, Notice, TapePlan};

/// The prices of some quantities of a part, a kit or an order, and what they rest on.
#[derive(Clone, Debug)]
pub struct Quote {
    pub(super) subject: Subject,
    /// Without a quantity or sets, and with the rates and the areas to keep out of read.
    pub(super) settings: Settings,
    pub(super) currency: String,
    pub(super) rates_sha256: String,
    pub(super) prices: Vec<Price>,
    pub(super) notices: Vec<Notice>,
    pub(super) stopped_early: bool,
    pub(super) is_from_cache: bool,
}

/// What is quoted.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    /// The name of the drawing or the order.
    pub input: String,
    pub sha256: String,
    /// A single part, or one set.
    pub items: Items,
    pub counts_sets: bool,
}

impl Quote {
    /// The name of the drawing or the order.
    pub fn input(&self) -> &str {
        &self.subject.input
    }

    /// Whether its quantities are sets of an order or a kit, and not single parts.
    pub fn counts_sets(&self) -> bool {
        self.subject.counts_sets
    }

    /// What is priced. Their quantities are those of one set.
    pub fn items(&self) -> &[Item] {
        &self.subject.items.items
    }

    /// Where each of [`Self::items`] comes from.
    pub fn origins(&self) -> &[Origin] {
        &self.subject.items.origins
    }

    /// The code of the currency of all amounts, such as `EUR`.
    pub fn currency(&self) -> &str {
        &self.currency
    }

    /// One for each quantity, in their order.
    pub fn prices(&self) -> &[Price] {
        &self.prices
    }

    /// Every note and doubt. A price with a doubt may be that of another part than the customer meant.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Whether the search was taken from a [`Cache`](crate::job::Cache).
    pub fn is_from_cache(&self) -> bool {
        self.is_from_cache
    }

    /// One JSON object on one line, for a customer: it has the prices, and nothing of the shop's costs.
    pub fn to_json(&self) -> String {
        self.report(false).to_json()
    }

    /// The same for the shop, with the `cost` of each quantity.
    pub fn to_json_with_cost(&self) -> String {
        self.report(true).to_json()
    }

    /// One of [`Self::items`] as it will look from above. It shows no price, cost or time.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] if there is no such item, or it has no layup.
    pub fn laid_part_svg(&self, item_index: usize) -> Result<String, Error> {
        let count = self.items().len();
        let Some(item) = self.items().get(item_index) else {
            let remedy = Remedy::new(format!("Choose an item from 1 to {count}.")).by(&["item"]);
            let cause = format!("there is no item {}", item_index.saturating_add(1));
            return Err(Error::new(ErrorKind::InvalidSetting, cause, remedy));
        };
        let layup = item.layup.as_ref().ok_or_else(no_layup_to_lay)?;
        let layout = alone_in_the_middle(&item.preform, &self.settings)?;
        let tape = TapePlan::mixed(&layout, std::slice::from_ref(layup), &self.settings.tape)?;
        if self.counts_sets() {
            let which = format!("item {} of {count}", item_index + 1);
            return Ok(laid_part_svg(&item.name, Some(&which), &layout, &tape));
        }
        let origin = &self.origins()[item_index];
        Ok(laid_part_svg(self.input(), which_part(&origin.drawing, origin.part_number).as_deref(), &layout, &tape))
    }

    fn report(&self, shows_cost: bool) -> QuoteReport<'_> {
        let origins = self.origins().iter().map(Origin::for_report);
        QuoteReport {
            input: self.input(),
            input_sha256: &self.subject.sha256,
            counts_sets: self.counts_sets(),
            items: self.items().iter().zip(origins).map(|(item, origin)| QuotedItem { item, origin }).collect(),
            settings: self.settings.record_as_file(&self.subject.items.own_settings),
            keep_out: &self.settings.search.keep_out,
            rates_sha256: &self.rates_sha256,
            currency: &self.currency,
            prices: &self.prices,
            shows_cost,
            stopped_early: self.stopped_early,
            notices: &self.notices,
        }
    }
}
