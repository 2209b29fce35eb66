//! From a layout and a layup to the courses that the machine lays; no I/O.
//!
//! The method is scan conversion on the real lines and arcs. Each ply has a `grid` of cells, one track wide and one
//! step long. `silhouette` finds the cells that hold material of one part, `ply` gathers them for a table, and
//! `plan` does that once for each distinct angle. `totals` adds them up, and `checks` says what a person should know.

mod checks;
pub(crate) mod grid;
mod holes;
mod plan;
mod ply;
mod silhouette;
mod totals;

pub use grid::Tape;
pub use plan::TapePlan;
pub(crate) use ply::CellRun;
pub use ply::{Course, Ply};
pub use totals::TapeUse;
pub(crate) use totals::{PlyTotals, TapeTotals};
