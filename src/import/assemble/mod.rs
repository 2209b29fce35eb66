//! Makes outlines and holes of the figures that `meaning` left, and refuses what is unsound.
//! `stages` gives the order.

mod doubts;
mod fault;
mod fills;
mod open;
mod rings;
mod stages;

pub(super) use fault::FaultyPart;
pub(super) use stages::{Assembly, Part, assemble};
