//! Draws what a DXF shows, in its own plane.

use super::content::{Content, Entity};
use super::document::Document;
use super::expansion::Tally;
use super::shape::Shape;
use super::space::{self, Frame, Vector};
use super::walk::{Context, Scope, Walker};
use crate::Notice;
use crate::geometry::Point;
use crate::import::clip::{Area, Clip, ClippedShape, FillRule};
use crate::import::curves::{Curves, LONGEST_TEXT, Label, Locator, Role};
use crate::import::format::quoted;
use crate::import::layers::{Layer, LayerChoice, LayerMatch};
use crate::import::notes::{Notes, Omission, Unreadable};
use crate::import::pen::{Attributes, Pen};
use crate::import::{DrawingUnit, ImportOptions, limits};
use crate::model::Remedy;
use crate::{Error, NoticeKind};

/// `unit` replaces the one in the header.
pub(in crate::import) fn read(
    bytes: &[u8],
    options: &ImportOptions,

    unit: Option<DrawingUnit>,
) -> Result<Curves, Error> {
    let sizes = limits::DRAWING;
    let mut document = Document::parse(bytes, sizes)?;
    document.place_pattern_blocks();
    let mut tally = Tally::default();
    for range in &document.model {
        tally.add(&document, range.clone(), &sizes)?;
    }
    let unit = unit.unwrap_or_else(|| document.header.unit()).amended(options.units, options.scale);
    let mut walker = Walker::new(&document, LayerChoice::new(options), Scope::Drawing);

    let mut notes = Notes::default();
    let (view, remark) = space::view(&samples(&mut walker)?, unit.millimetres(), options.tolerance_mm);
    walker.choice.require_all_found(&mut notes)?;
    match remark {
        Some(space::TILTED) if options.fibre_angle_deg.is_none() => {
            let remedy = Remedy::new("Check the fibre direction, and give its angle.")
                .by(&["fibre-angle"])
                .with_flags("Check the fibre direction, and give it with --fibre-angle.");
            notes.add(Notice::doubt(NoticeKind::Plane, space::TILTED, remedy));
        }
        Some(space::TILTED) => {
            notes.add(Notice::note(NoticeKind::Plane, space::TILTED).with_remedy("Check the fibre direction."))
        }
        Some(remark) => notes.remark(NoticeKind::Plane, remark),
        None => {}
    }
    if !document.has_end_marker {
        notes.remark(NoticeKind::Repaired, "the file has no EOF marker, but its entities are complete");
    }

    let locator = Locator { scale: Point::new(1.0, 1.0) * unit.millimetres(), place_word: document.place_word };
    let pen = Pen::new(unit, locator, notes, options, sizes.vertices);
    let mut painter = Painter { document: &document, pen, clips: Vec::new(), clip_work: 0 };
    walker.walk_model(view, &mut |entity, context| painter.draw(entity, context))?;
    let layer = |(number, matched): (usize, &Option<LayerMatch>)| Layer {
        name: document.names[number].text.clone(),
        is_asked_for: matched.is_some_and(|matched| matched.is_asked_for),
        is_not_plotted: document.names[number].layer.is_not_plotted,
        is_dashed: document.is_layer_dashed(number),
    };
    Ok(Curves {
        layers: walker.layer_matches.iter().enumerate().map(layer).collect(),
        inserts: walker
            .inserts
            .iter()
            .map(|&block| document.names[block].text.chars().take(LONGEST_TEXT).collect())
            .collect(),
        ..painter.pen.curves
    })
}

/// Points that span the drawing's plane: of its solid lines, or else of its dashed ones.
fn samples(walker: &mut Walker<'_>) -> Result<Vec<Vector>, Error> {
    let (mut solid, mut dashed) = (Vec::new(), Vec::new());
    walker.walk_model(Frame::WORLD, &mut |entity, context| {
        let samples = match (&entity.content, context.omission) {
            (Content::Solid(_), _) => return Ok(()),
            (_, None) => &mut solid,
            (_, Some(Omission::Dashed)) => &mut dashed,
            _ => return Ok(()),
        };
        for shape in entity.content.shapes() {
            shape.sample(&context.frame, samples);
        }
        Ok(())
    })?;
    Ok(if solid.is_empty() { dashed } else { solid })
}

struct Painter<'d> {
    document: &'d Document,
    pen: Pen,
    /// Those around the last entity, by their boundary's number.
    clips: Vec<(usize, Clip)>,
    clip_work: usize,
}

impl Painter<'_> {
    fn draw(&mut self, entity: &Entity, context: &Context<'_>) -> Result<(), Error> {
        let &Context { frame, layer, insert, omission, .. } = context;
        let mut attributes = Attributes { place: entity.place, role: Role::Line, layer, insert, omission };
        let (curves, is_shown) = (&mut self.pen.curves, omission.is_none());
        match &entity.content {
            &Content::Hatch(_, levels) => {
                attributes.role = Role::Hatch { number: curves.strokes.len(), island_levels: levels }
            }
            // A pattern's texts count on whichever layers the user takes.
            Content::Label(at, text, height)
                if matches!(omission, None | Some(Omission::OtherLayer | Omission::IgnoredLayer)) =>
            {
                curves.labels.push(Label {
                    at: frame.point(*at).xy(),
                    text: text.chars().take(LONGEST_TEXT).collect(),
                    height: height * frame.axes[1].length(),
                    insert,
                    is_taken: is_shown,
                });
                attributes.omission = omission.or(Some(Omission::Text));
            }
            Content::Solid(_) if is_shown => {
                (attributes.role, attributes.omission) = (Role::Solid, Some(Omission::Annotation))
            }
            Content::Annotation if is_shown => attributes.omission = Some(Omission::Annotation),
            Content::Unreadable(kind) if is_shown => {
                curves.notes.unreadable.insert(Unreadable { kind: kind.clone(), layer });
            }
            Content::Insert(_) if is_shown => {
                let name = quoted(&self.document.names[entity.block].text);
                curves
                    .notes
                    .unreadable
                    .insert(Unreadable { kind: format!("the missing or external block {name}"), layer });
            }
            Content::Broken(error) if is_shown => {
                return Err(error
                    .clone()
                    .with_detail(&format!("in the entity at {} {}", self.document.place_word, entity.place)));
            }
            _ => {}
        }
        let first = curves.strokes.len();
        self.pen.draw(attributes, |pen| entity.content.shapes().iter().for_each(|shape| shape.draw(&frame, pen)))?;
        if attributes.omission.is_none_or(Omission::is_provisional) {
            self.clip(first, context, Attributes { omission: None, ..attributes })?;
        }
        Ok(())
    }

    fn clip(&mut self, first: usize, context: &Context<'_>, attributes: Attributes) -> Result<(), Error> {
        for (depth, boundary) in std::iter::successors(context.clip, |boundary| boundary.outer).enumerate() {
            if self.clips.get(depth).is_none_or(|(number, _)| *number != boundary.number) {
                let outline = Shape::path(boundary.corners.clone(), true);
                let strokes = self.pen.draw_aside(attributes, |pen| outline.draw(&Frame::WORLD, pen))?;
                self.clips.truncate(depth);
                self.clips.push((boundary.number, Clip::new(vec![Area::new(&strokes, FillRule::EvenOdd)])));
            }
            self.clips[depth].1.apply(
                &mut self.pen.curves,
                &mut ClippedShape { first_stroke: first, fill: None },
                &mut self.clip_work,
            )?;
        }
        Ok(())
    }
}
