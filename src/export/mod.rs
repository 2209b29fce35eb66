//! Pictures for people, and JSON and CSV for programs. The machine's file is in `layout_dxf`.
//!
//! A [`Report`] or a [`PlanReport`] gathers a result and where it came from. `picture` and `json` each render it.
//! `pdf` binds pictures into one document.

mod courses;
mod json;
mod outputs;
#[cfg(feature = "pdf")]
mod pdf;
mod picture;
mod plan_report;
mod quote_report;
mod report;
mod rework_report;

pub use courses::write_tape_csv;
pub use json::{ErrorReport, JSON_SCHEMA, RowReport, inspection_json, json_schemas, notices_json};
pub(crate) use json::{comparison_json, inspection_json_with};
pub(crate) use outputs::Outputs;
pub(crate) use picture::{Binding, MachineFile, Pages, laid_part_svg};
pub use picture::{comparison_svg, inspection_svg};
pub(crate) use plan_report::ItemOrigin;
pub use plan_report::PlanReport;
pub(crate) use quote_report::{QuoteReport, QuotedItem};
pub use report::Report;
pub(crate) use rework_report::ReworkReport;
#[cfg(feature = "pdf")]
pub(crate) use {
    pdf::{Chapter, can_print, write_pdf},
    picture::{Cover, CoverItem, CoverRework, CoverTable, checklist},
};
