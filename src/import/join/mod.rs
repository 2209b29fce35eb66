//! Joins strokes at their ends into rings and loose pieces, and mends small flaws on the way.

pub(super) mod bridges;
mod faces;
mod figures;
pub(super) mod graph;
mod mend;
mod ring;
mod strokes;
pub(super) mod trim;

pub(super) use figures::Figures;
pub(super) use ring::{Ring, enclosers, neighbours, noise};
