//! Finds the rectangles that may be frames, and what would go with each.

use super::signs::{Signs, is_standard_sheet};
use super::title_block::{REACH_MM, Rule, TitleBlock, title_blocks};
use crate::Error;
use crate::geometry::{Bounds, Edge, Point};
use crate::import::curves::{Curves, Label, Segment, Stroke};
use crate::import::join::{Figures, Ring};
use crate::import::layer_names::{is_for_cutting, is_for_drilling, is_for_frames, is_for_holes};
use crate::import::meaning::suspicion::{Convention, Suspicion};
use crate::import::meaning::verdict::Evidence;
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

const FRAME: Convention = Convention {
    omission: Omission::Frame,
    figure: "the rectangle",
    taken_for: "a drawing frame",
    remedy: "Put a frame on a layer such as TITLE and a ply's label on LABEL, or choose the part's layers.",
    settings: &["layer"],
};

pub(super) struct Frame {
    /// The sheet's edge, or the frame again where there is none.
    pub outer: Bounds,
    pub inner: Bounds,
    pub title_blocks: Vec<TitleBlock>,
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

/// One suspicion for each sheet.
pub(in crate::import::meaning) fn frames(figures: &Figures, curves: &Curves) -> Result<Vec<Suspicion>, Error> {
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
    Figures::of_all(curves.strokes.iter().filter(is_ruled_annotation).take(MOST_RULED_STROKES), gap)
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
