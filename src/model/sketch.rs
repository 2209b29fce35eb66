use crate::geometry::{Edge, Point};

/// What a picture of an import shows besides the parts, in the drawing's own position.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// Geometry that was read but, in a refused drawing, made no part.
    pub read: Vec<Edge>,
    pub left_out: Vec<Edge>,
    pub faults: Vec<Point>,
}
