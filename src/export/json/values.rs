//! What several JSON objects have in common.

use crate::{Drawing, Notice, PartInfo, Preform, Table};
use serde_json::{Value, json};

/// The `schema` of every JSON object.
pub const JSON_SCHEMA: u32 = 1;

/// Rounded to `decimals`, and without a fraction where it has none.
pub(super) fn number(value: f64, decimals: i32) -> Value {
    let rounded = (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals);
    if rounded.fract() == 0.0 && rounded.abs() < 1e15 { json!(rounded as i64) } else { json!(rounded) }
}

pub(super) fn table(table: &Table) -> Value {
    json!({
        "diameter_mm": number(table.diameter_mm(), 6),
        "spacing_mm": number(table.spacing_mm(), 6),
        "edge_margin_mm": number(table.edge_margin_mm(), 6),
        "rotation": table.rotation().name(),
    })
}

pub(super) fn part(part: &Preform, info: Option<&PartInfo>) -> Value {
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

pub(super) fn notices(notices: &[Notice]) -> Value {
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

pub(super) fn source(drawing: &Drawing) -> Value {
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
