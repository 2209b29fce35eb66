//! What is kept of a drawing so that a picture can show how it was read.

use crate::geometry::{Edge, Point};

/// What a picture of an import shows besides the parts, in the drawing's own position.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// Geometry that was read but, in a refused drawing, made no part.
    pub read: Vec<Edge>,
    /// The figures of zones, whole, as they are drawn.
    pub zones: Vec<Edge>,
    pub left_out: Vec<Edge>,
    pub faults: Vec<Point>,
    pub doubts: Vec<Point>,
}

impl Sketch {
    pub fn edge_count(&self) -> usize {
        self.read.len() + self.zones.len() + self.left_out.len()
    }
}

/// Where a part lies in its drawing, and which way it points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DrawnPosition {
    /// The part's x axis.
    pub fibre: Point,
    /// The 0° line of the fibre mark that bears on the part, in the drawing.
    pub mark: Option<Edge>,
    /// The part's origin, along and across the fibre.
    pub corner: Point,
    /// Moves it in the picture, clear of the pattern pieces that are stacked on it.
    pub shift: Point,
}

impl DrawnPosition {
    pub fn in_picture(&self, on_part: Point) -> Point {
        (on_part + self.corner).rotated(self.fibre) + self.shift
    }

    pub fn on_part(&self, in_drawing: Point) -> Point {
        in_drawing.unrotated(self.fibre) - self.corner
    }
}
