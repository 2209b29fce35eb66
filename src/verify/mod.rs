//! Checks a layout DXF from what it holds, whoever wrote or edited it.

mod parts;
mod rules;
mod shapes;
mod verification;
mod violation;

pub use rules::VerifyOptions;
pub use verification::Verification;
pub use violation::{Violation, ViolationKind};
