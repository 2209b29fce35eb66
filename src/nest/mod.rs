//! Finds a layout for one table; no I/O. `solve` runs a strategy for one kind of part, and
//! `mixer` the same `search` for several.

mod auto;
mod bound;
mod control;
mod field;
mod finish;
mod kinds;
mod lattice;
mod lbfgs;
mod mixer;
mod nesting;
mod options;
mod pair_rows;
mod published;
mod reach;
mod search;
mod shelves;
mod solve;
mod space;

pub(crate) use bound::capacity;
pub(crate) use control::Control;
pub use control::Observer;
pub(crate) use mixer::{MixedLayout, MixedNester};
pub use nesting::Nesting;
pub use options::{Effort, NestOptions, Strategy};
pub(crate) use solve::{SinglePart, on_threads, single_part, solve};
pub use solve::{nest, nest_observed};
