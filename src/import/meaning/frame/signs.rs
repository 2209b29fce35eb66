//! How much speaks for a frame. A rectangular ply with its label in a corner looks the same.

use super::find::Frame;
use super::title_block::REACH_MM;
use crate::geometry::{Bounds, Point};
use crate::import::curves::Curves;
use crate::import::join::Ring;
use crate::import::layer_names::{is_for_cutting, is_for_frames, is_for_labels, is_for_title_blocks};
use crate::import::meaning::circles::ON_CENTRE_MM;
use crate::import::meaning::verdict::Evidence;

/// Sheet sizes are rounded to a millimetre.
const SHEET_TOLERANCE_MM: f64 = 1.0;

/// ISO A4 to A0, and ANSI A to E.
const SHEETS_MM: [[f64; 2]; 10] = [
    [297.0, 210.0],
    [420.0, 297.0],
    [594.0, 420.0],
    [841.0, 594.0],
    [1189.0, 841.0],
    [279.4, 215.9],
    [431.8, 279.4],
    [558.8, 431.8],
    [863.6, 558.8],
    [1117.6, 863.6],
];

/// What a frame has, and a ply with a label has not.
pub(super) struct Signs {
    title_is_in_corner: bool,
    title_has_its_own_layer: bool,
    /// Whether it is drawn like the frame, and unlike a hole or the part.
    title_belongs_to_frame: bool,
    is_named_frame: bool,
    is_standard_sheet: bool,
    has_double_border: bool,
    part_has_hole: bool,
    only_part_is_cut: bool,
    /// Whether it holds something on another layer that is more than a few round holes.
    holds_part_apart: bool,
}

impl Signs {
    /// `layer` is the frame's. `drawing` is what lies in the frame, and `part` the largest of that.
    pub fn of(frame: &Frame, layer: usize, part: Option<&Ring>, drawing: &[&Ring], curves: &Curves) -> Self {
        let name = |layer: usize| curves.layers[layer].name.as_str();
        let titles = || frame.title_blocks.iter();
        let part_is_apart = part.is_some() && drawing.iter().all(|ring| ring.layer() != layer);
        let part_has_hole = part.is_some_and(|part| drawing.iter().any(|ring| is_hole_of(part, ring)));
        let are_round_holes = drawing.len() > 1 && !part_has_hole && drawing.iter().all(|ring| ring.circle().is_some());
        Self {
            title_is_in_corner: titles().any(|title| title.is_in_corner && !is_for_labels(name(title.layer))),
            title_has_its_own_layer: titles().any(|title| is_for_title_blocks(name(title.layer))),
            title_belongs_to_frame: titles()
                .any(|title| title.layer == layer && title.is_ruled && (part_is_apart || !title.is_in_corner)),
            is_named_frame: is_for_frames(name(layer)),
            is_standard_sheet: is_standard_sheet(frame.outer),
            has_double_border: !frame.outer.matches(frame.inner, REACH_MM),
            part_has_hole,
            only_part_is_cut: part.is_some_and(|part| is_for_cutting(name(part.layer())))
                && !is_for_cutting(name(layer)),
            holds_part_apart: part_is_apart && !are_round_holes,
        }
    }

    /// A sign that a ply hardly ever has counts twice. It takes two of those, or more of the others, to be sure.
    pub fn evidence(&self) -> Option<Evidence> {
        let rare_on_plies = [self.title_is_in_corner, self.is_named_frame, self.part_has_hole];
        let others = [
            self.title_has_its_own_layer,
            self.title_belongs_to_frame,
            self.is_standard_sheet,
            self.has_double_border,
            self.only_part_is_cut,
        ];
        let count = |signs: &[bool]| signs.iter().filter(|&&is_there| is_there).count();
        match 2 * count(&rare_on_plies) + count(&others) {
            0 => None,
            1 => Some(Evidence::Weak),
            2 | 3 => Some(Evidence::Fair),
            _ => Some(Evidence::Strong),
        }
    }

    /// A plain rectangle is the part, unless the layers say otherwise. A part may be called a frame, or have the size
    /// of a sheet, so one of those alone is weak.
    pub fn evidence_without_title(&self) -> Option<Evidence> {
        let is_sheet_around_cut = self.is_standard_sheet && self.only_part_is_cut;
        if !self.holds_part_apart || !(self.is_named_frame || is_sheet_around_cut) {
            return None;
        }
        let is_confirmed =
            self.part_has_hole || (self.is_named_frame && (self.is_standard_sheet || self.only_part_is_cut));
        if is_confirmed { self.evidence() } else { Some(Evidence::Weak) }
    }
}

fn is_hole_of(part: &Ring, ring: &Ring) -> bool {
    let may_be_countersink = part
        .circle()
        .zip(ring.circle())
        .is_some_and(|(outer, inner)| outer.centre.distance(inner.centre) < ON_CENTRE_MM);
    part.surrounds(ring) && !part.meets(ring) && !may_be_countersink
}

pub(super) fn is_standard_sheet(bounds: Bounds) -> bool {
    let Point { x, y } = bounds.size();
    let is_about = |side: f64, standard: f64| (side - standard).abs() < SHEET_TOLERANCE_MM;
    SHEETS_MM.iter().any(|&[long, short]| is_about(x.max(y), long) && is_about(x.min(y), short))
}
