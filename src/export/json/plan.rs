//! The JSON of a plan, and of each of its tables.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::tape;
use super::values::{JSON_SCHEMA, notices, number, part, source, table};
use crate::export::plan_report::PlanReport;
use crate::{Kind, Notice, PlannedTable};

impl PlanReport<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let plan = self.plan;
        let layouts = plan.layouts().iter().enumerate().map(|(index, planned)| self.layout(index, planned));
        let mut own = json!({
            "sets": plan.sets(),
            "tables": plan.tables(),
            "lower_bound": plan.lower_bound(),
            "items": (0..plan.items().len()).map(|item| self.item(item)).collect::<Vec<Value>>(),
            "layouts": layouts.collect::<Vec<Value>>(),
            "outputs": self.outputs(None),
        });
        if let Some((first, usage)) = self.tapes.values().next().zip(self.tape_use()) {
            own["tape"] = tape::usage(first.tape(), usage);
            for (item, length) in self.tape_by_item() {
                own["items"][item]["tape_length_m"] = number(length, 6);
            }
        }
        self.wrapped(own, &self.notices())
    }

    /// The same for one table, with the items on it; `None` if the plan has no such table.
    pub fn table_json(&self, table: usize) -> Option<String> {
        let planned = self.plan.layouts().get(table)?;
        let kinds = planned.layout().kinds();
        let mut own = self.layout(table, planned);
        (own["table_number"], own["distinct_tables"]) = (json!(table + 1), json!(self.plan.layouts().len()));
        let item = |(kind, count): (&Kind, usize)| {
            let mut item = self.item(kind.item);
            item["count"] = json!(count);
            item
        };
        own["items"] = kinds.iter().zip(planned.layout().counts()).map(item).collect();
        Some(self.wrapped(own, &self.notices_on(table)))
    }

    fn wrapped(&self, own: Value, list: &[Notice]) -> String {
        let options = self.plan.options();
        let mut object = json!({
            "schema": JSON_SCHEMA,
            "input": self.input,
            "strategy": options.strategy.name(),
            "effort": options.effort.name(),
            "seed": options.seed,
            "stopped_early": self.plan.stopped_early(),
            "version": env!("CARGO_PKG_VERSION"),
            "table": table(self.plan.table()),
        });
        if let (Some(object), Value::Object(own)) = (object.as_object_mut(), own) {
            object.extend(own);
        }
        object["warnings"] = list.iter().map(|notice| notice.message.as_str()).collect();
        object["notices"] = notices(list);
        object.to_string()
    }

    fn item(&self, index: usize) -> Value {
        let (item, origin) = (&self.plan.items()[index], self.origins.get(&index));
        json!({
            "item": index,
            "name": item.name,
            "drawing": origin.map(|origin| origin.name),
            "quantity": item.quantity * self.plan.sets(),
            "per_set": item.quantity,
            "mirrored": origin.is_some_and(|origin| origin.is_mirrored),
            "layup": item.layup.as_ref().map(ToString::to_string),
            "part": part(&item.preform, origin.and_then(|origin| origin.info())),
            "source": origin.map(|origin| source(origin.drawing)),
        })
    }

    fn layout(&self, index: usize, planned: &PlannedTable) -> Value {
        let layout = planned.layout();
        let placements = layout.placements().iter().map(|placement| {
            let (item, at) = (layout.kinds()[placement.kind].item, placement.offset_mm);
            json!({"item": item, "x_mm": number(at.x, 6), "y_mm": number(at.y, 6), "rotation_deg": placement.rotation_deg()})
        });
        let mut object = json!({
            "repeat": planned.repeat(),
            "count": layout.count(),
            "utilisation": number(layout.utilisation(), 6),
            "min_gap_mm": layout.min_gap_mm().map(|gap| number(gap, 4)),
            "min_edge_mm": number(layout.min_edge_mm(), 4),
            "placements": placements.collect::<Vec<Value>>(),
            "outputs": self.outputs(Some(index)),
        });
        if let Some(plan) = self.tapes.get(&index) {
            object["tape"] = tape::of_table(plan);
        }
        object
    }

    /// The metres in all parts of each item that has a layup.
    fn tape_by_item(&self) -> BTreeMap<usize, f64> {
        let mut lengths = BTreeMap::new();
        for (&table, tape) in &self.tapes {
            let planned = &self.plan.layouts()[table];
            for (placement, length) in planned.layout().placements().iter().zip(tape.part_lengths_m()) {
                *lengths.entry(planned.layout().kinds()[placement.kind].item).or_default() +=
                    length * planned.repeat() as f64;
            }
        }
        lengths
    }

    fn outputs(&self, table: Option<usize>) -> Map<String, Value> {
        self.outputs.get(&table).into_iter().flatten().map(|(key, path)| (key.clone(), json!(path))).collect()
    }
}
