//! The JSON of `verify`.

use schemars::JsonSchema;
use serde::Serialize;

use super::values::{JSON_SCHEMA, KeepOutJson, NoticeJson, Number, TableJson, to_line};
use crate::{Verification, Violation};

/// The verdict on a layout DXF.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Verification")]
pub(super) struct VerificationJson<'a> {
    schema: u32,
    input: &'a str,
    legal: bool,
    count: usize,
    /// How many tables are laid like this. It is null before format 3, which first records it.
    repeat: Option<usize>,
    /// The rules that were applied.
    table: TableJson,
    table_source: TableSourceJson,
    /// Null for a single part.
    min_gap_mm: Option<Number>,
    /// Negative beyond the edge.
    min_edge_mm: Number,
    /// Only if the table has such areas.
    #[serde(skip_serializing_if = "Option::is_none")]
    keep_out: Option<KeepOutJson>,
    violations: Vec<ViolationJson<'a>>,
    /// The message of each notice.
    warnings: &'a [String],
    notices: Vec<NoticeJson>,
}

/// Where each rule came from: `given`, `file` or `default`.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "TableSource")]
struct TableSourceJson {
    diameter_mm: &'static str,
    spacing_mm: &'static str,
    edge_margin_mm: &'static str,
    rotation: &'static str,
}

/// One fault in the layout.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Violation")]
struct ViolationJson<'a> {
    code: &'static str,
    parts: &'a [usize],
    /// The distance that is too small, if the rule is about one.
    measured_mm: Option<Number>,
    /// Where on the table it is. It is null for a fault of the file as a whole.
    at_mm: Option<[Number; 2]>,
    message: &'a str,
}

impl<'a> ViolationJson<'a> {
    fn new(violation: &'a Violation) -> Self {
        Self {
            code: violation.kind.code(),
            parts: &violation.parts,
            measured_mm: violation.measured_mm.map(Number::measured),
            at_mm: violation.at_mm.map(Number::point),
            message: &violation.message,
        }
    }
}

impl Verification {
    /// One JSON object on one line, for the layout named `input`.
    pub fn to_json(&self, input: &str) -> String {
        to_line(&VerificationJson {
            schema: JSON_SCHEMA,
            input,
            legal: self.is_legal(),
            count: self.count,
            repeat: self.repeat,
            table: TableJson::new(&self.table),
            table_source: TableSourceJson {
                diameter_mm: self.sources.diameter.code(),
                spacing_mm: self.sources.spacing.code(),
                edge_margin_mm: self.sources.edge_margin.code(),
                rotation: self.sources.rotation.code(),
            },
            min_gap_mm: self.min_gap_mm.map(Number::measured),
            min_edge_mm: Number::measured(self.min_edge_mm),
            keep_out: KeepOutJson::new(&self.keep_out, self.min_keep_out_mm),
            violations: self.violations.iter().map(ViolationJson::new).collect(),
            warnings: &self.warnings,
            notices: NoticeJson::list(self.notices.clone()),
        })
    }
}
