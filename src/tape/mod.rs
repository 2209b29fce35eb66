//! From a layout and its layups to the courses that the machine lays; no I/O.
//!
//! The method is scan conversion on the real lines and arcs. Each ply has a `grid` of cells, one track wide and one
//! step long, and its courses are `runs` of them. `plan` goes through these steps.
//!
//! 1. `stack` finds the table's plies, and which kinds of part take part in each.
//! 2. For each angle, `silhouette` finds the cells that hold material of one part, and `footprint` those of all.
//! 3. A `ply` takes the footprint of its whole parts, and from `partial` the cells of its zones, which `coverage`
//!    trims.
//! 4. The machine's `rules` close short gaps, and call for the `lengthening` of short courses.
//! 5. `totals` adds it all up. `checks` says what a person should know, such as of `clashes` and closed `holes`.

mod areas;
mod checks;
mod clashes;
mod coverage;
mod footprint;
pub(crate) mod grid;
mod holes;
mod lengthening;
mod limits;
mod partial;
mod plan;
mod ply;
mod rules;
mod runs;
mod silhouette;
mod stack;
mod totals;

pub use grid::Tape;
pub use plan::TapePlan;
pub use ply::{Course, Ply};
pub(crate) use runs::CellRun;
pub use stack::PlyMember;
pub use totals::TapeUse;
pub(crate) use totals::{PlyTotals, TapeTotals};
