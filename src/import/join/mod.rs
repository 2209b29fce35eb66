//! Joins strokes at their ends into rings and loose pieces, and mends small flaws on the way.

pub(super) mod faces;
mod figures;
pub(super) mod graph;
pub(super) mod mend;
mod ring;
mod strokes;

pub(super) use figures::Figures;
pub(super) use ring::{Ring, neighbours, noise};
