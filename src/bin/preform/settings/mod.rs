//! Settings as typed (`flags`), as stored (`file`), and ready to use (`sources`).

mod file;
pub mod flags;
pub mod keys;
mod sources;

pub use sources::{Settings, Sources};
