//! The published methods that `docs/strategies.md` describes, on exact no-fit boundaries.

mod criterion;
mod greedy;
mod grids;
mod tuples;

pub(super) use criterion::Criterion;
pub(super) use greedy::greedy;
pub(super) use grids::{boxes, circles, rectangles};
pub(super) use tuples::tuples;
