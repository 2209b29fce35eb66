//! The JSON objects of schema 1. Keys may be added, but none renamed or removed.
//!
//! Each object is a struct with its fields in the order of the keys. `serde` writes them, and `schemars` describes
//! them for the API, with the fields' comments.

mod comparison;
mod error;
mod inspection;
mod nesting;
mod plan;
mod quote;
mod rework;
mod schemas;
mod tape;
mod values;
mod verification;

pub(crate) use comparison::comparison_json;
pub use error::{ErrorReport, RowReport};
pub use inspection::inspection_json;
pub(crate) use inspection::inspection_json_with;
pub use schemas::json_schemas;
pub use values::{JSON_SCHEMA, notices_json};
