//! Draws what a DXF shows, in its own plane.

use std::collections::BTreeSet;

use super::content::{Content, Entity};
use super::document::Document;
use super::expansion::Tally;
use super::parser;
use super::shape::Shape;
use super::space::{Transform, Vector};
use super::view::View;
use super::walk::{Context, Scope, Walker};
use crate::geometry::Point;
use crate::import::clip::{Area, Clip, ClippedShape, FillRule};
use crate::import::curves::{Curves, LONGEST_TEXT, Label, Locator, Role};
use crate::import::layer_names::{Purpose, purpose};
use crate::import::layers::{Layer, LayerChoice, LayerMatch};
use crate::import::notes::{Notes, Omission, Unreadable};
use crate::import::pen::{Attributes, Pen};
use crate::import::{DrawingUnit, ImportOptions, limits};
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// `unit` replaces the one in the header.
pub(in crate::import) fn read(
    bytes: &[u8],
    options: &ImportOptions,
    unit: Option<DrawingUnit>,
) -> Result<Curves, Error> {
    read_as(Scope::Drawing, bytes, options, unit)
}

/// For a drawing of areas to keep out of.
pub(in crate::import) fn read_areas(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    read_as(Scope::Areas, bytes, options, None)
}

fn read_as(scope: Scope, bytes: &[u8], options: &ImportOptions, unit: Option<DrawingUnit>) -> Result<Curves, Error> {
    let sizes = limits::DRAWING;
    let mut document = parser::parse(bytes, sizes)?;
    document.place_pattern_blocks();
    let mut tally = Tally::default();
    for range in &document.model {
        tally.add(&document, range.clone(), &sizes)?;
    }
    let unit = unit.unwrap_or_else(|| document.header.unit()).amended(options.units, options.scale);
    let mm_per_unit = unit.millimetres();

    // The first walk finds the plane, and meets every layer.
    let mut walker = Walker::new(&document, LayerChoice::new(options), scope);
    let view = View::of(&samples(&mut walker)?, mm_per_unit, options.tolerance_mm);
    let mut notes = Notes::default();
    walker.choice.require_all_found(&mut notes)?;
    if let Some(notice) = view.notice(options.fibre_angle_deg.is_some() || options.follow_fibre_marks) {
        notes.add(notice);
    }
    if !document.has_end_marker {
        notes.remark(NoticeKind::Repaired, "the file has no EOF marker, but its entities are complete");
    }

    // The second walk draws.
    let locator = Locator { scale: Point::new(mm_per_unit, mm_per_unit), place_word: document.place_word };
    let pen = Pen::new(unit, locator, notes, options, sizes.vertices);
    let mut painter = Painter {
        document: &document,
        scope,
        pen,
        clips: Vec::new(),
        clip_work: 0,
        layers_in_zone_blocks: BTreeSet::new(),
    };
    walker.walk_model(view.projection(mm_per_unit), &mut |entity, context| painter.draw(entity, context))?;
    let layer = |(number, matched): (usize, &Option<LayerMatch>)| Layer {
        name: document.names[number].text.clone(),
        is_asked_for: matched.is_some_and(|matched| matched.is_asked_for),
        is_zone: matched.is_some_and(|matched| matched.is_zone),
        is_not_plotted: document.names[number].layer.is_not_plotted,
        is_dashed: document.is_layer_dashed(number),
    };
    let layers = walker.layer_matches.iter().enumerate().map(layer).collect();
    let block_name = |&block: &usize| document.names[block].text.chars().take(LONGEST_TEXT).collect();
    let inserts = walker.inserts.iter().map(block_name).collect();
    Ok(Curves { layers, layer_names: walker.choice.into_names(), inserts, ..painter.pen.curves })
}

/// Points that span the drawing's plane: of its solid lines, or else of its dashed ones.
fn samples(walker: &mut Walker<'_>) -> Result<Vec<Vector>, Error> {
    let mut solid = Vec::new();
    let mut dashed = Vec::new();
    walker.walk_model(Transform::IDENTITY, &mut |entity, context| {
        let samples = match (&entity.content, context.omission) {
            (Content::Solid(_) | Content::Leader(_), _) => return Ok(()),
            (_, None) => &mut solid,
            (_, Some(Omission::Dashed)) => &mut dashed,
            _ => return Ok(()),
        };
        for shape in entity.content.shapes() {
            shape.sample(&context.transform, samples);
        }
        Ok(())
    })?;
    Ok(if solid.is_empty() { dashed } else { solid })
}

/// Lines in a block keep their own layer, although whoever inserted it on a zone's layer may have meant them as the
/// zone.
fn doubt_on_block_in_zone(zone_layer: &str, own_layer: &str) -> Option<Notice> {
    let cause = format!(
        "a block on the layer {} has lines on the layer {}, which are read as contours and not as a zone",
        quoted(zone_layer),
        quoted(own_layer)
    );
    let remedy =
        "If they are the zone, put them on layer 0 within the block; otherwise move the block to another layer.";
    (purpose(own_layer) == Purpose::Geometry).then(|| Notice::doubt(NoticeKind::ReadAnyway, cause, remedy))
}

struct PreparedClip {
    /// The number of its boundary.
    boundary: usize,
    clip: Clip,
}

struct Painter<'d> {
    document: &'d Document,
    scope: Scope,
    pen: Pen,
    /// Those around the last entity, from the inside out. The next entity is likely to have the same.
    clips: Vec<PreparedClip>,
    clip_work: usize,
    /// Those that have been met within a block on a zone's layer, so that each is doubted once.
    layers_in_zone_blocks: BTreeSet<usize>,
}

impl Painter<'_> {
    fn draw(&mut self, entity: &Entity, context: &Context<'_>) -> Result<(), Error> {
        let &Context { transform, layer, insert, omission, .. } = context;
        let mut attributes =
            Attributes { place: entity.place, role: Role::Line, layer, insert, has_marker: [false; 2], omission };
        let curves = &mut self.pen.curves;
        let is_shown = omission.is_none();
        match &entity.content {
            &Content::Hatch { island_levels, .. } => {
                attributes.role = Role::Hatch { number: curves.strokes.len(), island_levels }
            }
            // A pattern's texts count on whichever layers the user takes.
            Content::Label { at, text, height }
                if matches!(omission, None | Some(Omission::OtherLayer | Omission::IgnoredLayer)) =>
            {
                curves.labels.push(Label {
                    at: transform.point(*at).xy(),
                    text: text.chars().take(LONGEST_TEXT).collect(),
                    height: height * transform.y_axis.length(),
                    layer,
                    insert,
                    omission,
                });
                attributes.omission = omission.or(Some(Omission::Text));
            }
            // A zone or an area may be filled with these, and they then count as a hatch does.
            Content::Solid(_) if context.is_on_zone_layer || self.scope == Scope::Areas => {
                attributes.role = Role::Hatch { number: curves.strokes.len(), island_levels: u8::MAX }
            }
            Content::Curve(_) if is_shown && !context.is_on_zone_layer => {
                if let Some(zone) = context.zone_around
                    && self.layers_in_zone_blocks.insert(layer)
                {
                    let names = &self.document.names;
                    curves.notes.doubts.extend(doubt_on_block_in_zone(&names[zone].text, &names[layer].text));
                }
            }
            Content::Solid(_) if is_shown => {
                attributes.role = Role::Solid;
                attributes.omission = Some(Omission::Annotation);
            }
            Content::Leader(_) | Content::Annotation if is_shown => attributes.omission = Some(Omission::Annotation),
            Content::Unreadable(kind) if is_shown => {
                curves.notes.unreadable.insert(Unreadable { kind: kind.clone(), layer });
            }
            Content::Insert(_) if is_shown => {
                curves.notes.unreadable.insert(Unreadable { kind: self.document.missing_block(entity), layer });
            }
            Content::Broken(error) if is_shown => return Err(self.document.located(error, entity)),
            _ => {}
        }
        let first_stroke = curves.strokes.len();
        self.pen
            .draw(attributes, |pen| entity.content.shapes().iter().for_each(|shape| shape.draw(&transform, pen)))?;
        if attributes.omission.is_none_or(Omission::is_provisional) {
            if entity.has_width && self.scope == Scope::Areas {
                self.doubt_width(first_stroke);
            }
            self.clip(first_stroke, context, Attributes { omission: None, ..attributes })?;
        }
        Ok(())
    }

    /// A ring or a bar may be drawn as one wide line, which is then itself the area.
    fn doubt_width(&mut self, stroke: usize) {
        let curves = &mut self.pen.curves;
        let Some(stroke) = curves.strokes.get(stroke) else { return };
        let at = curves.locator.point(stroke.ends()[0]);
        let cause = format!("the polyline that begins at {at} has a width, and only its middle line is read");
        let remedy = "Draw the area's outline with a width of 0.";
        curves.notes.add(Notice::doubt(NoticeKind::KeepOut, cause, remedy));
    }

    fn clip(&mut self, first_stroke: usize, context: &Context<'_>, attributes: Attributes) -> Result<(), Error> {
        let mut shape = ClippedShape { first_stroke, fill: None };
        for (depth, boundary) in std::iter::successors(context.clip, |boundary| boundary.outer).enumerate() {
            if self.clips.get(depth).is_none_or(|prepared| prepared.boundary != boundary.number) {
                let outline = Shape::path(boundary.corners.clone(), true);
                let strokes = self.pen.draw_aside(attributes, |pen| outline.draw(&Transform::IDENTITY, pen))?;
                self.clips.truncate(depth);
                let clip = Clip::new(vec![Area::new(&strokes, FillRule::EvenOdd)]);
                self.clips.push(PreparedClip { boundary: boundary.number, clip });
            }
            self.clips[depth].clip.apply(&mut self.pen.curves, &mut shape, &mut self.clip_work)?;
        }
        Ok(())
    }
}
