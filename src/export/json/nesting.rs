//! The JSON of `nest`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::tape::NestingTapeJson;
use super::values::{
    JSON_SCHEMA, KeepOutJson, NoticeJson, Number, PartJson, PlacementJson, SourceJson, TableJson, VERSION, to_line,
};
use crate::Order;
use crate::export::outputs::Outputs;
use crate::export::report::Report;
use crate::price::MachineTime;

/// A table of one kind of part.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Nesting")]
pub(super) struct NestingJson<'a> {
    schema: u32,
    input: &'a str,
    /// The parts in this layout.
    count: usize,
    /// No layout holds more parts. The optimum is usually well below it.
    upper_bound: usize,
    strategy: &'static str,
    effort: &'static str,
    seed: u64,
    /// Whether the search was ended from outside, so that another run may give another layout.
    stopped_early: bool,
    version: &'static str,
    source: SourceJson<'a>,
    table: TableJson,
    part_number: usize,
    part: PartJson<'a>,
    placements: Vec<PlacementJson>,
    /// The net area of the parts over that of the whole table.
    utilisation: Number,
    /// Null for a single part.
    min_gap_mm: Option<Number>,
    min_edge_mm: Number,
    /// Only if the table has such areas.
    #[serde(skip_serializing_if = "Option::is_none")]
    keep_out: Option<KeepOutJson>,
    /// Null without a quantity.
    order: Option<OrderJson>,
    /// The messages of the notices about all parts of the drawing.
    warnings: Vec<String>,
    notices: Vec<NoticeJson>,
    /// The paths of the files that were written.
    #[schemars(with = "BTreeMap<String, String>")]
    outputs: &'a Outputs,
    /// Only with a layup.
    #[serde(skip_serializing_if = "Option::is_none")]
    tape: Option<NestingTapeJson>,
    /// Only with rates: for this table, laid once.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_seconds: Option<Number>,
}

/// How a quantity divides into tables.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Order")]
struct OrderJson {
    quantity: usize,
    tables: usize,
    full_tables: usize,
    parts_per_table: usize,
    /// The parts on a part-filled last table.
    remainder: usize,
    /// Only with rates: for all tables.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_seconds: Option<Number>,
}

impl OrderJson {
    fn new(order: Order, machine_time: Option<MachineTime>) -> Self {
        Self {
            quantity: order.quantity(),
            tables: order.tables(),
            full_tables: order.full_tables(),
            parts_per_table: order.parts_per_table(),
            remainder: order.remainder(),
            machine_seconds: machine_time.map(Number::seconds),
        }
    }
}

impl Report<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let layout = self.nesting.layout();
        let options = self.nesting.options();
        let tape = self.tape.map(|totals| NestingTapeJson::new(totals, layout, self.order_tape));
        to_line(&NestingJson {
            schema: JSON_SCHEMA,
            input: self.input,
            count: layout.count(),
            upper_bound: self.nesting.upper_bound(),
            strategy: options.strategy.name(),
            effort: options.effort.name(),
            seed: options.seed,
            stopped_early: self.nesting.stopped_early(),
            version: VERSION,
            source: SourceJson::new(self.drawing),
            table: TableJson::new(layout.table()),
            part_number: self.part_number,
            part: PartJson::new(layout.preform(), self.drawing.info_of(self.part_number)),
            placements: layout.placements().iter().map(|placement| PlacementJson::new(placement, None)).collect(),
            utilisation: Number::precise(layout.utilisation()),
            min_gap_mm: layout.min_gap_mm().map(Number::measured),
            min_edge_mm: Number::measured(layout.min_edge_mm()),
            keep_out: KeepOutJson::of(layout),
            order: self.order.map(|order| OrderJson::new(order, self.order_machine_time)),
            warnings: self.warnings(),
            notices: NoticeJson::list(self.notices()),
            outputs: &self.outputs,
            tape,
            machine_seconds: self.machine_time.map(Number::seconds),
        })
    }
}
