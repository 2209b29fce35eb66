//! Pictures for people, and JSON and CSV for programs. The machine's file is in `layout_dxf`.
//!
//! A [`Report`] or a [`PlanReport`] gathers a result and where it came from. `picture` and `json` each render it.

mod courses;
mod json;
mod outputs;
mod picture;
mod plan_report;
mod quote_report;
mod report;
mod rework_report;

pub use courses::write_tape_csv;
pub use json::{ErrorReport, JSON_SCHEMA, RowReport, inspection_json, json_schemas, notices_json};
pub(crate) use json::{comparison_json, inspection_json_with};
pub(crate) use outputs::Outputs;
pub(crate) use picture::{MachineFile, Pages, laid_part_svg};
pub use picture::{comparison_svg, inspection_svg};
pub(crate) use plan_report::ItemOrigin;
pub use plan_report::PlanReport;
pub(crate) use quote_report::{QuoteReport, QuotedItem};
pub use report::Report;
pub(crate) use rework_report::ReworkReport;
