//! The JSON of `export` and of `fill`.

use schemars::JsonSchema;
use serde::Serialize;

use super::plan::{LayoutJson, Remarks};
use super::tape::NestingTapeJson;
use super::values::{FieldsJson, JSON_SCHEMA, PartJson, SourceJson, TableJson, VERSION, to_line};
use crate::ReworkedItem;
use crate::export::plan_report::ItemOrigin;
use crate::export::rework_report::ReworkReport;

/// A layout DXF that was exported again, or filled.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Rework")]
pub(super) struct ReworkJson<'a> {
    schema: u32,
    input: &'a str,
    version: &'static str,
    source: LayoutSourceJson<'a>,
    table: TableJson,
    #[serde(flatten)]
    layout: LayoutJson,
    /// Only with a layup.
    #[serde(skip_serializing_if = "Option::is_none")]
    tape: Option<NestingTapeJson>,
    /// The parts that the file had. They are the first of `placements`.
    kept: usize,
    /// The parts that were added to the table.
    added: usize,
    /// The parts that were asked for, and are not made.
    left_over: usize,
    /// Those that the file records, and then those that a fill was given.
    items: Vec<ReworkedItemJson<'a>>,
    /// Only for a fill.
    #[serde(flatten)]
    search: Option<SearchJson>,
    #[serde(flatten)]
    remarks: Remarks,
}

/// The layout DXF that was read.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "LayoutSource")]
struct LayoutSourceJson<'a> {
    sha256: &'a str,
    format: u32,
}

#[derive(Serialize, JsonSchema)]
struct SearchJson {
    strategy: &'static str,
    effort: &'static str,
    seed: u64,
    /// Whether the search was ended from outside, so that another run may give another layout.
    stopped_early: bool,
}

/// One kind of part that is on the table, or was meant for it.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ReworkedItem")]
struct ReworkedItemJson<'a> {
    /// From 0, as in `placements`. An item of a plan keeps the number that it had there.
    item: usize,
    /// Null for the only part of a layout that is of no order.
    name: Option<&'a str>,
    /// How many lie on the table.
    count: usize,
    /// How many of those were added.
    added: usize,
    /// On all tables that are laid like this.
    made: usize,
    /// How many a fill was to make. It is null for as many as fit.
    quantity: Option<usize>,
    /// How many of that quantity are not made.
    left_over: usize,
    layup: Option<String>,
    part: PartJson<'a>,
    /// Null unless a fill was given this item.
    drawing: Option<&'a str>,
    source: Option<SourceJson<'a>>,
    fields: FieldsJson,
}

impl ReworkReport<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let rework = self.rework;
        let search = rework.search.as_ref().map(|options| SearchJson {
            strategy: options.strategy.name(),
            effort: options.effort.name(),
            seed: options.seed,
            stopped_early: rework.stopped_early,
        });
        to_line(&ReworkJson {
            schema: JSON_SCHEMA,
            input: self.input,
            version: VERSION,
            source: LayoutSourceJson { sha256: &rework.sha256, format: rework.format },
            table: TableJson::new(self.layout.table()),
            layout: LayoutJson::new(self.layout, self.repeat, None, self.machine_time, self.outputs.clone()),
            tape: self.tape.map(|totals| NestingTapeJson::new(totals, self.layout, self.repeated_tape())),
            kept: rework.kept(),
            added: rework.added(),
            left_over: rework.left_over(),
            items: rework.items.iter().map(|item| self.item_json(item)).collect(),
            search,
            remarks: Remarks::new(self.notices()),
        })
    }

    fn item_json<'a>(&'a self, item: &'a ReworkedItem) -> ReworkedItemJson<'a> {
        let origin = self.origin_of(item);
        let count = item.kept + item.added;
        ReworkedItemJson {
            item: item.item,
            name: item.name.as_deref(),
            count,
            added: item.added,
            made: count * self.repeat,
            quantity: item.quantity,
            left_over: item.left_over,
            layup: item.layup.as_ref().map(ToString::to_string),
            part: PartJson::new(&item.preform, origin.and_then(ItemOrigin::info)),
            drawing: origin.map(|origin| origin.name),
            source: origin.map(|origin| SourceJson::new(origin.drawing)),
            fields: FieldsJson::of(origin),
        }
    }
}
