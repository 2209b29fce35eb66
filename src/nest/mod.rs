//! Finds a layout for one table; no I/O.
//!
//! The method is overlap minimisation on no-fit polygons, started from dense lattice packings.
//!
//! 1. `shape` covers each part with a polygon, and `regions` makes its no-fit and inner-fit polygons. From then on
//!    a part is a point that must keep out of them. A `field` gives the signed distance to each.
//! 2. `lattice` finds dense periodic packings, and the best place for the table on each.
//! 3. `search` puts one part too many on the table, and minimises the overlap with `lbfgs` and basin hopping.
//! 4. `finish` rounds and numbers the parts, and `Layout::check` has the last word on the true outlines.
//!
//! `solve` runs a strategy for one kind of part: `auto`, which does all the above, or one of the `published`
//! methods. `mixed` runs the same search for a `load` of several kinds, in their shared `frame`, and `gather` draws
//! a part-filled table together. `bound` and `long_parts` say how many can fit at most.
//!
//! A `site` is the table with its `obstacles`, which are areas to keep out of and parts that stay. They leave each kind
//! its `free_space`, which takes the place of the inner-fit polygon. `fill` adds parts to a layout that way, and
//! closes the `regular_gaps` that are too tight for it. Where the parts may still move, `rearrange` adds more.
//!
//! Effort is counted as work, whose unit is about one distance probe, so that a search repeats on any machine.

mod auto;
mod bound;
mod control;
mod field;
mod fill;
mod finish;
mod frame;
mod free_space;
mod gather;
mod kinds;
mod lattice;
mod lbfgs;
mod load;
mod long_parts;
mod mixed;
mod nesting;
mod obstacles;
mod options;
mod pair_rows;
mod published;
mod rearrange;
mod regions;
mod regular_gaps;
mod search;
mod shape;
mod shelves;
mod single;
mod site;
mod solve;
mod spot;
mod top_up;

pub(crate) use bound::grown_area;
pub(crate) use control::Control;
pub use control::Observer;
pub(crate) use fill::{Filler, Wanted};
pub(crate) use frame::Demand;
pub(crate) use load::{Load, Supply, Worth};
pub(crate) use mixed::{Filled, Goal, MANY_PARTS, MixedLayout, MixedNester, Request};
pub use nesting::Nesting;
pub use options::{Effort, NestOptions, Strategy};
pub(crate) use rearrange::Rearranger;
pub(crate) use single::{SinglePart, single_part};
pub(crate) use site::Site;
pub use solve::{nest, nest_observed};
pub(crate) use solve::{on_threads, solve};
