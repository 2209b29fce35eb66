//! Decides what each curve is for, by the strongest evidence there is: the user, a convention that the
//! file follows, the layer, and last the geometry. `sort` gives the order.
//!
//! Each rule knows one thing that designers draw besides the part. Its thresholds are judgements about how people
//! draw, not measurements, so it only reports a `suspicion` with the strength of its evidence. The `judge` finds what
//! the file's layers say of that figure, and the table in `verdict` decides between reading it, leaving it out and
//! doubting it.

mod arrows;
mod backgrounds;
mod boxes;
mod broken_lines;
mod circles;
mod corners;
mod fibre;
mod frame;
mod group;
mod homonyms;
mod judge;
mod layers;
mod lettering;
mod pattern;
mod repeats;
mod reprieve;
mod sew_lines;
mod sort;
mod suspicion;
mod verdict;

pub(super) use fibre::FibreMark;
pub(super) use group::{Group, Identity, Quantity, Sorted};
pub(super) use pattern::stated_unit;
pub(super) use sort::{as_drawn, sort_out, zone_figures};
