//! The JSON objects of schema 1. Keys may be added, but none renamed or removed.

mod objects;
mod plan;
mod tape;
mod values;

pub use objects::inspection_json;
pub use values::{JSON_SCHEMA, notices_json};
