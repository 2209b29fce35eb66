//! Contours in the least memory, since a layout may hold millions of vertices.

use crate::geometry::{Contour, Edge, Point};

/// Each corner, with the bulge of the edge that leaves it.
pub(crate) struct Packed(Box<[(Point, f64)]>);

impl Packed {
    /// Each edge is taken to end where the next begins. `None` if none has a length.
    pub fn of(corners: impl IntoIterator<Item = (Point, f64)>) -> Option<Self> {
        let mut kept: Vec<(Point, f64)> = Vec::new();
        for corner in corners {
            kept.pop_if(|last| last.0 == corner.0);
            kept.push(corner);
        }
        let first = kept.first()?.0;
        kept.pop_if(|last| last.0 == first);
        (kept.len() > 1).then(|| Self(kept.as_slice().into()))
    }

    pub fn of_edges(edges: &[Edge]) -> Option<Self> {
        Self::of(edges.iter().map(|edge| (edge.start, edge.bulge)))
    }

    pub fn start(&self) -> Point {
        self.0[0].0
    }

    pub fn contour(&self) -> Contour {
        let ends = self.0.iter().cycle().skip(1);
        Contour::new(self.0.iter().zip(ends).map(|(&(start, bulge), &(end, _))| Edge::arc(start, end, bulge)).collect())
    }
}
