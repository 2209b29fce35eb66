//! Expands the blocks, and decides what is shown.

use super::content::{Content, Entity};
use super::document::Document;
use super::space::{Frame, Vector};
use crate::Error;
use crate::import::layers::LayerChoice;
use crate::import::notes::Omission;
use std::ops::Range;

/// What the file is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Drawing,
    /// What is hidden or dashed counts too, as it would for a machine.
    Layout,
}

/// An entity's placement and properties, with what it inherits from the INSERTs around it.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub frame: Frame,
    pub layer: usize,
    is_dashed: bool,
    pub omission: Option<Omission>,
}

type Visitor<'v> = dyn FnMut(&Entity, &Context) -> Result<(), Error> + 'v;

pub(super) struct Walker<'d> {
    document: &'d Document,
    pub layers: LayerChoice,
    /// By name: whether `layers` takes it.
    taken: Vec<Option<bool>>,
    scope: Scope,
}

impl<'d> Walker<'d> {
    pub fn new(document: &'d Document, layers: LayerChoice, scope: Scope) -> Self {
        Self { document, layers, taken: vec![None; document.names.len()], scope }
    }

    pub fn walk_model(&mut self, frame: Frame, visit: &mut Visitor<'_>) -> Result<(), Error> {
        self.document.model.iter().try_for_each(|range| self.walk(range.clone(), frame, None, visit))
    }

    fn walk(
        &mut self,
        range: Range<usize>,
        frame: Frame,
        parent: Option<&Context>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        let document = self.document;
        for entity in &document.entities[range] {
            let mut context = self.inherit(entity, frame, parent);
            let block = document.names[entity.block].block.as_ref();
            let block = block.filter(|block| !(block.is_external && block.entities.is_empty()));
            let (Content::Insert(insert), Some(block)) = (&entity.content, block) else {
                context.omission = context.omission.or(self.own_omission(entity, &context));
                visit(entity, &context)?;
                continue;
            };
            for cell in 0..insert.counts[0] * insert.counts[1] {
                let (column, row) = (cell % insert.counts[0], cell / insert.counts[0]);
                let shift: Vector = insert.steps[0] * column as f64 + insert.steps[1] * row as f64;
                let placed = Frame { origin: insert.frame.point(block.base * -1.0) + shift, ..insert.frame };
                self.walk(block.entities.clone(), frame.after(&placed), Some(&context), visit)?;
            }
        }
        Ok(())
    }

    /// In a block, layer 0 and BYBLOCK stand for the INSERT's. Freezing an INSERT's layer hides all of it.
    fn inherit(&self, entity: &Entity, frame: Frame, parent: Option<&Context>) -> Context {
        let names = &self.document.names;
        let layer = parent.filter(|_| names[entity.layer].folded == "0").map_or(entity.layer, |parent| parent.layer);
        let is_dashed = match names[entity.line_type].folded.as_str() {
            "BYLAYER" => names[layer].layer.line_type.is_some_and(|line_type| names[line_type].is_dashed),
            "BYBLOCK" => parent.is_some_and(|parent| parent.is_dashed),
            _ => names[entity.line_type].is_dashed,
        };
        let omission = parent.and_then(|parent| parent.omission).or(entity.omission);
        let omission = omission.or(names[layer].layer.is_frozen.then_some(Omission::Hidden));
        let omission = omission.filter(|&omission| self.scope == Scope::Drawing || omission == Omission::PaperSpace);
        Context { frame, layer, is_dashed, omission }
    }

    /// The reasons that an INSERT does not pass on to entities with a layer or line type of their own.
    fn own_omission(&mut self, entity: &Entity, context: &Context) -> Option<Omission> {
        let name = &self.document.names[context.layer];
        if !*self.taken[context.layer].get_or_insert_with(|| self.layers.takes(&name.text)) {
            Some(Omission::OtherLayer)
        } else if self.scope == Scope::Layout {
            None
        } else if name.layer.is_off {
            Some(Omission::Hidden)
        } else if name.folded == "DEFPOINTS" && self.layers.takes_all() {
            Some(Omission::Annotation)
        } else {
            (context.is_dashed && matches!(entity.content, Content::Curve(_))).then_some(Omission::Dashed)
        }
    }
}
