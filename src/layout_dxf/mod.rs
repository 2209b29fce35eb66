//! The layout DXF for the tape-laying machine: its layers, its settings line, writing and reading back.
//! Every later release must read what this one writes.

mod groups;
pub(crate) mod layers;
pub(crate) mod read;
pub(crate) mod settings_line;
mod skeleton;
mod write;

pub use write::{DxfOptions, DxfVersion, write_dxf};
