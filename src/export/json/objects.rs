//! The JSON of a drawing, a nesting and a verification.

use serde_json::{Map, Value, json};

use super::tape;
use super::values::{JSON_SCHEMA, notices, number, part, source, table};
use crate::export::report::Report;
use crate::{Drawing, Verification};

/// What was read from the drawing named `input`, as one JSON object on one line.
pub fn inspection_json(input: &str, drawing: &Drawing) -> String {
    let parts = drawing.parts().iter().zip(drawing.part_infos()).map(|(shape, info)| part(shape, Some(info)));
    let layers = drawing.layers().iter().map(|layer| {
        json!({"name": layer.name, "outlines": layer.outlines, "holes": layer.holes, "left_out": layer.left_out})
    });
    let object = json!({
        "schema": JSON_SCHEMA,
        "input": input,
        "parts": parts.collect::<Vec<Value>>(),
        "source": source(drawing),
        "sizes": drawing.sizes(),
        "layers": layers.collect::<Vec<Value>>(),
        "warnings": drawing.warnings(),
        "notices": notices(drawing.notices()),
    });
    object.to_string()
}

impl Report<'_> {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        report(self).to_string()
    }
}

fn report(report: &Report<'_>) -> Value {
    let (layout, options) = (report.nesting.layout(), report.nesting.options());
    let placements = layout.placements().iter().map(|placement| {
        json!({"x_mm": number(placement.offset_mm.x, 6), "y_mm": number(placement.offset_mm.y, 6), "rotation_deg": placement.rotation_deg()})
    });
    let order = report.order.map(|order| {
        json!({
            "quantity": order.quantity(),
            "tables": order.tables(),
            "full_tables": order.full_tables(),
            "parts_per_table": order.parts_per_table(),
            "remainder": order.remainder(),
        })
    });
    let outputs: Map<String, Value> = report.outputs.iter().map(|(key, path)| (key.clone(), json!(path))).collect();
    let mut object = json!({
        "schema": JSON_SCHEMA,
        "input": report.input,
        "count": layout.count(),
        "upper_bound": report.nesting.upper_bound(),
        "strategy": options.strategy.name(),
        "effort": options.effort.name(),
        "seed": options.seed,
        "stopped_early": report.nesting.stopped_early(),
        "version": env!("CARGO_PKG_VERSION"),
        "source": source(report.drawing),
        "table": table(layout.table()),
        "part_number": report.part_number,
        "part": part(layout.preform(), report.part_info().map(|(info, _)| info)),
        "placements": placements.collect::<Vec<Value>>(),
        "utilisation": number(layout.utilisation(), 6),
        "min_gap_mm": layout.min_gap_mm().map(|gap| number(gap, 4)),
        "min_edge_mm": number(layout.min_edge_mm(), 4),
        "order": order,
        "warnings": report.warnings(),
        "notices": notices(&report.notices()),
        "outputs": outputs,
    });
    if let Some(plan) = report.tape {
        object["tape"] = tape::of_table(plan);
        object["tape"]["order"] = json!(report.order_tape.map(|usage| tape::usage(plan.tape(), usage)));
    }
    object
}

impl Verification {
    /// One JSON object on one line, for the layout named `input`.
    pub fn to_json(&self, input: &str) -> String {
        let violations = self.violations.iter().map(|violation| {
            let measured = violation.measured_mm.map(|length| number(length, 4));
            json!({"code": violation.kind.code(), "parts": violation.parts, "measured_mm": measured, "message": violation.message})
        });
        let [diameter, spacing, margin, rotation] = self.sources;
        let object = json!({
            "schema": JSON_SCHEMA,
            "input": input,
            "legal": self.is_legal(),
            "count": self.count,
            "table": table(&self.table),
            "table_source": {"diameter_mm": diameter, "spacing_mm": spacing, "edge_margin_mm": margin, "rotation": rotation},
            "min_gap_mm": self.min_gap_mm.map(|gap| number(gap, 4)),
            "min_edge_mm": number(self.min_edge_mm, 4),
            "violations": violations.collect::<Vec<_>>(),
            "warnings": self.warnings,
        });
        object.to_string()
    }
}
