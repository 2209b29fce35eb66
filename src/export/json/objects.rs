//! The JSON objects of schema 1. Keys may be added, but none renamed or removed.

use serde_json::{Map, Value, json};

use super::Report;
use crate::{Drawing, Notice, PartInfo, Preform, Table, Verification};

/// The `schema` of every JSON object.
pub const JSON_SCHEMA: u32 = 1;

/// Rounded to `decimals`, and without a fraction where it has none.
fn number(value: f64, decimals: i32) -> Value {
    let rounded = (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals);
    if rounded.fract() == 0.0 && rounded.abs() < 1e15 { json!(rounded as i64) } else { json!(rounded) }
}

fn table(table: &Table) -> Value {
    json!({
        "diameter_mm": number(table.diameter_mm(), 6),
        "spacing_mm": number(table.spacing_mm(), 6),
        "edge_margin_mm": number(table.edge_margin_mm(), 6),
        "rotation": table.rotation().name(),
    })
}

fn part(part: &Preform, info: Option<&PartInfo>) -> Value {
    json!({
        "area_mm2": number(part.area_mm2(), 4),
        "width_mm": number(part.width_mm(), 4),
        "height_mm": number(part.height_mm(), 4),
        "holes": part.holes().len(),
        "centroid_mm": [number(part.centroid_mm().x, 4), number(part.centroid_mm().y, 4)],
        "number": info.map(|info| info.number),
        "name": info.and_then(|info| info.name.as_ref()),
        "size": info.and_then(|info| info.size.as_ref()),
        "quantity": info.map(|info| info.quantity),
        "mirrored_quantity": info.map(|info| info.mirrored_quantity),
        "fibre_angle_deg": info.map(|info| number(info.fibre_angle_deg, 6)),
    })
}

fn notices(notices: &[Notice]) -> Value {
    let mut list = Vec::new();
    for notice in notices {
        let mut object =
            json!({"code": notice.kind.name(), "severity": notice.severity.name(), "message": notice.message});
        if let Some(at) = notice.at_mm {
            object["at_mm"] = json!([number(at.x, 4), number(at.y, 4)]);
        }
        if let Some(part) = notice.part {
            object["part"] = json!(part);
        }
        list.push(object);
    }
    list.into()
}

/// The `notices` of any JSON object, as an array on one line.
pub fn notices_json(list: &[Notice]) -> String {
    notices(list).to_string()
}

fn source(drawing: &Drawing) -> Value {
    let (unit, options) = (drawing.unit(), &drawing.options);
    json!({
        "sha256": drawing.sha256(),
        "unit": unit.name(),
        "unit_source": unit.source(),
        "unit_assumed": unit.is_assumed(),
        "mm_per_unit": number(unit.millimetres(), 12),
        "layers": options.layers,
        "ignored_layers": options.ignored_layers,
        "size": drawing.size(),
        "gap_mm": number(options.gap_mm, 6),
        "tolerance_mm": number(options.tolerance_mm, 6),
    })
}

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
    json!({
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
    })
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
