//! What an entity is, once it is parsed.

use super::shape::Shape;
use super::space::{Transform, Vector};
use crate::Error;
use crate::import::notes::Omission;

pub(super) enum Content {
    Curve(Shape),
    Hatch {
        boundaries: Vec<Shape>,
        /// How many levels of islands it leaves unfilled.
        island_levels: u8,
    },
    Solid(Shape),
    /// The line of a LEADER, without its head.
    Leader(Shape),
    Insert(Box<Insert>),
    Label {
        at: Vector,
        text: String,
        height: f64,
    },
    Annotation,
    /// Geometry of this kind.
    Unreadable(String),
    /// A fault, which matters only if the entity is shown.
    Broken(Box<Error>),
}

impl Content {
    pub fn shapes(&self) -> &[Shape] {
        match self {
            Self::Curve(shape) | Self::Solid(shape) | Self::Leader(shape) => std::slice::from_ref(shape),
            Self::Hatch { boundaries, .. } => boundaries,
            _ => &[],
        }
    }

    pub fn broken(error: Error) -> Self {
        Self::Broken(Box::new(error))
    }
}

/// One copy of a block, or a grid of them.
pub(super) struct Insert {
    /// Places the first copy, once the block's base point is at the origin.
    pub transform: Transform,
    pub columns: usize,
    pub rows: usize,
    pub column_step: Vector,
    pub row_step: Vector,
}

impl Insert {
    pub const IN_PLACE: Self =
        Self { transform: Transform::IDENTITY, columns: 1, rows: 1, column_step: Vector::ZERO, row_step: Vector::ZERO };

    pub fn copies(&self) -> usize {
        self.columns * self.rows
    }

    /// How far a copy is from the first. They count along the rows.
    pub fn shift_of(&self, copy: usize) -> Vector {
        let column = copy % self.columns;
        let row = copy / self.columns;
        self.column_step * column as f64 + self.row_step * row as f64
    }
}

/// Layers, line types and blocks are referred to by their index in the document's names.
pub(super) struct Entity {
    pub content: Content,
    pub place: u32,
    pub layer: usize,
    pub line_type: usize,
    /// Means something only for an INSERT.
    pub block: usize,
    pub omission: Option<Omission>,
    /// Whether it is a polyline with a width anywhere. Only its middle line is read.
    pub has_width: bool,
}
