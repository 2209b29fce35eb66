//! Decides what each curve is for, by the strongest evidence there is: the user, a convention that the
//! file follows, the layer, and last the geometry. `sort` gives the order.
//!
//! Each rule knows one thing that designers draw besides the part, and leaves it out. The thresholds are judgements
//! about how people draw, not measurements. So a rule that could have met a real contour raises a doubt.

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
mod reprieve;
mod sort;

pub(super) use group::{Group, Identity, Quantity, Sorted};
pub(super) use pattern::stated_unit;
pub(super) use sort::{as_drawn, sort_out};
