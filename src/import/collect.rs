//! Assembles each group, then turns the parts to their fibre direction and numbers them.

use std::collections::BTreeMap;

use super::ImportOptions;
use super::assemble::{Assembly, FaultyPart, Part, assemble};
use super::curves::Curves;
use super::format::quoted;
use super::listing::{LayerUse, PartInfo};
use super::meaning::{Group, Identity, Quantity};
use super::notes::Notes;
use super::pen::FIT_SHARE;
use crate::geometry::{Bounds, BoundsIndex, Contour, Edge, Point};
use crate::model::sketch::{DrawnPosition, Sketch};
use crate::{Error, Notice, NoticeKind, Preform};

/// The lists of parts run in step, the largest part first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Collection {
    pub parts: Vec<Preform>,
    pub infos: Vec<PartInfo>,
    pub positions: Vec<DrawnPosition>,
    /// The parts that cannot be read, the first found first.
    pub faults: Vec<(PartInfo, Error)>,
    pub notices: Vec<Notice>,
    pub layers: Vec<LayerUse>,
    pub sketch: Sketch,
}

/// A part before it has its number.
struct Entry {
    outcome: Result<(Preform, DrawnPosition), Error>,
    info: PartInfo,
    area: f64,
    notices: Vec<Notice>,
}

#[derive(Default)]
struct Collector {
    entries: Vec<Entry>,
    notes: Notes,
    sketch: Sketch,
    /// By layer: the outlines, and the holes.
    gave: BTreeMap<usize, [usize; 2]>,
}

pub(super) fn collect(groups: Vec<Group>, curves: Curves, options: &ImportOptions) -> Collection {
    let mut collector = Collector { notes: curves.notes, ..Collector::default() };
    let shifts = side_by_side(&groups);
    for (Group { figures, identity }, shift) in groups.into_iter().zip(shifts) {
        collector.add(assemble(figures, &curves.layers, curves.locator), &identity, shift, options);
    }
    let Collector { entries, notes, sketch, gave } = collector;
    let names: Vec<&str> = curves.layers.iter().map(|layer| layer.name.as_str()).collect();
    let layers = layer_uses(&names, &gave, &notes);
    let mut collection = Collection { notices: notes.into_notices(&names), layers, sketch, ..Collection::default() };

    let mut entries: Vec<(usize, Entry)> = entries.into_iter().enumerate().collect();
    // Equal parts are numbered from the left, whatever their order in the file.
    entries.sort_by_key(|(_, entry)| {
        let corner = entry.outcome.as_ref().map_or(Point::ORIGIN, |(_, position)| position.corner);
        [-entry.area, corner.x, -corner.y].map(|value| (value * 100.0).round() as i64)
    });
    let mut faults = BTreeMap::new();
    for (rank, (found, Entry { outcome, info, notices, .. })) in entries.into_iter().enumerate() {
        let info = PartInfo { number: rank + 1, ..info };
        collection.notices.extend(notices.into_iter().map(|notice| Notice { part: Some(info.number), ..notice }));
        match outcome {
            Ok((part, position)) => {
                collection.parts.push(part);
                collection.positions.push(position);
                collection.infos.push(info);
            }
            Err(error) => drop(faults.insert(found, (info, error))),
        }
    }
    collection.faults = faults.into_values().collect();
    collection
}

impl Collector {
    fn add(&mut self, assembly: Assembly, identity: &Identity, shift: Point, options: &ImportOptions) {
        let Assembly { mut parts, mut faulty, mut notes, left_out } = assembly;
        let unplaced = hand_to_parts(std::mem::take(&mut notes.doubts), &mut parts, identity);
        let places = parts.iter().flat_map(|part| &part.notices).chain(&unplaced).filter_map(|notice| notice.at_mm);
        self.sketch.doubts.extend(places.map(|at| at + shift));
        self.sketch.left_out.extend(left_out.iter().map(|edge| edge.mapped(|point| point + shift)));
        self.notes.doubts.extend(unplaced);
        self.notes.absorb(notes);

        let fibre = options.fibre_angle_deg.map(Point::from_degrees).or(identity.fibre).unwrap_or(Point::new(1.0, 0.0));
        if options.fibre_angle_deg.is_none() && fibre.angle().abs() > 1e-6 {
            self.notes.remark(NoticeKind::Pattern, "pieces are turned so that their grain line runs along the x axis");
        }
        let (quantity, mirrored_quantity) = match identity.quantity {
            Some(Quantity::Read { as_drawn, mirrored }) => (as_drawn, mirrored),
            Some(Quantity::Unreadable(_)) | None => (1, 0),
        };
        let info = PartInfo {
            number: 0,
            name: identity.name.clone(),
            size: identity.size.clone(),
            quantity,
            mirrored_quantity,
            fibre_angle_deg: options.fibre_angle_deg.unwrap_or((fibre.angle().to_degrees() * 1e6).round() / 1e6 + 0.0),
        };
        // A piece is sound as a whole or not at all.
        if identity.name.is_some() && !faulty.is_empty() {
            parts.clear();
            faulty.truncate(1);
        }
        for part in parts {
            self.add_part(
                part,
                info.clone(),
                DrawnPosition { fibre, corner: Point::ORIGIN, shift },
                options.tolerance_mm,
            );
        }
        for FaultyPart { mut error, at, area, edges } in faulty {
            if let Some(name) = &identity.name {
                error = error.with_detail(&format!("in the piece {}", quoted(name)));
            }
            self.sketch.read.extend(edges.iter().map(|edge| edge.mapped(|point| point + shift)));
            self.sketch.faults.extend(at.into_iter().map(|at| at + shift));
            self.entries.push(Entry { outcome: Err(error), info: info.clone(), area, notices: Vec::new() });
        }
    }

    fn add_part(&mut self, part: Part, info: PartInfo, position: DrawnPosition, tolerance: f64) {
        for (nth, &layer) in part.layers.iter().enumerate() {
            self.gave.entry(layer).or_default()[nth.min(1)] += 1;
        }
        let turned = |contour: &Contour| contour.mapped(|point| point.unrotated(position.fibre));
        let outline = turned(part.outline.contour());
        let position = DrawnPosition { corner: outline.bounds().min, ..position };
        let deviation = if part.is_fitted { FIT_SHARE * tolerance } else { 0.0 };
        let preform = Preform::new(outline, part.holes.iter().map(turned).collect(), tolerance, deviation);
        self.entries.push(Entry {
            area: preform.area_mm2(),
            outcome: Ok((preform, position)),
            info,
            notices: part.notices,
        });
    }
}

/// Gives each doubt to the part that it lies on, or to the piece that it arose in. Returns the others.
fn hand_to_parts(doubts: Vec<Notice>, parts: &mut [Part], identity: &Identity) -> Vec<Notice> {
    let index = BoundsIndex::new(parts.iter().map(|part| part.outline.contour().bounds()));
    let mut unplaced = Vec::new();
    for doubt in doubts {
        let owners: Vec<usize> = match doubt.at_mm {
            _ if identity.name.is_some() && parts.len() == 1 => vec![0],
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

/// For each group, the move that sets it apart in a picture. None moves unless some lie on each other.
fn side_by_side(groups: &[Group]) -> Vec<Point> {
    let extent = |group: &Group| {
        let rings = group.figures.rings.iter().map(|ring| ring.bounds);
        let bounds = Bounds::around(rings.chain(group.figures.loose.iter().map(|segment| Edge::bounds(&segment.edge))));
        if bounds.is_empty() { Bounds::of([Point::ORIGIN]) } else { bounds }
    };
    let extents: Vec<Bounds> = groups.iter().map(extent).collect();
    let index = BoundsIndex::new(extents.iter().copied());
    if extents.iter().all(|bounds| index.near(bounds.centre(), 0.0).nth(1).is_none()) {
        return vec![Point::ORIGIN; groups.len()];
    }
    let gap = 0.05 * extents.iter().map(|bounds| bounds.longer_side()).fold(0.0, f64::max);
    let row_width = extents.iter().map(|bounds| bounds.grown(gap).area()).sum::<f64>().sqrt();
    let (mut corner, mut row_height, mut shifts) = (Point::ORIGIN, 0.0_f64, Vec::new());
    for bounds in extents {
        if corner.x > 0.0 && corner.x + bounds.size().x > row_width {
            (corner, row_height) = (Point::new(0.0, corner.y - row_height - gap), 0.0);
        }
        shifts.push(corner - Point::new(bounds.min.x, bounds.max.y));
        (corner.x, row_height) = (corner.x + bounds.size().x + gap, row_height.max(bounds.size().y));
    }
    shifts
}

/// By name, with numbered layers in order of their numbers.
fn layer_uses(names: &[&str], gave: &BTreeMap<usize, [usize; 2]>, notes: &Notes) -> Vec<LayerUse> {
    let mut uses: BTreeMap<(Option<u32>, &str), LayerUse> = BTreeMap::new();
    let key = |layer: usize| (names[layer].parse::<u32>().ok(), names[layer]);
    for (&layer, [outlines, holes]) in gave {
        let entry = uses.entry(key(layer)).or_default();
        (entry.outlines, entry.holes) = (entry.outlines + outlines, entry.holes + holes);
    }
    for (layer, left_out) in notes.omissions_by_layer() {
        uses.entry(key(layer)).or_default().left_out.extend(left_out);
    }
    uses.into_iter().map(|((_, name), entry)| LayerUse { name: name.into(), ..entry }).collect()
}
