//! Decides what each curve is for, by the strongest evidence there is: the user, a convention that the
//! file follows, the layer, and last the geometry. `sort` gives the order.

mod arrows;
mod boxes;
mod circles;
mod corners;
mod frame;
mod group;
mod layers;
mod lettering;
mod pattern;
mod repeats;
mod sort;

pub(super) use group::{Group, Identity, Quantity, Sorted};
pub(super) use pattern::stated_unit;
pub(super) use sort::{as_drawn, sort_out};
