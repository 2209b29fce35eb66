//! Writes a layout: the table, each part, their labels, and the texts that record how it was made.
//!
//! The numbers beside the values are DXF group codes.

use std::io::{self, Write};

use super::groups::Groups;
use super::layers::{
    HOLE_LAYER, ITEM_LAYER, NUMBER_LAYER, OUTLINE_LAYER, RECORD_LAYER, SETTINGS_LAYER, SHAPE_LAYER, TABLE_LAYER,
};
use super::record::{DETAIL_TAG, Entries, Record, RecordedItem, SHAPE_TAG};
use super::settings_line::SettingsNote;
use super::skeleton;
use crate::geometry::{Contour, Point, Side};
use crate::model::label::LabelSpot;
use crate::model::named::named_enum;
use crate::{Layout, Layup, Placement, Preform, Tape, printable};

/// The share of the import tolerance that flattening uses. The rest is left for the import's own approximations.
const FLATTEN_SHARE: f64 = 0.25;

/// A bulge is multiplied by a chord that may be metres long.
const BULGE_DECIMALS: u32 = 12;

/// Besides its holes, a part has an outline, a number and the name of its item.
const ENTITIES_PER_PART: usize = 3;

/// With its item's number and one more escape, a name stays within the 255 characters of R12.
const LONGEST_NAME: usize = 230;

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

/// What a job knows of a layout besides where its parts lie.
#[derive(Clone, Copy)]
pub(crate) struct Production<'a> {
    /// How many tables are laid like this.
    pub repeat: usize,
    /// One for each kind, if they have any.
    pub layups: Option<&'a [Layup]>,
    /// `None` without layups.
    pub tape: Option<Tape>,
}

/// Writes the layout in millimetres, with the origin at the table's centre. Buffers by itself.
///
/// The file records a table that is laid once and has no layup. That of a job's [`Outcome`](crate::job::Outcome)
/// records its repeat and its tape too.
///
/// # Errors
/// Only those of `sink`.
pub fn write_dxf(layout: &Layout, options: &DxfOptions, sink: impl Write) -> io::Result<()> {
    write_with(layout, Production { repeat: 1, layups: None, tape: None }, options, sink)
}

pub(crate) fn write_with(
    layout: &Layout,
    production: Production<'_>,
    options: &DxfOptions,
    sink: impl Write,
) -> io::Result<()> {
    let radius = layout.table().radius();
    let parts: Vec<WrittenPart> = layout.kinds().iter().map(|kind| WrittenPart::of(&kind.preform, options)).collect();
    let record = record_of(layout, &parts, production, options);
    let entries = record.entries();
    let lines = record_lines(&entries);
    let of_parts = record.items.iter().map(|item| item.count * (ENTITIES_PER_PART + item.shape.holes().len()));
    let entities =
        of_parts.sum::<usize>() + lines.len() + layout.keep_out().areas().len() + usize::from(production.repeat > 1);

    let mut out = Groups::new(sink, options.version != DxfVersion::R12, skeleton::FIRST_FREE_HANDLE);
    skeleton::before_entities(&mut out, radius, entities);
    entity(&mut out, "CIRCLE", "AcDbCircle", TABLE_LAYER).xyz(10, Point::ORIGIN).length(40, radius);
    for placement in layout.placements() {
        let WrittenPart { shape, origin } = &parts[placement.kind];
        let placement = Placement::new(placement.apply(*origin), placement.turned);
        polyline(&mut out, OUTLINE_LAYER, shape.outline(), &placement)?;
        for hole in shape.holes() {
            polyline(&mut out, HOLE_LAYER, hole, &placement)?;
        }
    }
    labels(&mut out, layout)?;
    records(&mut out, radius, &SettingsNote::text(layout.table(), production.repeat, &record, &entries), &lines)?;
    area_labels(&mut out, layout)?;
    repeat_label(&mut out, radius, production.repeat)?;
    skeleton::after_entities(&mut out);
    out.finish()
}

/// One kind of part as it goes into the file.
struct WrittenPart {
    shape: Preform,
    /// Where the shape's origin lies in the part. Flattening can move the corner of the bounding box.
    origin: Point,
}

impl WrittenPart {
    fn of(part: &Preform, options: &DxfOptions) -> Self {
        if !options.flatten {
            return Self { shape: part.clone(), origin: Point::ORIGIN };
        }
        let flatten =
            |contour: &Contour| Contour::polygon(&contour.flattened(FLATTEN_SHARE * part.tolerance, Side::Left));
        let outline = flatten(part.outline());
        let origin = outline.bounds().min;
        let holes = part.holes().iter().map(flatten).collect();
        Self { shape: Preform::new(outline, holes, part.tolerance, part.deviation), origin }
    }
}

/// `parts` has one for each kind.
fn record_of(layout: &Layout, parts: &[WrittenPart], production: Production<'_>, options: &DxfOptions) -> Record {
    let counts = layout.counts();
    let extras = layout.extra_counts();
    let mut items = Vec::new();
    for (index, (kind, WrittenPart { shape, origin })) in layout.kinds().iter().zip(parts).enumerate() {
        let on_shape = |contour: &Contour| contour.mapped(|point| point - *origin);
        let turned = layout.placements().iter().filter(|placement| placement.kind == index && placement.turned);
        items.push(RecordedItem {
            turned: (!kind.preform.zones().is_empty()).then(|| turned.count()),
            ordered: (extras[index] > 0).then(|| counts[index] - extras[index]),
            name: kind.name.clone(),
            layup: production.layups.map(|layups| layups[index].clone()),
            zones: kind.preform.zones().iter().map(|zone| zone.mapped(on_shape)).collect(),
            ..RecordedItem::new(kind.item + 1, counts[index], shape.clone())
        });
    }
    Record { items, keep_out: layout.keep_out().clone(), tape: production.tape, dxf: Some(options.clone()) }
}

struct RecordLine {
    layer: &'static str,
    text: String,
}

fn record_lines(entries: &Entries) -> Vec<RecordLine> {
    let shapes = entries.shapes.iter().flat_map(|entry| entry.lines(SHAPE_TAG));
    let details = entries.details.iter().flat_map(|entry| entry.lines(DETAIL_TAG));
    let on = |layer: &'static str| move |text: String| RecordLine { layer, text };
    shapes.map(on(SHAPE_LAYER)).chain(details.map(on(RECORD_LAYER))).collect()
}

/// The settings go in the lower left corner that the circle leaves free, and the record in the upper left. Their sizes
/// are the largest that fit there.
fn records(out: &mut Groups<impl Write>, radius: f64, settings: &str, lines: &[RecordLine]) -> io::Result<()> {
    // CAD programs refuse a text of no height.
    const LEAST_HEIGHT_MM: f64 = 1e-5;
    note(out, SETTINGS_LAYER, Point::new(-radius, -0.99 * radius), radius / 230.0, settings)?;
    let line_pitch = radius * (0.2 / lines.len() as f64).min(1.0 / 500.0);
    let height = (0.6 * line_pitch).max(LEAST_HEIGHT_MM);
    for (row, RecordLine { layer, text }) in lines.iter().enumerate() {
        note(out, layer, Point::new(-radius, radius - line_pitch * (row + 1) as f64), height, text)?;
    }
    Ok(())
}

/// The areas to keep out of are not drawn, since a machine might lay them. A text on each tells whoever edits the
/// layout that the room is not free.
fn area_labels(out: &mut Groups<impl Write>, layout: &Layout) -> io::Result<()> {
    for area in layout.keep_out().areas() {
        let at = area.corner + LabelSpot::of(&area.shape).at;
        centred(out, RECORD_LAYER, at, layout.table().radius() / 80.0, "KEEP OUT")?;
    }
    Ok(())
}

/// For whoever opens the file, in the lower right corner. Programs read the repeat from the settings line.
fn repeat_label(out: &mut Groups<impl Write>, radius: f64, repeat: usize) -> io::Result<()> {
    if repeat == 1 {
        return Ok(());
    }
    centred(out, RECORD_LAYER, Point::new(0.78, -0.9) * radius, radius / 32.0, &format!("LAY {repeat} TIMES"))
}

/// Each part's number, and under it the item that it is.
fn labels(out: &mut Groups<impl Write>, layout: &Layout) -> io::Result<()> {
    let spots: Vec<LabelSpot> = layout.kinds().iter().map(|kind| LabelSpot::of(&kind.preform)).collect();
    for (index, placement) in layout.placements().iter().enumerate() {
        let kind = &layout.kinds()[placement.kind];
        let spot = spots[placement.kind];
        // It fits the material, but stays legible on a thin part and modest on a huge one.
        let legible = 0.05 * kind.preform.area_mm2().sqrt();
        let modest = layout.table().radius() / 25.0;
        let height = (0.5 * spot.room).max(legible).min(modest);
        let at = placement.apply(spot.at);
        centred(out, NUMBER_LAYER, at, height, &(index + 1).to_string())?;
        if let Some(name) = &kind.name {
            // It must stay on the part, which is how `verify` tells whose it is.
            let below = at - Point::new(0.0, (0.9 * height).min(0.8 * spot.room));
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
    let mut text = String::new();
    for character in printable(name).chars() {
        match character {
            _ if text.len() > LONGEST_NAME => break,
            ' '..='~' if !matches!(character, '%' | '^' | '\\') => text.push(character),
            '\u{10000}'.. => text.push('?'),
            _ => text += &format!("\\U+{:04X}", u32::from(character)),
        }
    }
    text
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
            out.decimal(42, edge.bulge, BULGE_DECIMALS);
        }
        out.drain()?;
    }
    if !out.is_modern {
        out.texts(&[(0, "SEQEND"), (8, layer)]);
    }
    Ok(())
}
