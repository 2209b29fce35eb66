//! Expands the blocks, and decides what is shown.

use std::ops::Range;

use super::content::{Content, Entity};
use super::document::{Block, Document};
use super::space::{Transform, Vector};
use crate::Error;
use crate::import::layers::{LayerChoice, LayerMatch};
use crate::import::notes::Omission;
use crate::model::zone::starts_with_zone_word;

/// What the file is read as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Drawing,
    /// As a drawing, but of areas to keep out of, where nothing that may be one must be lost.
    Areas,
    /// What is hidden or dashed counts too, as it would for a machine.
    Layout,
}

/// An entity's placement and properties, with what it inherits from the INSERTs around it.
#[derive(Clone, Copy)]
pub(super) struct Context<'c> {
    pub transform: Transform,
    pub layer: usize,
    pub is_on_zone_layer: bool,
    /// The layer of an INSERT around it whose first word is ZONE.
    pub zone_around: Option<usize>,
    is_dashed: bool,
    pub omission: Option<Omission>,
    /// Which of the INSERTs in model space it is in.
    pub insert: Option<usize>,
    /// The innermost.
    pub clip: Option<&'c Boundary<'c>>,
}

/// What one copy of a block is clipped to.
pub(super) struct Boundary<'c> {
    /// Differs between any two of one walk.
    pub number: usize,
    pub corners: Vec<Vector>,
    pub outer: Option<&'c Boundary<'c>>,
}

type Visitor<'v> = dyn FnMut(&Entity, &Context<'_>) -> Result<(), Error> + 'v;

pub(super) struct Walker<'d> {
    document: &'d Document,
    pub choice: LayerChoice<'d>,
    /// By name, for each layer that has something on it.
    pub layer_matches: Vec<Option<LayerMatch>>,
    /// The block of each INSERT in model space.
    pub inserts: Vec<usize>,
    /// How many boundaries of clips have been numbered.
    boundaries: usize,
    scope: Scope,
}

impl<'d> Walker<'d> {
    pub fn new(document: &'d Document, choice: LayerChoice<'d>, scope: Scope) -> Self {
        let layer_matches = vec![None; if scope != Scope::Layout { document.names.len() } else { 0 }];
        Self { document, choice, layer_matches, inserts: Vec::new(), boundaries: 0, scope }
    }

    pub fn walk_model(&mut self, transform: Transform, visit: &mut Visitor<'_>) -> Result<(), Error> {
        self.inserts.clear();
        self.document.model.iter().try_for_each(|range| self.walk(range.clone(), transform, None, visit))
    }

    pub fn walk_range(&mut self, range: Range<usize>, visit: &mut Visitor<'_>) -> Result<(), Error> {
        self.walk(range, Transform::IDENTITY, None, visit)
    }

    fn walk(
        &mut self,
        range: Range<usize>,
        transform: Transform,
        parent: Option<&Context<'_>>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        let document = self.document;
        for (number, entity) in range.clone().zip(&document.entities[range]) {
            let mut context = self.inherit(entity, transform, parent);
            let (Content::Insert(insert), Some(block)) = (&entity.content, self.block_of(entity)) else {
                context.omission = context.omission.or(self.own_omission(entity, &context));
                let matched = self.layer_matches.get(context.layer).copied().flatten();
                context.is_on_zone_layer = matched.is_some_and(|matched| matched.is_zone);
                visit(entity, &context)?;
                continue;
            };
            if self.scope != Scope::Layout {
                context.omission = context.omission.or(generated_block(&document.names[entity.block].folded));
                if starts_with_zone_word(&document.names[context.layer].text) {
                    context.zone_around = Some(context.layer);
                }
            }
            let placed = Transform { origin: insert.transform.point(block.base * -1.0), ..insert.transform };
            let boundary = document.clips.get(&number).map(|corners| {
                self.boundaries += 1;
                let corners = corners.iter().map(|&corner| transform.point(placed.point(corner))).collect();
                Boundary { number: self.boundaries, corners, outer: context.clip }
            });
            let mut context = Context { clip: boundary.as_ref().or(context.clip), ..context };
            for copy in 0..insert.copies() {
                if parent.is_none() {
                    context.insert = Some(self.inserts.len());
                    self.inserts.push(entity.block);
                }

                let placed = Transform { origin: placed.origin + insert.shift_of(copy), ..placed };
                self.walk(block.entities.clone(), transform.after(&placed), Some(&context), visit)?;
            }
        }
        Ok(())
    }

    /// `None` if it is missing, or stands for another file.
    fn block_of(&self, entity: &Entity) -> Option<&'d Block> {
        self.document.names[entity.block]
            .block
            .as_ref()
            .filter(|block| !(block.is_external && block.entities.is_empty()))
    }

    /// In a block, layer 0 and BYBLOCK stand for the INSERT's. Freezing an INSERT's layer hides all of it.
    fn inherit<'c>(&self, entity: &Entity, transform: Transform, parent: Option<&Context<'c>>) -> Context<'c> {
        let names = &self.document.names;
        let layer = parent.filter(|_| names[entity.layer].folded == "0").map_or(entity.layer, |parent| parent.layer);
        let is_dashed = match names[entity.line_type].folded.as_str() {
            "BYLAYER" => self.document.is_layer_dashed(layer),
            "BYBLOCK" => parent.is_some_and(|parent| parent.is_dashed),
            _ => names[entity.line_type].is_dashed,
        };
        let omission = parent.and_then(|parent| parent.omission).or(entity.omission);
        let omission = omission.or(names[layer].layer.is_frozen.then_some(Omission::Hidden));
        let omission = omission.filter(|&omission| self.scope != Scope::Layout || omission == Omission::PaperSpace);
        let insert = parent.and_then(|parent| parent.insert);
        let clip = parent.and_then(|parent| parent.clip);
        let zone_around = parent.and_then(|parent| parent.zone_around);
        Context { transform, layer, is_on_zone_layer: false, zone_around, is_dashed, omission, insert, clip }
    }

    /// The reasons that an INSERT does not pass on to entities with a layer or line type of their own.
    fn own_omission(&mut self, entity: &Entity, context: &Context<'_>) -> Option<Omission> {
        if self.scope == Scope::Layout {
            return None;
        }
        let name = &self.document.names[context.layer];
        let matched = *self.layer_matches[context.layer].get_or_insert_with(|| self.choice.match_of(&name.text));
        if name.layer.is_off {
            Some(Omission::Hidden)
        } else if let Some(omission) = self.choice.omission(matched) {
            Some(omission)
        } else if name.folded == "DEFPOINTS" && !matched.is_asked_for && self.scope != Scope::Areas {
            Some(Omission::Annotation)
        } else {
            (context.is_dashed && matches!(entity.content, Content::Curve(_))).then_some(Omission::Dashed)
        }
    }
}

/// R12 keeps each hatch pattern in a block `*X1`, `*X2` and so on, and each dimension in a `*D` block.
fn generated_block(name: &str) -> Option<Omission> {
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "*X" => Some(Omission::HatchPattern),
        "*D" => Some(Omission::Annotation),
        _ => None,
    }
}
