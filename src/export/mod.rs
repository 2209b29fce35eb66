//! Pictures for people, and JSON for programs. The machine's file is in `layout_dxf`.

mod json;
mod picture;
mod report;

pub use json::{JSON_SCHEMA, inspection_json, notices_json};
pub use picture::{comparison_svg, inspection_svg};
pub use report::Report;
