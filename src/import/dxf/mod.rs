//! Reads DXF: expands the blocks, decides what is shown, and draws it in its own plane.

mod document;
mod entities;
mod hatch;
mod header;
mod pairs;
mod shape;
mod space;
mod spline;

use std::ops::Range;

use super::ImportOptions;
use super::curves::{Curves, Label, Locator, Role};
use super::format::quoted;
use super::layers::LayerChoice;
use super::limits::{self, DEPTH, Expansion, Sizes};
use super::notes::{Notes, Omission};
use super::pen::{Ink, Pen};
use crate::Error;
use crate::geometry::Point;
use document::{Content, Document, Entity};
pub(super) use pairs::BINARY_SIGNATURE;
use shape::Shape;
use space::{Frame, Vector};

/// What the file is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Drawing,
    /// What is hidden or dashed counts too, as it would for a machine.
    Layout,
}

pub(crate) fn read(bytes: &[u8], options: &ImportOptions, scope: Scope) -> Result<Curves, Error> {
    let sizes = if scope == Scope::Layout { limits::LAYOUT } else { limits::DRAWING };
    let document = Document::parse(bytes, sizes)?;
    let mut total = Expansion::default();
    let mut measured = vec![Measure::Unvisited; document.names.len()];
    for range in &document.model {
        total.add(measure(&document, range.clone(), &mut measured, &sizes, 0)?, &sizes)?;
    }
    let unit = document.header.unit().amended(options);
    let mut walker = Walker {
        document: &document,
        layers: LayerChoice::new(options),
        taken: vec![None; document.names.len()],
        scope,
    };

    let mut samples = Vec::new();
    walker.walk_model(Frame::WORLD, &mut |entity, context| {
        if context.omission.is_none() {
            shapes(&entity.content).iter().for_each(|shape| shape.sample(&context.frame, &mut samples));
        }
        Ok(())
    })?;
    walker.layers.require_all_found()?;
    let (view, remark) = space::view(&samples, unit.millimetres(), options.tolerance_mm);
    drop(samples);

    let mut notes = Notes::default();
    let no_end_marker =
        (!document.has_end_marker).then_some("the file has no EOF marker, but its entities are complete");
    remark.into_iter().chain(no_end_marker).for_each(|remark| notes.remark(remark));
    let locator = Locator { scale: Point::new(1.0, 1.0) * unit.millimetres(), place_word: document.place_word };
    let mut pen = Pen::new(unit, locator, notes, options, sizes.vertices);
    walker.walk_model(view, &mut |entity, context| draw(&document, entity, context, &mut pen))?;
    Ok(Curves { layer_names: document.names.into_iter().map(|name| name.folded).collect(), ..pen.curves })
}

fn shapes(content: &Content) -> &[Shape] {
    match content {
        Content::Curve(shape) => std::slice::from_ref(shape),
        Content::Hatch(shapes) => shapes,
        _ => &[],
    }
}

fn draw(document: &Document, entity: &Entity, context: &Context, pen: &mut Pen) -> Result<(), Error> {
    let mut ink = Ink { place: entity.place, role: Role::Line, layer: context.layer, omission: context.omission };
    let is_shown = context.omission.is_none();
    match &entity.content {
        Content::Hatch(_) => ink.role = Role::Hatch(pen.curves.strokes.len()),
        Content::Label(at, text) if is_shown => {
            pen.curves.labels.push(Label { at: context.frame.point(*at).xy(), text: text.chars().take(300).collect() });
            ink.omission = Some(Omission::Text);
        }
        Content::Annotation if is_shown => ink.omission = Some(Omission::Annotation),
        Content::Unreadable(kind) if is_shown => drop(pen.curves.notes.unreadable.insert(kind.clone())),
        Content::Insert(_) if is_shown => {
            pen.curves
                .notes
                .unreadable
                .insert(format!("the missing or external block {}", quoted(&document.names[entity.block].text)));
        }
        Content::Broken(error) if is_shown => {
            return Err(error
                .clone()
                .with_detail(&format!("in the entity at {} {}", document.place_word, entity.place)));
        }
        _ => {}
    }
    pen.draw(ink, |pen| shapes(&entity.content).iter().for_each(|shape| shape.draw(&context.frame, pen)))
}

#[derive(Clone, Copy)]
enum Measure {
    Unvisited,
    Open,
    Done(Expansion),
}

/// Checks the limits before anything is expanded, visiting each block once.
fn measure(
    document: &Document,
    range: Range<usize>,
    measured: &mut [Measure],
    sizes: &Sizes,
    depth: usize,
) -> Result<Expansion, Error> {
    DEPTH.check(depth)?;
    let mut total = Expansion::default();
    for entity in &document.entities[range] {
        let Content::Insert(insert) = &entity.content else {
            total.add(Expansion::of_entity(shapes(&entity.content).iter().map(Shape::vertex_count).sum()), sizes)?;
            continue;
        };
        let name = &document.names[entity.block];
        let content = match (measured[entity.block], &name.block) {
            (Measure::Done(content), _) => content,
            (Measure::Open, _) => return Err(limits::cycle(&format!("the block {}", quoted(&name.text)))),
            (Measure::Unvisited, None) => Expansion::default(),
            (Measure::Unvisited, Some(block)) => {
                measured[entity.block] = Measure::Open;
                measure(document, block.entities.clone(), measured, sizes, depth + 1)?
            }
        };
        measured[entity.block] = Measure::Done(content);
        total.add(content.referenced(insert.counts[0] * insert.counts[1]), sizes)?;
    }
    Ok(total)
}

/// An entity's placement and properties, with what it inherits from the INSERTs around it.
#[derive(Clone, Copy)]
struct Context {
    frame: Frame,
    layer: usize,
    is_dashed: bool,
    omission: Option<Omission>,
}

type Visitor<'v> = dyn FnMut(&Entity, &Context) -> Result<(), Error> + 'v;

struct Walker<'d> {
    document: &'d Document,
    layers: LayerChoice,
    /// By name: whether `layers` takes it.
    taken: Vec<Option<bool>>,
    scope: Scope,
}

impl Walker<'_> {
    fn walk_model(&mut self, frame: Frame, visit: &mut Visitor<'_>) -> Result<(), Error> {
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
            let block = document.names[entity.block].block.as_ref().filter(|block| !block.entities.is_empty());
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
