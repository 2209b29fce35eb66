//! Every entity of a DXF as it stands, for checking a layout: nothing is hidden, projected or mended,
//! and only a few entities are in memory at a time.

use super::content::{Content, Entity};
use super::document::Document;
use super::expansion::Tally;
use super::parser;
use super::walk::{Context, Scope, Walker};
use crate::geometry::{Edge, Point};
use crate::import::curves::Locator;
use crate::import::format::{self, Format};
use crate::import::layers::LayerChoice;
use crate::import::limits::LAYOUT;
use crate::import::notes::{Notes, Omission};
use crate::import::pen::{Attributes, Pen};
use crate::import::{DrawingUnit, ImportOptions};
use crate::{Error, ErrorKind};

/// Splines in a layout are followed as closely as any setting allows.
const TOLERANCE_MM: f64 = 0.001;

/// What an entity shows.
pub(crate) enum Drawn<'t> {
    Curve {
        /// As seen from above.
        edges: Vec<Edge>,
        /// The lowest and the highest z.
        heights: [f64; 2],
        /// Whether it is a polyline that is drawn as a band.
        has_width: bool,
    },
    Text {
        at: Point,
        text: &'t str,
    },
    /// A hatch, a dimension, a picture or the like.
    Decoration,
    /// Geometry of this kind.
    Unreadable(&'t str),
}

pub(crate) struct Found<'t> {
    pub drawn: Drawn<'t>,
    /// In upper case.
    pub layer: &'t str,
    pub is_in_paper_space: bool,
}

pub(crate) const MOST_LAYOUT_BYTES: usize = LAYOUT.bytes.most;

/// Coordinates are taken as millimetres: R12 has no unit, so a CAD program may add its own default on saving. Returns
/// the unit of the file's header; `None` if it has no entity.
pub(crate) fn read_verbatim(bytes: &[u8], visit: &mut dyn FnMut(Found<'_>)) -> Result<Option<DrawingUnit>, Error> {
    let (Format::Dxf, content) = format::recognise(bytes, LAYOUT.bytes)? else {
        let remedy = "Give the .layout.dxf file that `preform nest` wrote.";
        return Err(Error::new(ErrorKind::UnsupportedFormat, "a layout is a DXF file, and this is not", remedy));
    };
    let options = ImportOptions { tolerance_mm: TOLERANCE_MM, ..ImportOptions::default() };
    let locator = Locator { scale: Point::new(1.0, 1.0), place_word: "position" };
    let mut pen = Pen::new(DrawingUnit::stated("mm", 1.0, ""), locator, Notes::default(), &options, LAYOUT.vertices);
    let mut tally = Tally::default();
    let mut unit = None;
    parser::stream(&content, LAYOUT, &mut |document, range| {
        unit.get_or_insert_with(|| document.header.unit());
        tally.add(document, range.clone(), &LAYOUT)?;
        pen.curves.locator.place_word = document.place_word;
        let mut walker = Walker::new(document, LayerChoice::new(&options), Scope::Layout);
        walker.walk_range(range, &mut |entity, context| hand_on(document, entity, context, &mut pen, visit))
    })?;
    Ok(unit)
}

fn hand_on(
    document: &Document,
    entity: &Entity,
    context: &Context<'_>,
    pen: &mut Pen,
    visit: &mut dyn FnMut(Found<'_>),
) -> Result<(), Error> {
    let layer = &document.names[context.layer].folded;
    let is_in_paper_space = context.omission == Some(Omission::PaperSpace);
    let mut found = |drawn: Drawn<'_>| visit(Found { drawn, layer, is_in_paper_space });
    match &entity.content {
        Content::Curve(shape) => {
            let mut samples = Vec::new();
            shape.sample(&context.transform, &mut samples);
            let lowest = samples.iter().map(|point| point.z).fold(f64::MAX, f64::min);
            let highest = samples.iter().map(|point| point.z).fold(f64::MIN, f64::max);
            let attributes = Attributes { place: entity.place, ..Attributes::default() };
            let strokes = pen.draw_aside(attributes, |pen| shape.draw(&context.transform, pen))?;
            let edges = strokes.iter().flat_map(|stroke| stroke.edges()).collect();
            found(Drawn::Curve { edges, heights: [lowest, highest], has_width: entity.has_width });
        }
        Content::Label { at, text, .. } => found(Drawn::Text { at: context.transform.point(*at).xy(), text }),
        Content::Hatch { .. } | Content::Solid(_) | Content::Leader(_) | Content::Annotation => {
            found(Drawn::Decoration)
        }
        Content::Unreadable(kind) => found(Drawn::Unreadable(kind)),
        Content::Insert(_) => found(Drawn::Unreadable(&document.missing_block(entity))),
        Content::Broken(error) => return Err(document.located(error, entity)),
    }
    Ok(())
}
