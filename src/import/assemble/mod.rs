//! Makes outlines and holes of the figures that `meaning` left, and refuses what is unsound.
//!
//! No contour may be `open`, cross itself (`kinks`) or touch another (`containment`). From the outside in, the rings
//! are then outline, hole, outline and so on. A `fault` takes only the figures near it out of the drawing, so the other
//! parts can still be read. `stages` gives the order.

mod containment;
mod doubts;
mod fault;
mod fills;
mod kinks;
mod open;
mod stages;

pub(super) use fault::FaultyPart;
pub(super) use stages::{Assembly, Part, assemble};
