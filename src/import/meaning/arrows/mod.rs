//! Exploded dimensions, leaders and rosettes, known by their arrowheads.
//!
//! `heads` finds whatever has the shape of an arrowhead, and `shafts` makes an arrow of each that a line runs into.
//! `dots` finds the dimensions that end in dots instead.
//! `annotation` leaves out the arrows, and the extension lines and rosette circles that belong to them.

mod annotation;
mod dots;
mod ends;
mod heads;
mod shafts;

pub(super) use annotation::{Annotation, PLY_ANGLE_STEP_DEG, are_at_ply_angle};
pub(super) use shafts::Arrows;
