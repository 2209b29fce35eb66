//! The layout DXF for the tape-laying machine: its layers, its settings line and shape lines, writing and reading back.
//! Every later release must read what this one writes.

mod chains;
mod groups;
pub(crate) mod layers;
pub(crate) mod packed;
pub(crate) mod read;
pub(crate) mod settings_line;
pub(crate) mod shape_lines;
mod skeleton;
mod write;

pub use write::{DxfOptions, DxfVersion, write_dxf};
