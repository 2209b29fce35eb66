//! Where a part lies, as the search sees it.

use crate::geometry::Point;

/// A part's place in the search's frame, which `shape` describes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    /// The part's reference point.
    pub at: Point,
    pub turned: bool,
    pub kind: u16,
}

impl Spot {
    /// Of the first kind, or the only one.
    pub fn new(at: Point, turned: bool) -> Self {
        Self { at, turned, kind: 0 }
    }

    pub fn moved_by(self, shift: Point) -> Self {
        Self { at: self.at + shift, ..self }
    }

    pub fn oriented_kind(self) -> OrientedKind {
        OrientedKind { kind: self.kind, turned: self.turned }
    }
}

/// A kind of part, as drawn or turned by 180°.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct OrientedKind {
    pub kind: u16,
    pub turned: bool,
}
