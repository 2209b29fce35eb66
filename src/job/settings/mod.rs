//! Settings, and how they are given by name.
//!
//! `values` is the plain struct that a job takes. `table` lists each `key` once, and flags, `preform.toml`, a URL's
//! query and an order's columns all go through it. What one such source says is `overrides`, and a `configuration`
//! finds the `file` that applies to a drawing. A `record` writes settings down again, and `precedence` says which of
//! them overrule what a layout DXF records.

mod configuration;
mod file;
mod key;
mod overrides;
mod precedence;
mod record;
mod table;
mod values;

pub use configuration::Configuration;
pub use key::{Group, Key, ValueKind};
pub use overrides::Overrides;
pub use values::{PartChoice, Settings};
