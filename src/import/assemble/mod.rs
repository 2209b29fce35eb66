//! Joins strokes into outlines and holes, the same way for every format. `stages` gives the order.

mod fault;
mod open;
mod parts;
mod rings;
mod stages;
mod weed;

pub(super) use parts::Assembly;
pub(super) use stages::assemble;
pub(crate) use stages::contours;
