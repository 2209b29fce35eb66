//! The JSON of `quote`.

use schemars::JsonSchema;
use serde::Serialize;

use super::values::{
    FieldsJson, JSON_SCHEMA, KeepOutDrawingJson, NoticeJson, Number, PartJson, SourceJson, VERSION, to_line,
};
use crate::export::quote_report::{QuoteReport, QuotedItem};
use crate::model::checksum;
use crate::price::{Cost, ItemPrice, Money, Price};

/// The prices of some quantities, and what they rest on.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Quote")]
pub(super) struct QuoteJson<'a> {
    schema: u32,
    input: &'a str,
    /// The code of the currency of all amounts, such as `EUR`.
    currency: &'a str,
    /// What a quantity counts: single parts, or sets of an order or a kit.
    #[schemars(extend("enum" = ["parts", "sets"]))]
    quantities_are: &'static str,
    /// One for each quantity, in their order.
    quotes: Vec<PriceJson<'a>>,
    /// Show each doubt with the price.
    notices: Vec<NoticeJson>,
    /// Whether a search was ended from outside, so that production may not find the same tables.
    stopped_early: bool,
    version: &'static str,
    basis: BasisJson<'a>,
}

/// An amount, as a decimal with all of its currency's digits.
#[derive(Serialize, JsonSchema)]
#[schemars(inline, description = "", extend("pattern" = "^[0-9]+(\\.[0-9]+)?$"))]
struct Amount(String);

impl From<Money> for Amount {
    fn from(money: Money) -> Self {
        Self(money.to_string())
    }
}

/// The price of one quantity.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Price")]
struct PriceJson<'a> {
    quantity: usize,
    /// The tables to lay, repeats included.
    tables: usize,
    /// How many of them are distinct.
    layouts: usize,
    /// Null if some part has no layup.
    tape_m: Option<Number>,
    machine_seconds: Number,
    /// The greatest quantity that those tables could take; null for several kinds of part.
    same_tables_hold: Option<usize>,
    /// From the server only if it was started with `--show-cost`.
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<CostJson>,
    items: Vec<ItemPriceJson<'a>>,
    /// Of one part, or of one set.
    unit_price: Amount,
    /// Exactly the sum of the items' unit prices times their quantities.
    total_price: Amount,
}

impl<'a> PriceJson<'a> {
    fn new(price: &'a Price, shows_cost: bool) -> Self {
        Self {
            quantity: price.quantity,
            tables: price.tables,
            layouts: price.layouts,
            tape_m: price.tape_m.map(Number::precise),
            machine_seconds: Number::seconds(price.machine_time),
            same_tables_hold: price.same_tables_hold,
            cost: shows_cost.then(|| CostJson::new(price.cost)),
            items: price.items.iter().enumerate().map(|(index, item)| ItemPriceJson::new(index, item)).collect(),
            unit_price: price.unit_price.into(),
            total_price: price.total_price.into(),
        }
    }
}

/// What the work costs the shop, before the markup.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Cost")]
struct CostJson {
    /// For the order, and for each distinct layout.
    setup: Amount,
    machine: Amount,
    tape: Amount,
    parts: Amount,
}

impl CostJson {
    fn new(cost: Cost) -> Self {
        Self {
            setup: cost.setup.into(),
            machine: cost.machine.into(),
            tape: cost.tape.into(),
            parts: cost.parts.into(),
        }
    }
}

/// One line of a price.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ItemPrice")]
struct ItemPriceJson<'a> {
    /// From 0.
    item: usize,
    name: &'a str,
    /// Its parts, in all sets together.
    quantity: usize,
    unit_price: Amount,
    total_price: Amount,
}

impl<'a> ItemPriceJson<'a> {
    fn new(index: usize, item: &'a ItemPrice) -> Self {
        Self {
            item: index,
            name: &item.name,
            quantity: item.quantity,
            unit_price: item.unit_price.into(),
            total_price: item.total_price.into(),
        }
    }
}

/// What the prices rest on.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Basis")]
struct BasisJson<'a> {
    /// Of the drawing's or the order's file.
    input_sha256: &'a str,
    /// Of the text in `settings`.
    settings_sha256: String,
    /// Of the rates file.
    rates_sha256: &'a str,
    /// Every setting that decides the tables and their tape, as the text of a `preform.toml`.
    settings: &'a str,
    /// The drawings of the table's areas to keep out of, if it has any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    keep_out: Vec<KeepOutDrawingJson>,
    items: Vec<QuotedItemJson<'a>>,
}

/// One kind of part, as it was read.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "QuotedItem")]
struct QuotedItemJson<'a> {
    /// From 0.
    item: usize,
    name: &'a str,
    drawing: &'a str,
    per_set: usize,
    mirrored: bool,
    layup: Option<String>,
    part: PartJson<'a>,
    source: SourceJson<'a>,
    fields: FieldsJson,
}

impl<'a> QuotedItemJson<'a> {
    fn new(index: usize, QuotedItem { item, origin }: &'a QuotedItem<'a>) -> Self {
        Self {
            item: index,
            name: &item.name,
            drawing: origin.name,
            per_set: item.quantity,
            mirrored: origin.is_mirrored,
            layup: item.layup.as_ref().map(ToString::to_string),
            part: PartJson::new(&item.preform, origin.info()),
            source: SourceJson::new(origin.drawing),
            fields: FieldsJson::of(Some(origin)),
        }
    }
}

impl QuoteReport<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let basis = BasisJson {
            input_sha256: self.input_sha256,
            settings_sha256: checksum::sha256(self.settings.as_bytes()),
            rates_sha256: self.rates_sha256,
            settings: &self.settings,
            keep_out: KeepOutDrawingJson::list(self.keep_out),
            items: self.items.iter().enumerate().map(|(index, item)| QuotedItemJson::new(index, item)).collect(),
        };
        to_line(&QuoteJson {
            schema: JSON_SCHEMA,
            input: self.input,
            currency: self.currency,
            quantities_are: if self.counts_sets { "sets" } else { "parts" },
            quotes: self.prices.iter().map(|price| PriceJson::new(price, self.shows_cost)).collect(),
            notices: NoticeJson::list(self.notices.to_vec()),
            stopped_early: self.stopped_early,
            version: VERSION,
            basis,
        })
    }
}
