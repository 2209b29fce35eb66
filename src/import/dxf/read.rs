//! Draws what a DXF shows, in its own plane.

use super::content::{Content, Entity};
use super::document::Document;
use super::expansion;
use super::space::{self, Frame};
use super::walk::{Context, Scope, Walker};
use crate::Error;
use crate::geometry::Point;
use crate::import::ImportOptions;
use crate::import::curves::{Curves, Label, Locator, Role};
use crate::import::format::quoted;
use crate::import::layers::LayerChoice;
use crate::import::limits::{self};
use crate::import::notes::{Notes, Omission};
use crate::import::pen::{Ink, Pen};

pub(crate) fn read(bytes: &[u8], options: &ImportOptions, scope: Scope) -> Result<Curves, Error> {
    let sizes = if scope == Scope::Layout { limits::LAYOUT } else { limits::DRAWING };
    let document = Document::parse(bytes, sizes)?;
    expansion::require_within_limits(&document, &sizes)?;
    let unit = document.header.unit().amended(options.units, options.scale);
    let mut walker = Walker::new(&document, LayerChoice::new(options), scope);

    let mut samples = Vec::new();
    walker.walk_model(Frame::WORLD, &mut |entity, context| {
        if context.omission.is_none() {
            entity.content.shapes().iter().for_each(|shape| shape.sample(&context.frame, &mut samples));
        }
        Ok(())
    })?;
    walker.layers.require_all_found()?;
    let (view, remark) = space::view(&samples, unit.millimetres(), options.tolerance_mm);
    drop(samples);

    let mut notes = Notes::default();
    if let Some(remark) = remark {
        notes.remark(remark);
    }
    if !document.has_end_marker {
        notes.remark("the file has no EOF marker, but its entities are complete");
    }
    let locator = Locator { scale: Point::new(1.0, 1.0) * unit.millimetres(), place_word: document.place_word };
    let mut pen = Pen::new(unit, locator, notes, options, sizes.vertices);
    walker.walk_model(view, &mut |entity, context| draw(&document, entity, context, &mut pen))?;
    Ok(Curves { layer_names: document.names.into_iter().map(|name| name.folded).collect(), ..pen.curves })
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
    pen.draw(ink, |pen| entity.content.shapes().iter().for_each(|shape| shape.draw(&context.frame, pen)))
}
