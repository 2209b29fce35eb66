//! Ply angles, as a list or in the notation for laminates. `parser` reads both by recursive descent, and
//! `separators` refuses what could be read in two ways.

mod angles;
mod parser;
mod separators;

pub use angles::Layup;
