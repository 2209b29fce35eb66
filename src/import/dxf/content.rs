//! What an entity is, once it is parsed.

use super::shape::Shape;
use super::space::{Frame, Vector};
use crate::Error;
use crate::import::notes::Omission;

pub(super) enum Content {
    Curve(Shape),
    /// Its boundaries, and how many levels of islands it heeds.
    Hatch(Vec<Shape>, u8),
    Solid(Shape),
    Insert(Box<Insert>),
    /// Its place, text and height.
    Label(Vector, String, f64),
    Annotation,
    /// Geometry of this kind.
    Unreadable(String),
    /// A fault, which matters only if the entity is shown.
    Broken(Box<Error>),
}

impl Content {
    pub fn shapes(&self) -> &[Shape] {
        match self {
            Self::Curve(shape) | Self::Solid(shape) => std::slice::from_ref(shape),
            Self::Hatch(shapes, _) => shapes,
            _ => &[],
        }
    }

    pub fn broken(error: Error) -> Self {
        Self::Broken(Box::new(error))
    }
}

pub(super) struct Insert {
    /// Places the block, once its base point is at the origin.
    pub frame: Frame,
    /// Columns and rows.
    pub counts: [usize; 2],
    pub steps: [Vector; 2],
}

/// Layers, line types and blocks are referred to by their index in the document's names.
pub(super) struct Entity {
    pub content: Content,
    pub place: u32,
    pub layer: usize,
    pub line_type: usize,
    pub block: usize,
    pub omission: Option<Omission>,
}
