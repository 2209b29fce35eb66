//! Tells a drawing frame from a rectangular part, by its title block or by its layer.
//!
//! A rectangular ply with its label in a corner looks the same, so this counts what else speaks for a frame.

use super::suspicion::{Convention, Suspicion};
use super::title_block::{REACH_MM, Rule, TitleBlock, title_blocks};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Bounds, Edge, Point};
use crate::import::curves::{Curves, Label, Segment, Stroke};
use crate::import::join::{Figures, Ring};
use crate::import::layer_names::{
    is_for_cutting, is_for_drilling, is_for_frames, is_for_holes, is_for_labels, is_for_title_blocks,
};
use crate::import::notes::Omission;

/// A rule slopes by less than this.
const STEEPEST_RULE: f64 = 1e-3;

/// A title block is a few dozen lines; a figure of far more is something else.
const MOST_RULES: usize = 5000;

/// A stroke may be a rectangle of four rules.
const MOST_RULED_STROKES: usize = MOST_RULES / 4;

/// Only the largest rectangles can be frames.
const MOST_FRAMES: usize = 8;

/// A frame fills this share of its bounds, even with the boxes that some standards attach to its side.
const FRAME_AREA_SHARE: f64 = 0.9;

/// The boxes on a frame's side take less than this share of the frame's width or height.
const SIDE_BOX_SHARE: f64 = 0.08;

/// A rectangle around the frame is the sheet's edge if it has less than this many times its area.
const LARGEST_SHEET_RATIO: f64 = 1.5;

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

/// Two circles are a countersunk hole, and no part with a hole, if their centres are this close.
const CONCENTRIC_MM: f64 = 0.1;

const FRAME: Convention = Convention {
    omission: Omission::Frame,
    figure: "the rectangle",
    taken_for: "a drawing frame",
    remedy: "Put a frame on a layer such as TITLE and a ply's label on LABEL, or choose the part's layers.",
    settings: &["layer"],
};

struct Frame {
    /// The sheet's edge, or the frame again where there is none.
    outer: Bounds,
    inner: Bounds,
    title_blocks: Vec<TitleBlock>,
}

impl Frame {
    /// Whether something with these bounds belongs to the frame and not to the drawing inside it.
    fn owns(&self, bounds: Bounds) -> bool {
        let reaches_border = !self.inner.grown(-REACH_MM).encloses(bounds);
        self.has_in_title(bounds) || (reaches_border && self.outer.grown(REACH_MM).encloses(bounds))
    }

    fn has_in_title(&self, bounds: Bounds) -> bool {
        self.title_blocks.iter().any(|block| block.bounds.grown(REACH_MM).encloses(bounds))
    }

    /// A part that was drawn up to the border is not the frame's.
    fn owns_ring(&self, ring: &Ring) -> bool {
        let is_small = ring.bounds.longer_side() < SIDE_BOX_SHARE * self.outer.longer_side();
        self.owns(ring.bounds) && (is_small || is_boxy(ring) || self.has_in_title(ring.bounds))
    }

    /// `None` where too little speaks for a frame.
    fn suspicion(&self, figures: &Figures, curves: &Curves) -> Option<Suspicion> {
        let rings = &figures.rings;
        let name = |ring: &Ring| curves.layers[ring.layer()].name.as_str();
        let (mut owned, others): (Vec<usize>, Vec<usize>) =
            (0..rings.len()).partition(|&ring| self.owns_ring(&rings[ring]));
        let border = owned.iter().copied().max_by(|&a, &b| rings[a].area.total_cmp(&rings[b].area))?;
        let layer = rings[border].layer();
        let is_cut_apart = |ring: &Ring| ring.layer() != layer && is_for_cutting(name(ring));
        owned.retain(|&ring| ring != border && (self.has_in_title(rings[ring].bounds) || !is_cut_apart(&rings[ring])));

        let drawing: Vec<&Ring> =
            others.iter().map(|&ring| &rings[ring]).filter(|ring| self.inner.encloses(ring.bounds)).collect();
        let is_hole_by_name =
            |ring: &&Ring| ring.layer() != layer && (is_for_holes(name(ring)) || is_for_drilling(name(ring)));
        if !drawing.is_empty() && drawing.iter().all(is_hole_by_name) {
            return None;
        }
        let part = drawing.iter().copied().max_by(|a, b| a.area.total_cmp(&b.area));
        let signs = Signs::of(self, layer, part, &drawing, curves);
        let (mut evidence, witness_layer) = match self.title_blocks.first() {
            Some(title) => (signs.evidence()?, title.text_layer.unwrap_or(title.layer)),
            None => (signs.evidence_without_title()?, part?.layer()),
        };
        if owned.iter().any(|&ring| is_cut_apart(&rings[ring])) {
            // Material goes with it, which must not happen silently.
            evidence = evidence.min(Evidence::Fair);
        }
        let suspicion = Suspicion::new(&FRAME, evidence, rings, border).at(rings[border].bounds.min);
        let is_owned = |&segment: &usize| self.owns(figures.loose[segment].edge.bounds());
        Some(Suspicion {
            companion_rings: owned,
            companion_segments: (0..figures.loose.len()).filter(is_owned).collect(),
            ..suspicion.witnessed_on(witness_layer)
        })
    }
}

/// What a frame has, and a ply with a label has not.
struct Signs {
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
    fn of(frame: &Frame, layer: usize, part: Option<&Ring>, drawing: &[&Ring], curves: &Curves) -> Self {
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
    fn evidence(&self) -> Option<Evidence> {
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
    fn evidence_without_title(&self) -> Option<Evidence> {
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
        .is_some_and(|(outer, inner)| outer.centre.distance(inner.centre) < CONCENTRIC_MM);
    ring.area < part.area && part.covers(ring, 0.0) && !part.meets(ring) && !may_be_countersink
}

/// One suspicion for each sheet.
pub(super) fn frames(figures: &Figures, curves: &Curves) -> Result<Vec<Suspicion>, Error> {
    let mut frames = find(figures, curves)?;
    // The edge of a sheet and the border within it may both pass for the frame. The border owns them both.
    frames.reverse();
    frames.sort_by_key(|frame| frame.title_blocks.is_empty());
    let mut sheets: Vec<Bounds> = Vec::new();
    frames.retain(|frame| {
        let is_new = !sheets.iter().any(|sheet| sheet.matches(frame.outer, REACH_MM));
        sheets.push(frame.outer);
        is_new
    });
    Ok(frames.iter().filter_map(|frame| frame.suspicion(figures, curves)).collect())
}

/// The largest first.
fn find(figures: &Figures, curves: &Curves) -> Result<Vec<Frame>, Error> {
    let annotation = ruled_annotation(curves, figures.gap)?;
    let mut boxes: Vec<&Ring> = figures.rings.iter().chain(&annotation.rings).filter(|ring| is_boxy(ring)).collect();
    boxes.sort_by(|a, b| b.area.total_cmp(&a.area));
    let loose = figures.loose.iter().chain(&annotation.loose).copied();
    let segments = loose.chain(boxes.iter().flat_map(|ring| ring.segments()));
    let rule = |segment: Segment| Rule { bounds: segment.edge.bounds(), layer: segment.source.layer as usize };
    let rules: Vec<Rule> = segments.filter(|segment| is_rule(&segment.edge)).map(rule).collect();
    if rules.len() > MOST_RULES {
        return Ok(Vec::new());
    }
    let texts: Vec<&Label> = curves.labels.iter().filter(|label| label.is_taken()).collect();

    let mut frames = Vec::new();
    for ring in boxes.iter().take(MOST_FRAMES) {
        let is_sheet_edge =
            |other: &Bounds| other.encloses(ring.bounds) && other.area() < LARGEST_SHEET_RATIO * ring.bounds.area();
        let outer = boxes.iter().map(|other| other.bounds).find(is_sheet_edge).unwrap_or(ring.bounds);
        let inner = without_side_boxes(ring);
        let title_blocks = title_blocks(inner, is_standard_sheet(outer), &rules, &texts);
        let frame = Frame { outer, inner, title_blocks };
        let is_drawing = |bounds: Bounds| inner.encloses(bounds) && !frame.owns(bounds);
        let may_be_frame = !frame.title_blocks.is_empty()
            || is_standard_sheet(outer)
            || is_for_frames(&curves.layers[ring.layer()].name);
        if may_be_frame && figures.all_bounds().any(is_drawing) {
            frames.push(frame);
        }
    }
    Ok(frames)
}

/// Rules on layers of annotation are left out already, but still show that a rectangle is a frame.
fn ruled_annotation(curves: &Curves, gap: f64) -> Result<Figures, Error> {
    let is_ruled_annotation = |stroke: &&Stroke| {
        matches!(stroke.omission, Some(Omission::AnnotationLayer | Omission::NotPlotted))
            && stroke.edges().all(|edge| edge.start == edge.end || is_rule(&edge))
    };
    let mut figures = Figures { gap, ..Figures::default() };
    figures.join(curves.strokes.iter().filter(is_ruled_annotation).take(MOST_RULED_STROKES))?;
    Ok(figures)
}

fn is_rule(edge: &Edge) -> bool {
    edge.is_line() && edge.chord().x.abs().min(edge.chord().y.abs()) < STEEPEST_RULE * edge.length()
}

/// A rectangle, perhaps with boxes on its sides.
fn is_boxy(ring: &Ring) -> bool {
    ring.area > FRAME_AREA_SHARE * ring.bounds.area() && ring.edges().iter().all(is_rule)
}

/// Each side moves in to the innermost rule that runs close to it.
fn without_side_boxes(ring: &Ring) -> Bounds {
    let whole = ring.bounds;
    let close = whole.size() * SIDE_BOX_SHARE;
    let mut inner = whole;
    for edge in ring.edges() {
        let Point { x, y } = edge.start;
        let is_vertical = edge.chord().x.abs() < edge.chord().y.abs();
        match is_vertical {
            true if x < whole.min.x + close.x => inner.min.x = inner.min.x.max(x),
            true if x > whole.max.x - close.x => inner.max.x = inner.max.x.min(x),
            false if y < whole.min.y + close.y => inner.min.y = inner.min.y.max(y),
            false if y > whole.max.y - close.y => inner.max.y = inner.max.y.min(y),
            _ => {}
        }
    }
    inner
}

fn is_standard_sheet(bounds: Bounds) -> bool {
    let Point { x, y } = bounds.size();
    let is_about = |side: f64, standard: f64| (side - standard).abs() < SHEET_TOLERANCE_MM;
    SHEETS_MM.iter().any(|&[long, short]| is_about(x.max(y), long) && is_about(x.min(y), short))
}
