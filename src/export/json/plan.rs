//! The JSON of `plan`, and of each of its tables.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::tape::{TableTapeJson, TapeUseJson};
use super::values::{
    FieldsJson, JSON_SCHEMA, KeepOutJson, NoticeJson, Number, PartJson, PlacementJson, SourceJson, TableJson, VERSION,
    to_line,
};
use crate::export::outputs::Outputs;
use crate::export::plan_report::{ItemOrigin, PlanReport};
use crate::price::MachineTime;
use crate::tape::TapeTotals;
use crate::{Layout, Notice, Placement};

/// The tables that together hold an order.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Plan")]
pub(super) struct PlanJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    /// How many times each item's `per_set` is made.
    sets: usize,
    /// The tables to lay, repeats included.
    tables: usize,
    /// No plan takes fewer tables. The optimum is often above it.
    lower_bound: usize,
    /// What the planner took one more distinct layout to be worth, in tables.
    layout_cost: f64,
    items: Vec<ItemJson<'a>>,
    layouts: Vec<LayoutJson>,
    /// The paths of the files that were written.
    #[schemars(with = "BTreeMap<String, String>")]
    outputs: Outputs,
    /// Of all tables that have a layup, if any has.
    #[serde(skip_serializing_if = "Option::is_none")]
    tape: Option<TapeUseJson>,
    /// Only with rates: for all tables, repeats included.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_seconds: Option<Number>,
    #[serde(flatten)]
    remarks: Remarks,
}

/// One layout of a plan, with the items on it.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "PlannedTable")]
pub(super) struct PlannedTableJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(flatten)]
    layout: LayoutJson,
    /// From 1.
    table_number: usize,
    distinct_tables: usize,
    items: Vec<ItemJson<'a>>,
    #[serde(flatten)]
    remarks: Remarks,
}

#[derive(Serialize, JsonSchema)]
struct Head<'a> {
    schema: u32,
    input: &'a str,
    strategy: &'static str,
    effort: &'static str,
    seed: u64,
    /// Whether the search was ended from outside, so that another run may give another plan.
    stopped_early: bool,
    version: &'static str,
    table: TableJson,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Remarks {
    /// The message of each notice.
    warnings: Vec<String>,
    notices: Vec<NoticeJson>,
}

impl Remarks {
    pub fn new(notices: Vec<Notice>) -> Self {
        let warnings = notices.iter().map(|notice| notice.message.clone()).collect();
        Self { warnings, notices: NoticeJson::list(notices) }
    }
}

/// One kind of part that is ordered.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Item")]
struct ItemJson<'a> {
    /// From 0.
    item: usize,
    name: &'a str,
    drawing: Option<&'a str>,
    /// Of all sets together.
    quantity: usize,
    per_set: usize,
    /// The most that may be made, of all sets together. It is null if no extras are allowed.
    up_to: Option<usize>,
    /// What all tables hold: the quantity, and the extras.
    made: usize,
    mirrored: bool,
    layup: Option<String>,
    part: PartJson<'a>,
    source: Option<SourceJson<'a>>,
    fields: FieldsJson,
    /// In the plan, with a layup: the tape for all that is made.
    #[serde(skip_serializing_if = "Option::is_none")]
    tape_length_m: Option<Number>,
    /// In one table's JSON: how many lie on that table.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    /// In one table's JSON: how many of those are extras.
    #[serde(skip_serializing_if = "Option::is_none")]
    extras: Option<usize>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Layout")]
pub(super) struct LayoutJson {
    /// How many tables are laid like this.
    repeat: usize,
    count: usize,
    /// The net area of the parts over that of the whole table.
    utilisation: Number,
    /// Null for a single part.
    min_gap_mm: Option<Number>,
    min_edge_mm: Number,
    /// Only if the table has such areas.
    #[serde(skip_serializing_if = "Option::is_none")]
    keep_out: Option<KeepOutJson>,
    placements: Vec<PlacementJson>,
    /// The paths of the files that were written.
    #[schemars(with = "BTreeMap<String, String>")]
    outputs: Outputs,
    /// Only with a layup.
    #[serde(skip_serializing_if = "Option::is_none")]
    tape: Option<TableTapeJson>,
    /// Only with rates: for this table, laid once.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_seconds: Option<Number>,
}

impl LayoutJson {
    pub fn new(
        layout: &Layout,
        repeat: usize,
        tape: Option<&TapeTotals>,
        machine_time: Option<MachineTime>,
        outputs: Outputs,
    ) -> Self {
        let with_item =
            |placement: &Placement| PlacementJson::new(placement, Some(layout.kinds()[placement.kind].item));
        Self {
            repeat,
            count: layout.count(),
            utilisation: Number::precise(layout.utilisation()),
            min_gap_mm: layout.min_gap_mm().map(Number::measured),
            min_edge_mm: Number::measured(layout.min_edge_mm()),
            keep_out: KeepOutJson::of(layout),
            placements: layout.placements().iter().map(with_item).collect(),
            outputs,
            tape: tape.map(|totals| TableTapeJson::new(totals, layout)),
            machine_seconds: machine_time.map(Number::seconds),
        }
    }
}

impl PlanReport<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let plan = self.plan;
        let made = plan.made();
        let mut items: Vec<ItemJson<'_>> = (0..plan.items().len()).map(|item| self.item_json(item, &made)).collect();
        for (item, length) in self.tape_length_by_item() {
            items[item].tape_length_m = Some(Number::precise(length));
        }
        let tape = self.tapes.values().next().map(|totals| &totals.tape);
        to_line(&PlanJson {
            head: self.head(),
            sets: plan.sets(),
            tables: plan.tables(),
            lower_bound: plan.lower_bound(),
            layout_cost: plan.options().layout_cost,
            items,
            layouts: (0..plan.layouts().len()).map(|table| self.layout_json(table)).collect(),
            outputs: self.outputs_of(None),
            tape: tape.zip(self.tape_use()).map(|(tape, usage)| TapeUseJson::new(tape, usage)),
            machine_seconds: self.order_machine_time.map(Number::seconds),
            remarks: Remarks::new(self.notices()),
        })
    }

    /// The same for one table, with the items on it; `None` if the plan has no such table.
    pub fn table_json(&self, table: usize) -> Option<String> {
        let layout = self.plan.layouts().get(table)?.layout();
        let made = self.plan.made();
        let mut items = Vec::new();
        for ((kind, count), extras) in layout.kinds().iter().zip(layout.counts()).zip(layout.extra_counts()) {
            items.push(ItemJson { count: Some(count), extras: Some(extras), ..self.item_json(kind.item, &made) });
        }
        Some(to_line(&PlannedTableJson {
            head: self.head(),
            layout: self.layout_json(table),
            table_number: table + 1,
            distinct_tables: self.plan.layouts().len(),
            items,
            remarks: Remarks::new(self.notices_on(table)),
        }))
    }

    fn head(&self) -> Head<'_> {
        let options = self.plan.options();
        Head {
            schema: JSON_SCHEMA,
            input: self.input,
            strategy: options.strategy.name(),
            effort: options.effort.name(),
            seed: options.seed,
            stopped_early: self.plan.stopped_early(),
            version: VERSION,
            table: TableJson::new(self.plan.table()),
        }
    }

    /// `made` is that of the plan.
    fn item_json(&self, index: usize, made: &[usize]) -> ItemJson<'_> {
        let item = &self.plan.items()[index];
        let origin = self.origins.get(&index);
        ItemJson {
            item: index,
            name: &item.name,
            drawing: origin.map(|origin| origin.name),
            quantity: item.quantity * self.plan.sets(),
            per_set: item.quantity,
            up_to: item.up_to.map(|most| most.saturating_mul(self.plan.sets())),
            made: made[index],
            mirrored: origin.is_some_and(|origin| origin.is_mirrored),
            layup: item.layup.as_ref().map(ToString::to_string),
            part: PartJson::new(&item.preform, origin.and_then(ItemOrigin::info)),
            source: origin.map(|origin| SourceJson::new(origin.drawing)),
            fields: FieldsJson::of(origin),
            tape_length_m: None,
            count: None,
            extras: None,
        }
    }

    fn layout_json(&self, table: usize) -> LayoutJson {
        let planned = &self.plan.layouts()[table];
        let tape = self.tapes.get(&table).copied();
        LayoutJson::new(
            planned.layout(),
            planned.repeat(),
            tape,
            self.machine_time_of(table),
            self.outputs_of(Some(table)),
        )
    }

    /// The metres in all parts of each item that has a layup.
    fn tape_length_by_item(&self) -> BTreeMap<usize, f64> {
        let mut lengths = BTreeMap::new();
        for (&table, totals) in &self.tapes {
            let planned = &self.plan.layouts()[table];
            totals.add_lengths_by_item(planned.layout(), planned.repeat(), &mut lengths);
        }
        lengths
    }

    fn outputs_of(&self, table: Option<usize>) -> Outputs {
        self.outputs.get(&table).cloned().unwrap_or_default()
    }
}
