//! Writes a layout.

use std::io::{self, Write};

use super::groups::Groups;
use super::layers::{HOLE_LAYER, NUMBER_LAYER, OUTLINE_LAYER, SETTINGS_LAYER, TABLE_LAYER};
use super::settings_line::SettingsNote;
use super::skeleton;
use crate::geometry::{Contour, Point, Side};
use crate::model::label::roomiest_point;
use crate::model::named::named_enum;
use crate::{Layout, Placement, Preform};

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
    let flattened = options.flatten.then(|| flattened(layout.preform()));
    let (part, radius) = (flattened.as_ref().map_or(layout.preform(), |(part, _)| part), layout.table().radius());
    let origin = flattened.as_ref().map_or(Point::ORIGIN, |&(_, origin)| origin);
    let mut out = Groups::new(sink, options.version != DxfVersion::R12, skeleton::FIRST_FREE_HANDLE);
    skeleton::before_entities(&mut out, radius, layout.count() * (2 + part.holes().len()));
    entity(&mut out, "CIRCLE", "AcDbCircle", TABLE_LAYER).xyz(10, Point::ORIGIN).length(40, radius);
    for placement in layout.placements() {
        let placement = Placement::new(placement.apply(origin), placement.turned);
        polyline(&mut out, OUTLINE_LAYER, part.outline(), &placement)?;
        part.holes().iter().try_for_each(|hole| polyline(&mut out, HOLE_LAYER, hole, &placement))?;
    }
    let (label, room) = roomiest_point(layout.preform());
    for (index, placement) in layout.placements().iter().enumerate() {
        let (at, height) = (placement.apply(label), (0.5 * room).max(0.05 * part.area_mm2().sqrt()).min(radius / 25.0));
        let text = entity(&mut out, "TEXT", "AcDbText", NUMBER_LAYER)
            .xyz(10, at)
            .length(40, height)
            .text(1, &(index + 1).to_string());
        text.text(72, "1").xyz(11, at).modern(&[(100, "AcDbText")]).text(73, "2");
        out.drain()?;
    }
    // Small enough for the corner that the circle leaves free.
    let note = entity(&mut out, "TEXT", "AcDbText", SETTINGS_LAYER).xyz(10, Point::new(-radius, -0.99 * radius));
    note.length(40, radius / 170.0).text(1, &SettingsNote::text(layout.table(), part)).modern(&[(100, "AcDbText")]);
    skeleton::after_entities(&mut out);
    out.finish()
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
