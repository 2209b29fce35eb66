//! The pages that only the job pack has: its `cover`, and each table's `checklist` of plies. Both are a `list` across
//! the whole page.

mod checklist;
mod cover;
mod list;

pub(crate) use checklist::checklist;
pub(crate) use cover::{Cover, CoverItem, CoverRework, CoverTable};
