//! Writes a layout.

use std::io::{self, Write};

use super::groups::Groups;
use super::layers::{HOLE_LAYER, ITEM_LAYER, NUMBER_LAYER, OUTLINE_LAYER, SETTINGS_LAYER, SHAPE_LAYER, TABLE_LAYER};
use super::settings_line::SettingsNote;
use super::{shape_lines, skeleton};
use crate::geometry::{Contour, Point, Side};
use crate::model::label::LabelSpot;
use crate::model::named::named_enum;
use crate::{Layout, Placement, Preform, printable};

/// The share of the import tolerance that flattening uses.
const FLATTEN_SHARE: f64 = 0.25;

named_enum! {
    /// The version of a layout DXF.
    #[derive(Default)]
    DxfVersion, "a DXF version" {
        /// POLYLINE entities, which nearly every controller reads.
        #[default]
        R12 = "r12",
        /// LWPOLYLINE entities, and a unit in the header.
        R2000 = "r2000",
    }
}

/// How to write a layout DXF.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DxfOptions {
    /// Default: R12.
    pub version: DxfVersion,
    /// Whether arcs become straight segments. Those stay on the material, so no gap shrinks. Default: no.
    pub flatten: bool,
}

/// Writes the layout in millimetres, with the origin at the table's centre. Buffers by itself.
///
/// # Errors
/// Only those of `sink`.
pub fn write_dxf(layout: &Layout, options: &DxfOptions, sink: impl Write) -> io::Result<()> {
    let (kinds, radius) = (layout.kinds(), layout.table().radius());
    let flattened: Vec<(Preform, Point)> =
        kinds.iter().filter(|_| options.flatten).map(|kind| flattened(&kind.preform)).collect();
    let as_written = |kind: usize| {
        flattened.get(kind).map_or((&*kinds[kind].preform, Point::ORIGIN), |(part, origin)| (part, *origin))
    };
    let parts: Vec<&Preform> = (0..kinds.len()).map(|kind| as_written(kind).0).collect();
    let (mut shapes, mut entities) = (Vec::new(), 0);
    for ((kind, part), count) in kinds.iter().zip(&parts).zip(layout.counts()) {
        shapes.extend(shape_lines::lines(kind.item + 1, count, part));
        entities += count * (3 + part.holes().len());
    }

    let mut out = Groups::new(sink, options.version != DxfVersion::R12, skeleton::FIRST_FREE_HANDLE);
    skeleton::before_entities(&mut out, radius, entities + shapes.len());
    entity(&mut out, "CIRCLE", "AcDbCircle", TABLE_LAYER).xyz(10, Point::ORIGIN).length(40, radius);
    for placement in layout.placements() {
        let (part, origin) = as_written(placement.kind);
        let placement = Placement::new(placement.apply(origin), placement.turned);
        polyline(&mut out, OUTLINE_LAYER, part.outline(), &placement)?;
        for hole in part.holes() {
            polyline(&mut out, HOLE_LAYER, hole, &placement)?;
        }
    }
    labels(&mut out, layout)?;
    // Small enough for the corners that the circle leaves free.
    note(
        &mut out,
        SETTINGS_LAYER,
        Point::new(-radius, -0.99 * radius),
        radius / 170.0,
        &SettingsNote::text(layout.table(), &parts),
    )?;
    let pitch = radius * (0.2 / shapes.len() as f64).min(1.0 / 500.0);
    for (row, line) in shapes.iter().enumerate() {
        note(
            &mut out,
            SHAPE_LAYER,
            Point::new(-radius, radius - pitch * (row + 1) as f64),
            (0.6 * pitch).max(1e-5),
            line,
        )?;
    }
    skeleton::after_entities(&mut out);
    out.finish()
}

/// Each part's number, and under it the item that it is.
fn labels(out: &mut Groups<impl Write>, layout: &Layout) -> io::Result<()> {
    let spots: Vec<LabelSpot> = layout.kinds().iter().map(|kind| LabelSpot::of(&kind.preform)).collect();
    for (index, placement) in layout.placements().iter().enumerate() {
        let kind = &layout.kinds()[placement.kind];
        let LabelSpot { at: label, room } = spots[placement.kind];
        let height = (0.5 * room).max(0.05 * kind.preform.area_mm2().sqrt()).min(layout.table().radius() / 25.0);
        let at = placement.apply(label);
        centred(out, NUMBER_LAYER, at, height, &(index + 1).to_string())?;
        if let Some(name) = &kind.name {
            let below = at - Point::new(0.0, (0.9 * height).min(0.8 * room));
            centred(out, ITEM_LAYER, below, height / 3.0, &format!("{} {}", kind.item + 1, escaped(name)))?;
        }
    }
    Ok(())
}

fn centred(out: &mut Groups<impl Write>, layer: &str, at: Point, height: f64, words: &str) -> io::Result<()> {
    let text = entity(out, "TEXT", "AcDbText", layer).xyz(10, at).length(40, height).text(1, words);
    text.text(72, "1").xyz(11, at).modern(&[(100, "AcDbText")]).text(73, "2").drain()
}

fn note(out: &mut Groups<impl Write>, layer: &str, at: Point, height: f64, words: &str) -> io::Result<()> {
    entity(out, "TEXT", "AcDbText", layer)
        .xyz(10, at)
        .length(40, height)
        .text(1, words)
        .modern(&[(100, "AcDbText")])
        .drain()
}

/// In ASCII, with nothing that CAD takes for a control code, and short enough for R12.
fn escaped(name: &str) -> String {
    const LONGEST: usize = 230;
    let mut text = String::new();
    for character in printable(name).chars() {
        match character {
            _ if text.len() > LONGEST => break,
            ' '..='~' if !matches!(character, '%' | '^' | '\\') => text.push(character),
            '\u{10000}'.. => text.push('?'),
            _ => text += &format!("\\U+{:04X}", u32::from(character)),
        }
    }
    text
}

/// The part as polygons, and where their origin lies in the part.
fn flattened(part: &Preform) -> (Preform, Point) {
    let flatten = |contour: &Contour| Contour::polygon(&contour.flattened(FLATTEN_SHARE * part.tolerance, Side::Left));
    let outline = flatten(part.outline());
    let origin = outline.bounds().min;
    (Preform::new(outline, part.holes().iter().map(flatten).collect(), part.tolerance, 0.0), origin)
}

fn entity<'o, W: Write>(out: &'o mut Groups<W>, kind: &str, class: &str, layer: &str) -> &'o mut Groups<W> {
    out.text(0, kind).handle(5).modern(&[(330, skeleton::MODEL_SPACE), (100, "AcDbEntity")]);
    out.text(8, layer).modern(&[(100, class)])
}

fn polyline(out: &mut Groups<impl Write>, layer: &str, contour: &Contour, placement: &Placement) -> io::Result<()> {
    if out.is_modern {
        entity(out, "LWPOLYLINE", "AcDbPolyline", layer).text(90, &contour.edges().len().to_string()).text(70, "1");
    } else {
        out.texts(&[(0, "POLYLINE"), (8, layer), (66, "1")]).xyz(10, Point::ORIGIN).text(70, "1");
    }
    for edge in contour.edges() {
        if out.is_modern {
            out.xy(10, placement.apply(edge.start));
        } else {
            out.texts(&[(0, "VERTEX"), (8, layer)]).xyz(10, placement.apply(edge.start));
        }
        if !edge.is_line() {
            out.decimal(42, edge.bulge, 12);
        }
        out.drain()?;
    }
    if !out.is_modern {
        out.texts(&[(0, "SEQEND"), (8, layer)]);
    }
    Ok(())
}
