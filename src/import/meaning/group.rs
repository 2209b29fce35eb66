//! What the meaning stage hands on.

use super::fibre::FibreMark;
use crate::geometry::Edge;
use crate::import::curves::Stroke;
use crate::import::join::Figures;
use crate::import::notes::{Notes, Omission};
use crate::model::names::quoted;

/// How many of a piece one set needs.
#[derive(Clone)]
pub(in crate::import) enum Quantity {
    Read {
        as_drawn: usize,
        mirrored: usize,
    },
    /// As it is written.
    Unreadable(String),
}

/// What a pattern says about a piece.
#[derive(Clone, Default)]
pub(in crate::import) struct Identity {
    pub name: Option<String>,
    pub size: Option<String>,
    pub quantity: Option<Quantity>,
    pub grain_line: Option<Edge>,
}

impl Identity {
    pub fn quoted_name(&self) -> String {
        quoted(self.name.as_deref().unwrap_or_default())
    }
}

/// Figures that are assembled apart from all others: a whole drawing, or one piece of a pattern.
pub(in crate::import) struct Group {
    pub figures: Figures,
    pub marks: Vec<FibreMark>,
    pub identity: Identity,
    /// Those of a piece's own block. Pieces may lie on each other, so no other piece gets them.
    pub zone_strokes: Vec<Stroke>,
}

impl Group {
    pub(super) fn of_whole_drawing(figures: Figures, marks: Vec<FibreMark>) -> Self {
        Self { figures, marks, identity: Identity::default(), zone_strokes: Vec::new() }
    }
}

#[derive(Default)]
pub(in crate::import) struct Sorted {
    pub groups: Vec<Group>,
    /// Those of a pattern, in the order of the file.
    pub sizes: Vec<String>,
    /// The one that was taken.
    pub size: Option<String>,
}

/// Leaves out a stroke that was to be read, and counts it.
pub(super) fn leave_out(stroke: &mut Stroke, omission: Omission, notes: &mut Notes) {
    stroke.omission = Some(omission);
    notes.omit(omission, stroke.layer, 1);
}
