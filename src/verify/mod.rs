//! Checks a layout DXF from what it holds, whoever wrote or edited it. It shares none of import's repairs.
//!
//! `record` checks what the file says of itself, `rules` settles which table applies, and `contours` finds whatever is no
//! closed contour in the table's plane. `parts` groups the contours into parts with their `numbers`, `identity` compares
//! each with a `reference`, and `distances` measures them. `likeness` doubts what the contours cannot tell.
//! `verification` gives the order of the checks.
//!
//! The file's `contents` are kept, and `read_back` turns those of a legal one into a [`Layout`](crate::Layout).

mod contents;
mod contours;
mod distances;
mod findings;
mod identity;
mod likeness;
mod numbers;
mod parts;
mod read_back;
mod record;
mod reference;
mod rules;
mod unrecorded;
mod verification;
mod violation;

pub(crate) use parts::Part;
pub(crate) use read_back::{ReadBack, ReadItem};
pub use rules::VerifyOptions;
pub use verification::Verification;
pub use violation::{Violation, ViolationKind};
