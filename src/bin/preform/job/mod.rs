//! What `nest`, `plan` and the drop folder do with a drawing, and how results reach the disk.

pub mod files;
pub mod names;
mod order;
mod output;
mod part;
mod plan;
mod tape;

pub use order::Wanted;
pub use output::Format;
pub use part::{Job, chosen_parts, infixes};
pub use plan::PlanJob;
