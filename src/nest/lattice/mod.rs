//! Periodic patterns: finding dense ones, and the best place for the table on them.

mod find;
mod pattern;
mod pool;
pub(super) mod slide;

pub(super) use pattern::Lattice;
pub(super) use pool::{FittedLattice, LatticeBudget, LatticePool};
