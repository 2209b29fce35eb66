use crate::Error;
use crate::geometry::Point;

/// A refusal, and the places to mark in the picture.
pub(super) struct Fault {
    pub error: Error,
    pub at: Vec<Point>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, at: Vec::new() }
    }
}
