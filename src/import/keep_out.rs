//! From a drawing of the table to its areas to keep out of.
//!
//! An area that is lost would put a part on a clamp, while one too many only costs room and shows in the report. So
//! none of the rules for annotation apply here: whatever is closed counts, on any layer and in any linetype.

use std::path::Path;

use super::curves::{Curves, Segment, Stroke};
use super::format::{self, Format};
use super::join::bridges::{self, BRIDGE, edges_from, length_from};
use super::join::{Figures, Ring};
use super::notes::Omission;
use super::pen::FIT_SHARE;
use super::{ImportOptions, dxf, limits, polygon, svg};
use crate::geometry::{Contour, Point, Side, enclosing};
use crate::model::checksum;
use crate::model::keep_out::{Area, KeepOutSource};
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, KeepOut, Notice, NoticeKind};

/// Open lines were meant as an area if one gap takes at most this share of the figure's length. That includes three
/// sides of a clamp at the table's edge.
const ONE_GAP_SHARE: f64 = 0.45;

/// Several gaps must be narrower, or a pair of centre lines would pass for an area.
const SEVERAL_GAPS_SHARE: f64 = 0.2;

/// An open figure that is smaller is the head of an arrow, or a letter.
const SMALLEST_OPEN_AREA_MM2: f64 = 300.0;

/// The default table's radius at a scale of 1:10 or in centimetres, and a little more for clamps at its edge.
const SHRUNKEN_REACH_MM: f64 = 150.0;

/// How the text of an area begins in the record of a layout DXF.
const RECORDED_AREA: &str = "PREFORM-RECORD AREA ";

/// Every search adds each area to each part, so their detail must stay in bounds.
const MOST_EDGES: usize = 100_000;

impl KeepOut {
    /// Reads a DXF, an SVG or a polygon as JSON, whose origin is the table's centre. Each closed figure in it is an
    /// area. `name` is what the results call the drawing.
    ///
    /// # Errors
    /// As [`Drawing::from_bytes`](crate::Drawing::from_bytes) for a file that cannot be read;
    /// [`ErrorKind::NoOutline`] if it has no closed figure; [`ErrorKind::LimitExceeded`] past [`Self::MOST_AREAS`].
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let options = ImportOptions::default();
        let (format, content) = format::recognise(bytes, limits::FILE_BYTES)?;
        let mut curves = match format {
            Format::Dxf => dxf::read_areas(&content, &options)?,
            Format::Svg => svg::read(&content, &options)?,
            Format::Polygon => polygon::read(&content, &options)?,
        };
        let mut figures =
            Figures::of_all(curves.strokes.iter().filter(|stroke| may_bound_an_area(stroke)), options.gap_mm)?;
        figures.drop_specks();
        close_open_figures(&mut figures, &curves);
        require_usable(&figures.rings)?;

        let mut notices: Vec<Notice> =
            curves.unit.notice().map(|note| notice_of_assumed_unit(note, format)).into_iter().collect();
        notices.extend(doubt_on_scale(&figures.rings));
        notices.extend(doubt_on_recorded_areas(&curves));
        let areas = figures.rings.iter().map(|ring| area_of(ring, &curves, &options, &mut notices)).collect();
        curves.notes.absorb(figures.notes);
        let layer_names: Vec<&str> = curves.layers.iter().map(|layer| layer.name.as_str()).collect();
        notices.extend(curves.notes.into_notices(&layer_names).into_iter().map(without_settings));

        let name = Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy().into_owned());
        Ok(Self::of_areas(areas)?.read_from(KeepOutSource { name, sha256: checksum::sha256(bytes) }, &notices))
    }
}

fn may_bound_an_area(stroke: &Stroke) -> bool {
    stroke.omission.is_none_or(|omission| omission.is_provisional() && omission != Omission::Glyph)
}

/// The import settings are for parts, so they would not help here.
fn without_settings(notice: Notice) -> Notice {
    match (notice.settings.is_empty(), notice.is_doubt()) {
        (true, _) => notice,
        (false, true) => Notice::doubt(notice.kind, notice.cause, "If that is an area, draw its outline as lines."),
        (false, false) => Notice::note(notice.kind, notice.cause),
    }
}

/// A DXF without a unit is nearly always in millimetres. An SVG without one is read as pixels, which nobody measures a
/// table in.
fn notice_of_assumed_unit(assumed: Notice, format: Format) -> Notice {
    if matches!(format, Format::Svg) {
        Notice::doubt(assumed.kind, assumed.cause, "Give the SVG a width and a height in mm.")
    } else {
        Notice::note(assumed.kind, assumed.cause).with_remedy("If that is wrong, save it in millimetres.")
    }
}

/// At a wrong scale, all areas shrink into the table's middle and the real clamps are free. One figure around the
/// centre may well be a hub.
fn doubt_on_scale(rings: &[Ring]) -> Option<Notice> {
    let is_hub = matches!(rings, [only] if only.tree.contains(Point::ORIGIN));
    let reach = rings.iter().map(|ring| ring.tree.furthest_from(Point::ORIGIN).length()).fold(0.0, f64::max);
    let cause = format!("all figures lie within {reach:.1} mm of the table's centre, as if drawn to a smaller scale");
    let remedy = "Check the drawing's unit and scale. If they are right, draw the table's edge too.";
    (!is_hub && reach < SHRUNKEN_REACH_MM).then(|| Notice::doubt(NoticeKind::KeepOut, cause, remedy))
}

/// Whoever draws into a copy of a layout DXF sees the texts that mark its areas, and may take those for areas.
fn doubt_on_recorded_areas(curves: &Curves) -> Option<Notice> {
    let cause = "it has the texts of a layout with areas of its own, and those areas are not read from it";
    let remedy = "Give their drawing too, and delete the texts on the layer RECORD.";
    let has_recorded_areas = curves.labels.iter().any(|label| label.text.starts_with(RECORDED_AREA));
    has_recorded_areas.then(|| Notice::doubt(NoticeKind::KeepOut, cause, remedy))
}

/// Those that were plainly meant as areas become rings, each with a doubt. Other loose lines are left out.
fn close_open_figures(figures: &mut Figures, curves: &Curves) {
    let is_meant_as_area = |trial: &Ring| {
        let most_share = if edges_from(trial, BRIDGE).count() == 1 { ONE_GAP_SHARE } else { SEVERAL_GAPS_SHARE };
        trial.area >= SMALLEST_OPEN_AREA_MM2 && length_from(trial, BRIDGE) <= most_share * trial.length()
    };
    // The two ends of one edge are never bridged, though an arc and its chord do enclose something.
    let in_halves = |segment: &Segment| segment.edge.halves().map(|edge| Segment { edge, ..*segment });
    let (lines, arcs): (Vec<Segment>, Vec<Segment>) = figures.loose.iter().partition(|segment| segment.edge.is_line());
    let open: Vec<Segment> = lines.into_iter().chain(arcs.iter().flat_map(in_halves)).collect();
    let closed: Vec<Ring> = bridges::trials(&[], &open).into_iter().filter(is_meant_as_area).collect();
    for gap in closed.iter().filter_map(|ring| edges_from(ring, BRIDGE).next()) {
        let [from, to] = [gap.start, gap.end].map(|end| curves.locator.point(end));
        let cause = format!("a figure is open from {from} to {to}, and is kept out of as if a line closed it");
        let remedy = "Close it in the drawing, or delete it if it is no area.";
        figures.notes.add(Notice::doubt(NoticeKind::KeepOut, cause, remedy));
    }
    let is_in_a_ring = |midpoint| closed.iter().any(|ring| ring.tree.passes_near(midpoint, TOUCH_MM));
    figures.loose.retain(|segment| !is_in_a_ring(segment.edge.midpoint()));
    figures.drop_loose(Omission::Loose, |_| true);
    figures.rings.extend(closed);
}

fn require_usable(rings: &[Ring]) -> Result<(), Error> {
    if rings.is_empty() {
        let remedy = "Draw each area to keep out of as a closed outline, on a layer that is switched on.";
        return Err(Error::new(ErrorKind::NoOutline, "the drawing has no closed figure", remedy));
    }
    let edges: usize = rings.iter().map(|ring| ring.edges().len()).sum();
    if edges > MOST_EDGES {
        let cause = format!("the areas to keep out of have {edges} lines and arcs, and the limit is {MOST_EDGES}");
        return Err(Error::new(ErrorKind::LimitExceeded, cause, "Draw simpler outlines around them."));
    }
    Ok(())
}

/// A figure that crosses itself, as a freehand loop does, stands for its convex hull.
fn area_of(ring: &Ring, curves: &Curves, options: &ImportOptions, notices: &mut Vec<Notice>) -> Area {
    let tolerance = options.tolerance_mm;
    let deviation = if ring.sources.iter().any(|source| source.is_fitted) { FIT_SHARE * tolerance } else { 0.0 };
    let contour = ring.tree.contour();
    let Some(crossing) = ring.tree.self_contacts(TOUCH_MM, options.gap_mm, 1).pop() else {
        return Area::new(contour.clone(), tolerance, deviation);
    };
    let at = curves.locator.point(crossing.points[0]);
    let cause = format!("a figure crosses itself at {at}, so all within its convex hull is kept out of");
    notices.push(Notice::note(NoticeKind::KeepOut, cause));
    let on_both_sides = [Side::Left, Side::Right].map(|side| contour.flattened(tolerance, side)).concat();
    Area::new(Contour::polygon(&enclosing::convex_hull(&on_both_sides)), tolerance, deviation)
}
