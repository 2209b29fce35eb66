//! Ply angles and their zones, as a list or in the notation for laminates. `parser` reads both by recursive
//! descent, and `separators` refuses what could be read in two ways. `supersequence` merges the angles of several
//! layups.

mod angles;
mod parser;
mod separators;
pub(crate) mod supersequence;

pub use angles::Layup;
pub(crate) use angles::PartPly;
