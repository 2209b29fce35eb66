//! The published methods that `docs/strategies.md` describes, on exact no-fit boundaries: `grids` of enclosing
//! shapes, `greedy` placing by a `criterion` of compactness, and the same for `tuples` of four parts.

mod criterion;
mod greedy;
mod grids;
mod tuples;
mod unit;

pub(super) use criterion::Criterion;
pub(super) use greedy::greedy;
pub(super) use grids::{boxes, circles, rectangles};
pub(super) use tuples::tuples;
