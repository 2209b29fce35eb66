//! Joins strokes at their ends into rings and loose segments, and mends small flaws on the way.
//!
//! The segments become a plane `graph`, in which ends that meet are one node. `mend` repairs that graph, and `faces`
//! walks around it to find the closed contours. `strokes` decides which strokes share a graph. `trim` and `bridges`
//! use the same steps to ask what the loose segments would enclose if they were cut back or extended.

pub(super) mod bridges;
mod division;
mod duplicates;
mod faces;
mod figures;
mod gaps;
pub(super) mod graph;
mod landing;
mod mend;
mod merge;
mod parallel;
mod ring;
mod ring_index;
mod strokes;
pub(super) mod trim;

pub(super) use figures::Figures;
pub(super) use merge::merged;
pub(super) use parallel::{are_parallel, is_allowance_between};
pub(super) use ring::{Ring, counts_inside, enclosers, largest_corner_loop, neighbours, noise};
pub(super) use ring_index::RingIndex;
