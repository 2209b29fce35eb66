//! What a DXF file holds: its names, its blocks and its entities.

use std::collections::HashMap;
use std::ops::Range;

use super::content::{Content, Entity, Insert};
use super::header::Header;
use super::space::Vector;
use crate::Error;
use crate::model::names::{fold_case, quoted};

#[derive(Clone, Copy, Default)]
pub(super) struct Layer {
    pub is_frozen: bool,
    pub is_off: bool,
    pub is_not_plotted: bool,
    pub line_type: Option<usize>,
}

pub(super) struct Block {
    pub base: Vector,
    pub entities: Range<usize>,
    /// Whether it stands for another file.
    pub is_external: bool,
}

/// A name, and what it stands for in each table. One name may be a layer, a line type and a block at once.
#[derive(Default)]
pub(super) struct Name {
    pub text: String,
    pub folded: String,
    pub layer: Layer,
    /// As a line type.
    pub is_dashed: bool,
    pub block: Option<Block>,
}

#[derive(Default)]
pub(super) struct Document {
    pub header: Header,
    pub names: Vec<Name>,
    pub entities: Vec<Entity>,
    /// The stretches of `entities` that are in no block.
    pub model: Vec<Range<usize>>,
    /// By entity: the corners that an INSERT is clipped to, in its block's coordinates.
    pub clips: HashMap<usize, Vec<Vector>>,
    pub place_word: &'static str,
    pub has_end_marker: bool,
}

impl Document {
    pub fn is_layer_dashed(&self, layer: usize) -> bool {
        self.names[layer].layer.line_type.is_some_and(|line_type| self.names[line_type].is_dashed)
    }

    /// Describes an INSERT that cannot be expanded.
    pub fn missing_block(&self, insert: &Entity) -> String {
        format!("the missing or external block {}", quoted(&self.names[insert.block].text))
    }

    /// Adds to a broken entity's error where that entity is.
    pub fn located(&self, error: &Error, entity: &Entity) -> Error {
        error.clone().with_detail(&format!("in the entity at {} {}", self.place_word, entity.place))
    }

    /// Some pattern programs write a block for each piece and insert none. This inserts them.
    pub fn place_pattern_blocks(&mut self) {
        let mut model = self.model.iter().flat_map(|range| &self.entities[range.clone()]);
        if !model
            .all(|entity| matches!(entity.content, Content::Label { .. } | Content::Leader(_) | Content::Annotation))
        {
            return;
        }
        let first = self.entities.len();
        for (number, name) in self.names.iter().enumerate() {
            let Some(block) = &name.block else { continue };
            let piece_name = self.entities[block.entities.clone()].iter().find(|entity| names_a_piece(entity));
            if let Some(&Entity { place, layer, line_type, .. }) = piece_name {
                let content = Content::Insert(Box::new(Insert::IN_PLACE));
                self.entities.push(Entity {
                    content,
                    place,
                    layer,
                    line_type,
                    block: number,
                    omission: None,
                    has_width: false,
                });
            }
        }
        self.model.push(first..self.entities.len());
    }
}

fn names_a_piece(entity: &Entity) -> bool {
    matches!(&entity.content, Content::Label { text, .. } if fold_case(text).starts_with("PIECE NAME"))
}
