//! What `nest` and the drop folder do with a drawing, and how results reach the disk.

pub mod files;
pub mod names;
mod output;
mod part;

pub use output::Format;
pub use part::{Job, chosen_parts, infixes};
