//! The JSON of `inspect`.

use schemars::JsonSchema;
use serde::Serialize;

use super::values::{JSON_SCHEMA, NoticeJson, PartJson, SourceJson, to_line};
use crate::{Drawing, LayerUse, Notice};

/// What was read from a drawing.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Inspection")]
pub(super) struct InspectionJson<'a> {
    schema: u32,
    input: &'a str,
    parts: Vec<PartJson<'a>>,
    source: SourceJson<'a>,
    /// Those of a graded pattern.
    sizes: &'a [String],
    layers: Vec<LayerJson<'a>>,
    /// The message of each notice, once.
    warnings: Vec<&'a String>,
    notices: Vec<NoticeJson>,
}

/// What one layer gave.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Layer")]
struct LayerJson<'a> {
    name: &'a str,
    outlines: usize,
    holes: usize,
    /// The closed figures of a zone.
    zone_figures: usize,
    left_out: &'a [String],
}

impl<'a> LayerJson<'a> {
    fn new(layer: &'a LayerUse) -> Self {
        Self {
            name: &layer.name,
            outlines: layer.outlines,
            holes: layer.holes,
            zone_figures: layer.zone_figures,
            left_out: &layer.left_out,
        }
    }
}

/// What was read from the drawing named `input`, as one JSON object on one line.
pub fn inspection_json(input: &str, drawing: &Drawing) -> String {
    inspection_json_with(input, drawing, &[])
}

/// The same, with `further` notices after the drawing's own.
pub(crate) fn inspection_json_with(input: &str, drawing: &Drawing, further: &[Notice]) -> String {
    let parts = drawing.parts().iter().zip(drawing.part_infos());
    to_line(&InspectionJson {
        schema: JSON_SCHEMA,
        input,
        parts: parts.map(|(part, info)| PartJson::new(part, Some(info))).collect(),
        source: SourceJson::new(drawing),
        sizes: drawing.sizes(),
        layers: drawing.layers().iter().map(LayerJson::new).collect(),
        warnings: drawing.warnings().iter().chain(further.iter().map(|notice| &notice.message)).collect(),
        notices: NoticeJson::list(drawing.notices().iter().chain(further).cloned()),
    })
}
