//! From a layout and a layup to the courses that the machine lays; no I/O.

mod checks;
mod machine;
mod plan;
mod ply;
mod silhouette;

pub use machine::Tape;
pub use plan::{TapePlan, TapeUse};
pub(crate) use ply::Run;
pub use ply::{Course, Ply};
