//! Finds a layout for one table; no I/O. `solve` runs a strategy in the `space` that the part gives.

mod auto;
mod bound;
mod control;
mod field;
mod finish;
mod lattice;
mod lbfgs;
mod nesting;
mod options;
mod published;
mod search;
mod solve;
mod space;

pub use control::Observer;
pub use nesting::Nesting;
pub use options::{Effort, NestOptions, Strategy};
pub use solve::{nest, nest_observed};
