//! Assembles each group, then turns the parts to their fibre direction and numbers them.

use std::collections::BTreeMap;

use super::ImportOptions;
use super::assemble::{Assembly, FaultyPart, Part, assemble};
use super::curves::Curves;
use super::fibre::{self, Fibre};
use super::listing::{LayerUse, PartInfo};
use super::meaning::{Group, Identity, Quantity};
use super::notes::{Notes, Omission};
use super::pen::FIT_SHARE;
use super::spread::side_by_side;
use super::zones::{DrawnZones, ZoneCutter, ZoneFigure};
use crate::geometry::{BoundsIndex, Contour, Edge, Point};
use crate::model::names::quoted;
use crate::model::sketch::{DrawnPosition, Sketch};
use crate::{Error, Notice, NoticeKind, Preform};

/// Areas and positions are compared to a hundredth, so that rounding does not decide a part's number.
const NUMBERING_STEPS_PER_UNIT: f64 = 100.0;

/// A grain line that is closer to the x axis lies on it.
const ALONG_AXIS_RAD: f64 = 1e-6;

/// All that a drawing gave. `parts`, `infos` and `positions` run in step, the largest part first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Collection {
    pub parts: Vec<Preform>,
    pub infos: Vec<PartInfo>,
    pub positions: Vec<DrawnPosition>,
    /// In the order in which they were found.
    pub faults: Vec<NumberedFault>,
    pub notices: Vec<Notice>,
    pub layers: Vec<LayerUse>,
    pub sketch: Sketch,
    /// How many circles were left out as too small for holes.
    pub pinholes: usize,
}

/// A part that cannot be read. It keeps its number, so that mending it does not renumber the others.
#[derive(Clone, Debug)]
pub(crate) struct NumberedFault {
    pub info: PartInfo,
    pub error: Error,
}

struct SoundPart {
    preform: Preform,
    position: DrawnPosition,
}

/// A part before it has its number.
struct Entry {
    outcome: Result<SoundPart, Error>,
    info: PartInfo,
    area: f64,
    notices: Vec<Notice>,
}

impl Entry {
    /// The largest comes first. Equal parts are numbered from the left and then from the top, whatever their order
    /// in the file.
    fn numbering_key(&self) -> [i64; 3] {
        let corner = self.outcome.as_ref().map_or(Point::ORIGIN, |sound| sound.position.corner);
        [-self.area, corner.x, -corner.y].map(|value| (value * NUMBERING_STEPS_PER_UNIT).round() as i64)
    }
}

#[derive(Default)]
struct ContourCounts {
    outlines: usize,
    holes: usize,
    zone_figures: usize,
}

#[derive(Default)]
struct Collector {
    entries: Vec<Entry>,
    notes: Notes,
    sketch: Sketch,
    contours_by_layer: BTreeMap<usize, ContourCounts>,
}

pub(super) fn collect(groups: Vec<Group>, mut curves: Curves, options: &ImportOptions) -> Result<Collection, Error> {
    let mut collector = Collector { notes: std::mem::take(&mut curves.notes), ..Collector::default() };
    let shifts = side_by_side(&groups);
    let shared_zones = collector.add_zones(DrawnZones::join(&curves.zone_strokes, &curves, options)?, Point::ORIGIN);
    let mut zone_cutter = ZoneCutter::default();
    for (Group { figures, marks, identity, zone_strokes }, shift) in groups.into_iter().zip(shifts) {
        let mut assembly = assemble(figures, &curves.layers, curves.locator);
        let own_zones = collector.add_zones(DrawnZones::join(&zone_strokes, &curves, options)?, shift);
        let zones: Vec<&ZoneFigure> = own_zones.iter().chain(&shared_zones).collect();
        zone_cutter.cut(&zones, &mut assembly.parts)?;
        let fibres = match identity.grain_line {
            Some(grain_line) => vec![Ok(Fibre::of_grain_line(grain_line, options)); assembly.parts.len()],
            None => fibre::of_parts(&assembly.parts, &assembly.faulty, &marks, options, curves.locator),
        };
        collector.add(assembly, fibres, &identity, shift, options);
    }
    let Collector { entries, notes, sketch, contours_by_layer } = collector;
    let layer_names: Vec<&str> = curves.layers.iter().map(|layer| layer.name.as_str()).collect();
    let layers = layer_uses(&layer_names, &contours_by_layer, &notes);
    let pinholes = notes.count_of(Omission::Pinhole);
    let notices = notes.into_notices(&layer_names);
    let mut collection = Collection { notices, layers, sketch, pinholes, ..Collection::default() };
    collection.add_numbered(entries);
    Ok(collection)
}

impl Collection {
    fn add_numbered(&mut self, entries: Vec<Entry>) {
        let mut by_size: Vec<(usize, Entry)> = entries.into_iter().enumerate().collect();
        by_size.sort_by_key(|(_, entry)| entry.numbering_key());
        let mut faults_as_found = BTreeMap::new();
        for (number, (nth_found, entry)) in (1..).zip(by_size) {
            let info = PartInfo { number, ..entry.info };
            self.notices.extend(entry.notices.into_iter().map(|notice| Notice { part: Some(number), ..notice }));
            match entry.outcome {
                Ok(SoundPart { preform, position }) => {
                    self.parts.push(preform);
                    self.positions.push(position);
                    self.infos.push(info);
                }
                Err(error) => {
                    faults_as_found.insert(nth_found, NumberedFault { info, error });
                }
            }
        }
        self.faults = faults_as_found.into_values().collect();
    }
}

impl Collector {
    /// Notes and sketches what was drawn, and returns its figures. `shift` moves them in the picture.
    fn add_zones(&mut self, drawn: DrawnZones, shift: Point) -> Vec<ZoneFigure> {
        let DrawnZones { figures, left_out, notes } = drawn;
        let in_picture = |edge: &Edge| edge.mapped(|point| point + shift);
        for figure in &figures {
            self.contours_by_layer.entry(figure.layer).or_default().zone_figures += 1;
            self.sketch.zones.extend(figure.contour.edges().iter().map(in_picture));
        }
        self.sketch.left_out.extend(left_out.iter().map(in_picture));
        self.sketch.doubts.extend(notes.doubts.iter().filter_map(|doubt| doubt.at_mm).map(|at| at + shift));
        self.notes.absorb(notes);
        figures
    }

    /// `fibres` has an entry for each sound part. `shift` moves the group in the picture.
    fn add(
        &mut self,
        assembly: Assembly,
        fibres: Vec<Result<Fibre, Error>>,
        identity: &Identity,
        shift: Point,
        options: &ImportOptions,
    ) {
        let Assembly { mut parts, mut faulty, mut notes, left_out } = assembly;
        let unplaced = hand_to_parts(std::mem::take(&mut notes.doubts), &mut parts, identity);
        for (part, fibre) in parts.iter_mut().zip(&fibres) {
            part.notices.extend(fibre.iter().flat_map(|fibre| fibre.notices.iter().cloned()));
        }
        let places = parts.iter().flat_map(|part| &part.notices).chain(&unplaced).filter_map(|notice| notice.at_mm);
        self.sketch.doubts.extend(places.map(|at| at + shift));
        self.sketch.left_out.extend(left_out.iter().map(|edge| edge.mapped(|point| point + shift)));
        self.notes.doubts.extend(unplaced);
        self.notes.absorb(notes);

        let is_turned = |grain_line: Edge| grain_line.chord().angle().abs() > ALONG_AXIS_RAD;
        if options.fibre_angle_deg.is_none() && identity.grain_line.is_some_and(is_turned) {
            self.notes.remark(NoticeKind::Pattern, "pieces are turned so that their grain line runs along the x axis");
        }
        // A pattern's piece is sound as a whole or not at all.
        if identity.name.is_some() && !faulty.is_empty() {
            parts.clear();
            faulty.truncate(1);
        }
        for (part, fibre) in parts.into_iter().zip(fibres) {
            match fibre {
                Ok(Fibre { direction, angle_deg, mark, .. }) => {
                    let position = DrawnPosition { fibre: direction, mark, corner: Point::ORIGIN, shift };
                    self.add_part(part, unnumbered_info(identity, angle_deg), position, options.tolerance_mm);
                }
                Err(error) => faulty.push(part.refused(error)),
            }
        }
        for part in faulty {
            self.add_faulty_part(part, unnumbered_info(identity, 0.0), shift);
        }
    }

    /// Finds the corner of `position`.
    fn add_part(&mut self, part: Part, info: PartInfo, mut position: DrawnPosition, tolerance: f64) {
        self.contours_by_layer.entry(part.outline_layer).or_default().outlines += 1;
        for &layer in &part.hole_layers {
            self.contours_by_layer.entry(layer).or_default().holes += 1;
        }
        let turned = |contour: &Contour| contour.mapped(|point| point.unrotated(position.fibre));
        let outline = turned(part.outline.contour());
        let holes = part.holes.iter().map(turned).collect();
        position.corner = outline.bounds().min;
        let deviation = if part.is_fitted { FIT_SHARE * tolerance } else { 0.0 };
        let on_part = |contour: &Contour| contour.mapped(|point| position.on_part(point));
        let zones = part.zones.iter().map(|zone| zone.mapped(on_part)).collect();
        let preform = Preform::new(outline, holes, tolerance, deviation).with_zones(zones);
        let area = preform.area_mm2();
        self.entries.push(Entry { outcome: Ok(SoundPart { preform, position }), info, area, notices: part.notices });
    }

    fn add_faulty_part(&mut self, part: FaultyPart, info: PartInfo, shift: Point) {
        let FaultyPart { mut error, at, area, edges } = part;
        if let Some(name) = &info.name {
            error = error.with_detail(&format!("in the piece {}", quoted(name)));
        }
        self.sketch.read.extend(edges.iter().map(|edge| edge.mapped(|point| point + shift)));
        self.sketch.faults.extend(at.into_iter().map(|at| at + shift));
        self.entries.push(Entry { outcome: Err(error), info, area, notices: Vec::new() });
    }
}

fn unnumbered_info(identity: &Identity, fibre_angle_deg: f64) -> PartInfo {
    let name = identity.name.clone();
    let size = identity.size.clone();
    let single = PartInfo { number: 0, name, size, quantity: 1, mirrored_quantity: 0, fibre_angle_deg };
    match identity.quantity {
        Some(Quantity::Read { as_drawn, mirrored }) => {
            PartInfo { quantity: as_drawn, mirrored_quantity: mirrored, ..single }
        }
        Some(Quantity::Unreadable(_)) | None => single,
    }
}

/// Gives each doubt to the part that it lies on, or to the piece that it arose in. Returns the others.
fn hand_to_parts(doubts: Vec<Notice>, parts: &mut [Part], identity: &Identity) -> Vec<Notice> {
    let index = BoundsIndex::new(parts.iter().map(|part| part.outline.contour().bounds()));
    let is_one_piece = identity.name.is_some() && parts.len() == 1;
    let mut unplaced = Vec::new();
    for doubt in doubts {
        // Two are enough to know that it is unclear.
        let owners: Vec<usize> = match doubt.at_mm {
            _ if is_one_piece => vec![0],
            Some(at) => index.near(at, 0.0).filter(|&part| parts[part].outline.contains(at)).take(2).collect(),
            None => Vec::new(),
        };
        match owners[..] {
            [owner] => parts[owner].notices.push(doubt),
            _ => unplaced.push(doubt),
        }
    }
    unplaced
}

/// By name, with numbered layers in order of their numbers.
fn layer_uses(names: &[&str], contours_by_layer: &BTreeMap<usize, ContourCounts>, notes: &Notes) -> Vec<LayerUse> {
    let sort_key = |layer: usize| (names[layer].parse::<u32>().ok(), names[layer]);
    let unused = |layer: usize| LayerUse { name: names[layer].into(), ..LayerUse::default() };
    let mut uses = BTreeMap::new();
    for (&layer, counts) in contours_by_layer {
        let layer_use = uses.entry(sort_key(layer)).or_insert_with(|| unused(layer));
        layer_use.outlines += counts.outlines;
        layer_use.holes += counts.holes;
        layer_use.zone_figures += counts.zone_figures;
    }
    for (layer, left_out) in notes.omissions_by_layer() {
        uses.entry(sort_key(layer)).or_insert_with(|| unused(layer)).left_out.extend(left_out);
    }
    uses.into_values().collect()
}
