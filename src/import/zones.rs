//! From the strokes on the layers of zones to the zones of each part.
//!
//! They are set aside before anything else is decided, so that a zone never changes how the part is read.

use std::collections::BTreeMap;

use super::ImportOptions;
use super::assemble::Part;
use super::curves::{Curves, Label, Stroke};
use super::join::bridges::{self, BRIDGE, length_from};
use super::join::{Figures, Ring};
use super::limits::{ZONE_CORNERS, ZONE_PAIRS};
use super::meaning::zone_figures;
use super::notes::{Notes, Omission};
use crate::geometry::overlap::common_area;
use crate::geometry::{Bounds, BoundsIndex, Contour, Edge, Point, Side, polygon};
use crate::model::names::quoted;
use crate::model::zone::{ZONE_TOLERANCE_MM, zone_key, zone_name};
use crate::{Error, Notice, NoticeKind, Preform, Zone};

/// Open lines were meant to enclose something if closing them takes at most this share of the figure's length. That
/// includes three sides of a patch at the part's edge.
const OPEN_FIGURE_BRIDGE_SHARE: f64 = 0.45;

/// An open figure with less than this share of the area of the zone's largest may be the head of an arrow. It is a
/// doubt only if its gap is narrower than an arrowhead's, as a share of its length.
const SMALL_FIGURE_SHARE: f64 = 0.02;
const SMALL_FIGURE_BRIDGE_SHARE: f64 = 0.08;

/// Moves the strokes of zones out of the others. A zone is often drawn in broken lines, or in the letters of a font, so
/// those count. Its texts are dropped, since a caption such as `45°` is about the zone and not about the part.
pub(super) fn set_aside(mut curves: Curves) -> Curves {
    let layers = &curves.layers;
    let captions: Vec<Label> = curves.labels.extract_if(.., |label| layers[label.layer].is_zone).collect();
    if let Some(caption) = captions.iter().find(|caption| caption.is_taken()) {
        let cause = format!("text on the layer {} is no part of its zone", quoted(&layers[caption.layer].name));
        curves
            .notes
            .add(Notice::note(NoticeKind::LeftOut, cause).with_remedy("To lay letters, convert them to outlines."));
    }
    let on_zone_layers = curves.strokes.extract_if(.., |stroke| layers[stroke.layer].is_zone);
    let shown = on_zone_layers.filter(|stroke| stroke.omission.is_none_or(Omission::is_provisional));
    curves.zone_strokes = shown.map(|stroke| Stroke { omission: None, ..stroke }).collect();
    curves
}

/// The zones as they are drawn, before it is known which parts they lie on.
#[derive(Default)]
pub(super) struct DrawnZones {
    pub figures: Vec<ZoneFigure>,
    /// The lines that are in no figure.
    pub left_out: Vec<Edge>,
    pub notes: Notes,
}

pub(super) struct ZoneFigure {
    /// The name of its zone.
    name: String,
    pub layer: usize,
    pub contour: Contour,
    bounds: Bounds,
}

impl DrawnZones {
    pub fn join(strokes: &[Stroke], curves: &Curves, options: &ImportOptions) -> Result<Self, Error> {
        let mut strokes_by_zone: BTreeMap<String, Vec<&Stroke>> = BTreeMap::new();
        for stroke in strokes {
            strokes_by_zone.entry(zone_key(&curves.layers[stroke.layer].name)).or_default().push(stroke);
        }
        let mut drawn = Self::default();
        for strokes in strokes_by_zone.into_values() {
            let name = zone_name(&curves.layers[strokes[0].layer].name);
            let mut figures = zone_figures(&strokes, options.gap_mm)?;
            drawn.notes.doubts.extend(doubt_on_open_figure(&figures, &name, curves));
            figures.drop_loose(Omission::Loose, |_| true);
            let figure = |ring: &Ring| ZoneFigure {
                name: name.clone(),
                layer: ring.layer(),
                contour: ring.tree.contour().clone().canonical(true),
                bounds: ring.bounds,
            };
            drawn.figures.extend(figures.rings.iter().map(figure));
            drawn.left_out.extend(figures.left_out);
            drawn.notes.absorb(figures.notes);
        }
        Ok(drawn)
    }
}

/// For the largest, if there are several.
fn doubt_on_open_figure(figures: &Figures, zone: &str, curves: &Curves) -> Option<Notice> {
    let largest_area = figures.rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let is_nearly_closed = |trial: &Ring| {
        let is_small = trial.area < SMALL_FIGURE_SHARE * largest_area;
        let bridge_share = length_from(trial, BRIDGE) / trial.length();
        bridge_share <= if is_small { SMALL_FIGURE_BRIDGE_SHARE } else { OPEN_FIGURE_BRIDGE_SHARE }
    };
    let trial = bridges::trials(&figures.rings, &figures.loose).into_iter().find(is_nearly_closed)?;
    let gap = bridges::edges_from(&trial, BRIDGE).max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let cause = format!(
        "left out a figure of the zone {}: it is open, with a gap of {:.2} mm from {} to {}",
        quoted(zone),
        gap.length(),
        curves.locator.point(gap.start),
        curves.locator.point(gap.end)
    );
    let remedy = "Close it in the drawing; a zone may reach over the part's edge.";
    Some(Notice::doubt(NoticeKind::OpenFigure, cause, remedy).at(gap.midpoint()))
}

/// Cuts zones back to parts, within the limit on work for a whole drawing.
#[derive(Default)]
pub(super) struct ZoneCutter {
    corners: usize,
}

impl ZoneCutter {
    /// Gives each part the zones that cover some of its material.
    pub fn cut(&mut self, figures: &[&ZoneFigure], parts: &mut [Part]) -> Result<(), Error> {
        let index = BoundsIndex::new(figures.iter().map(|figure| figure.bounds));
        for part in parts {
            let mut near: Vec<usize> = index.meeting(part.outline.contour().bounds()).collect();
            near.sort_unstable();
            let mut near_by_zone: BTreeMap<String, Vec<&ZoneFigure>> = BTreeMap::new();
            for figure in near.into_iter().map(|number| figures[number]) {
                near_by_zone.entry(zone_key(&figure.name)).or_default().push(figure);
            }
            for figures in near_by_zone.values() {
                let contours = self.on_material(figures, part)?;
                if !contours.is_empty() {
                    part.zones.push(Zone::new(&figures[0].name, contours));
                }
            }
        }
        Ok(())
    }

    /// The material's polygons stray only inwards, so that a zone never asks for a cell that a full ply leaves bare.
    fn on_material(&mut self, figures: &[&ZoneFigure], part: &Part) -> Result<Vec<Contour>, Error> {
        let extent = Bounds::around(figures.iter().map(|figure| figure.bounds));
        let mut zone = Vec::new();
        for figure in figures {
            zone.push(self.flattened(&figure.contour)?);
        }
        let mut material = vec![self.flattened(&part.outline.contour().clone().canonical(true))?];
        self.count(part.holes.len())?;
        for hole in part.holes.iter().filter(|hole| hole.bounds().meets(extent)) {
            material.push(self.flattened(&hole.clone().canonical(false))?);
        }
        cut_back(&zone, &material)
    }

    fn flattened(&mut self, contour: &Contour) -> Result<Vec<Point>, Error> {
        let corners = contour.flattened(ZONE_TOLERANCE_MM, Side::Left);
        self.count(corners.len())?;
        Ok(corners)
    }

    fn count(&mut self, corners: usize) -> Result<(), Error> {
        self.corners += corners;
        ZONE_CORNERS.check(self.corners)
    }
}

/// A zone that a layout DXF records, cut back to the part as the file has it. `None` if nothing is left.
pub(crate) fn zone_on_part(zone: &Zone, part: &Preform) -> Result<Option<Zone>, Error> {
    let mut cutter = ZoneCutter::default();
    let mut flattened = |contour: &Contour| cutter.flattened(contour);
    let drawn = zone.contours().iter().map(&mut flattened).collect::<Result<Vec<Vec<Point>>, Error>>()?;
    let material = part.contours().map(&mut flattened).collect::<Result<Vec<Vec<Point>>, Error>>()?;
    let contours = cut_back(&drawn, &material)?;
    if contours.is_empty() {
        return Ok(None);
    }
    // It was cut back before it was written. Cutting it again would only add corners, and more with each export.
    let cut = Zone::new(zone.name(), contours);
    Ok(Some(if is_same_zone(zone, &cut) { zone.clone() } else { cut }))
}

/// But for the slivers that cutting takes off.
fn is_same_zone(zone: &Zone, other: &Zone) -> bool {
    let bounds = |zone: &Zone| Bounds::around(zone.contours().iter().map(Contour::bounds));
    let perimeter: f64 = other.contours().iter().map(Contour::length).sum();
    zone.contours().len() == other.contours().len()
        && bounds(zone).matches(bounds(other), 2.0 * ZONE_TOLERANCE_MM)
        && (zone.area_mm2() - other.area_mm2()).abs() <= ZONE_TOLERANCE_MM * perimeter
}

fn cut_back(zone: &[Vec<Point>], material: &[Vec<Point>]) -> Result<Vec<Contour>, Error> {
    require_few_crossings(zone.iter().chain(material))?;
    // Where a zone ends on one of the part's arcs, their polygons leave slivers of up to this width.
    let region = common_area(zone, material, ZONE_TOLERANCE_MM);
    Ok(region.iter().map(|ring| Contour::polygon(ring)).collect())
}

/// A scribble can cross itself millions of times, and each crossing would take memory.
fn require_few_crossings<'a>(rings: impl Iterator<Item = &'a Vec<Point>>) -> Result<(), Error> {
    let sides: Vec<Bounds> = rings.flat_map(|ring| polygon::sides(ring)).map(|(a, b)| Bounds::of([a, b])).collect();
    if sides.len().saturating_pow(2) / 2 <= ZONE_PAIRS.most {
        return Ok(());
    }
    let index = BoundsIndex::new(sides.iter().copied());
    let mut pairs = 0;
    for (number, &side) in sides.iter().enumerate() {
        pairs += index.meeting(side).filter(|&other| other < number).count();
        ZONE_PAIRS.check(pairs)?;
    }
    Ok(())
}
