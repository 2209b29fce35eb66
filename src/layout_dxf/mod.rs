//! The layout DXF for the tape-laying machine: its layers, writing it and reading it back. Every later release must
//! read what this one writes.
//!
//! Beside the contours, texts say how the layout was made. The `settings_line` has the table's rules and a checksum,
//! and the `record` all the rest. Each `entry` of the record holds `fields` or `contour_text`.

mod chains;
mod contour_text;
mod entry;
mod fields;
mod groups;
pub(crate) mod layers;
pub(crate) mod packed;
pub(crate) mod read;
pub(crate) mod record;
pub(crate) mod settings_line;
mod skeleton;
mod write;

pub use write::{DxfOptions, DxfVersion, write_dxf};
pub(crate) use write::{Production, write_with};
