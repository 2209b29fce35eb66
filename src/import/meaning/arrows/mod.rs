//! Exploded dimensions, leaders and rosettes, known by their arrowheads.
//!
//! `heads` and `dots` find whatever may be an arrowhead, and `shafts` makes an arrow of each that a line runs into.
//! `annotation` leaves out the arrows, and the extension lines and rosette circles that belong to them.

mod annotation;
mod dots;
mod ends;
mod heads;
mod shafts;

pub(super) use annotation::Annotation;
pub(super) use shafts::Arrows;
