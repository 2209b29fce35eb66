//! What a layout DXF was found to hold, for drawing it and for reading it back.

use std::fmt;

use super::parts::Part;
use crate::geometry::Edge;
use crate::layout_dxf::packed::Packed;
use crate::layout_dxf::record::Record;

pub(crate) struct Contents {
    /// That of the file; 0 if it has no settings line.
    pub format: u32,
    /// In the order of the file.
    pub parts: Vec<Part>,
    /// For a file that records no shape, its item is the commonest one.
    pub record: Record,
    /// Holes that lie in no part, and contours on other layers.
    pub other_contours: Vec<Packed>,
    /// Lines that close no contour, on any layer.
    pub open_lines: Vec<Box<[Edge]>>,
}

/// A layout may have millions of corners.
impl fmt::Debug for Contents {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Contents").field("format", &self.format).finish_non_exhaustive()
    }
}
