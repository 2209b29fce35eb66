//! Checks a layout DXF from what it holds, whoever wrote or edited it. It shares none of
//! import's repairs. `verification` gives the order of the checks.

mod contours;
mod distances;
mod parts;
mod rules;
mod shapes;
mod verification;
mod violation;

pub use rules::VerifyOptions;
pub use verification::Verification;
pub use violation::{Violation, ViolationKind};
