//! What `nest`, `plan`, the drop folder and the server do with a drawing, and how results reach the disk.

pub mod files;
pub mod names;
mod order;
mod output;
mod part;
mod plan;
mod shelf;
mod tape;

pub use order::Wanted;
pub use output::Format;
pub use part::{Job, STACK_BYTES, chosen_parts, full_table, infixes, require_acceptable};
pub use plan::PlanJob;
pub use shelf::Folder;
#[cfg(feature = "serve")]
pub use {output::Which, shelf::Shelf};
