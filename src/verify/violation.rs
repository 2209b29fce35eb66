//! A broken rule, as programs see it.

use crate::Point;

/// The rule that a [`Violation`] breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Two parts are too close.
    Spacing,
    /// A part is too close to the edge.
    EdgeMargin,
    /// A part is mirrored, or turned in a forbidden way.
    Orientation,
    /// A part differs from the rest.
    Shape,
    /// A contour is open, a hole lies in no part, a part is on another layer, or geometry cannot be read.
    Contour,
    /// Contours do not lie in the plane of the table.
    Plane,
    /// What the file records of its rules or parts is damaged, or contradicts itself.
    Record,
    /// A part is too close to an area to keep out of.
    KeepOut,
}

impl ViolationKind {
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Spacing => "spacing",
            Self::EdgeMargin => "edge_margin",
            Self::Orientation => "orientation",
            Self::Shape => "shape",
            Self::Contour => "contour",
            Self::Plane => "plane",
            Self::Record => "record",
            Self::KeepOut => "keep_out",
        }
    }
}

/// One fault in a layout.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule that is broken.
    pub kind: ViolationKind,
    /// The numbers of the parts concerned.
    pub parts: Vec<usize>,
    /// The distance that is too small, if the rule is about one.
    pub measured_mm: Option<f64>,
    /// Where on the table it is; `None` for a fault of the file as a whole.
    pub at_mm: Option<Point>,
    /// All of the above in words, with positions.
    pub message: String,
}
