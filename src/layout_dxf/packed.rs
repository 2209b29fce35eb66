//! Contours in the least memory, since a layout may hold millions of vertices.

use crate::geometry::{Contour, Edge, Point, Vertex};

/// There are at least two vertices.
pub(crate) struct Packed {
    vertices: Box<[Vertex]>,
}

impl Packed {
    /// Each edge is taken to end where the next begins. `None` if none has a length.
    pub fn of(vertices: impl IntoIterator<Item = Vertex>) -> Option<Self> {
        let mut kept: Vec<Vertex> = Vec::new();
        for vertex in vertices {
            kept.pop_if(|last| last.at == vertex.at);
            kept.push(vertex);
        }
        let first = kept.first()?.at;
        kept.pop_if(|last| last.at == first);
        (kept.len() > 1).then(|| Self { vertices: kept.as_slice().into() })
    }

    pub fn of_edges(edges: &[Edge]) -> Option<Self> {
        Self::of(edges.iter().map(|edge| Vertex { at: edge.start, bulge: edge.bulge }))
    }

    pub fn start(&self) -> Point {
        self.vertices[0].at
    }

    pub fn contour(&self) -> Contour {
        let ends = self.vertices.iter().cycle().skip(1);
        Contour::new(
            self.vertices.iter().zip(ends).map(|(start, end)| Edge::arc(start.at, end.at, start.bulge)).collect(),
        )
    }
}
