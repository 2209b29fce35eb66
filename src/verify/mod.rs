//! Checks a layout DXF from what it holds, whoever wrote or edited it. It shares none of import's repairs.
//!
//! `rules` settles which table applies, and `contours` finds whatever is no closed contour in the table's plane.
//! `parts` groups the contours into parts, `distances` measures them, and `shapes` compares each with its `reference`.
//! `verification` gives the order of the checks.

mod contours;
mod distances;
mod findings;
mod parts;
mod reference;
mod rules;
mod shapes;
mod verification;
mod violation;

pub use rules::VerifyOptions;
pub use verification::Verification;
pub use violation::{Violation, ViolationKind};
