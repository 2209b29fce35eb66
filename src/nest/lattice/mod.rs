//! Lattice packings: patterns that repeat one part, or a part and a turned one, along two vectors.
//!
//! `find` makes dense ones by a penalty method, which shrinks the cell under a pressure that falls towards zero.
//! `slide` finds the best place for the table on one by branch and bound, and `pool` keeps the most promising.

mod energy;
mod find;
mod pattern;
mod pool;
pub(super) mod slide;

pub(super) use pattern::Lattice;
pub(super) use pool::{LatticeBudget, LatticePool};
