//! Tells a drawing frame from a rectangular part, by its title block.
//!
//! A rule is a horizontal or vertical line. A title block is a grid of rules that touch, in a corner of the frame.

use std::collections::BTreeMap;

use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::import::curves::{Curves, Stroke};
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::{Figures, Ring};
use crate::import::notes::Omission;

/// Lines of a title block may miss each other by this much.
const REACH_MM: f64 = 0.5;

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

/// A title block is wider and higher than this, so it is more than a doubled line.
const SMALLEST_TITLE_BLOCK_MM: f64 = 4.0 * REACH_MM;

/// A title block takes less than this share of the frame's area.
const LARGEST_TITLE_BLOCK_SHARE: f64 = 0.3;

/// A title block is in a corner if it is this close to one, and near one within this share of the frame.
const IN_CORNER_MM: f64 = 2.0 * REACH_MM;
const NEAR_CORNER_SHARE: f64 = 0.05;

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

struct Frame {
    /// The sheet's edge, or the frame again where there is none.
    outer: Bounds,
    inner: Bounds,
    title_blocks: Vec<Bounds>,
}

impl Frame {
    /// Whether something with these bounds belongs to the frame and not to the drawing inside it.
    fn owns(&self, bounds: Bounds) -> bool {
        let is_in_title = self.title_blocks.iter().any(|block| block.grown(REACH_MM).encloses(bounds));
        let reaches_border = !self.inner.grown(-REACH_MM).encloses(bounds);
        is_in_title || (reaches_border && self.outer.grown(REACH_MM).encloses(bounds))
    }
}

pub(super) fn leave_out(figures: &mut Figures, curves: &Curves) -> Result<(), Error> {
    let frames = find(figures, curves)?;
    let is_owned = |bounds: Bounds| frames.iter().any(|frame| frame.owns(bounds));
    let is_owned_ring: Vec<bool> = figures.rings.iter().map(|ring| is_owned(ring.bounds)).collect();
    let owned_rings = figures.take_rings(&is_owned_ring);
    let Some(first) = owned_rings.first() else { return Ok(()) };
    figures.notes.omit(Omission::Frame, first.layer(), 1);
    figures.left_out.extend(owned_rings.iter().flat_map(Ring::edges));
    let owned_loose = figures.loose.extract_if(.., |segment| is_owned(segment.edge.bounds()));
    figures.left_out.extend(owned_loose.map(|segment| segment.edge));
    Ok(())
}

fn find(figures: &Figures, curves: &Curves) -> Result<Vec<Frame>, Error> {
    let annotation = ruled_annotation(curves, figures.gap)?;
    let mut boxes: Vec<&Ring> = figures.rings.iter().chain(&annotation.rings).filter(|ring| is_boxy(ring)).collect();
    boxes.sort_by(|a, b| b.area.total_cmp(&a.area));
    let loose_edges = figures.loose.iter().chain(&annotation.loose).map(|segment| &segment.edge);
    let edges = loose_edges.chain(boxes.iter().flat_map(|ring| ring.edges()));
    let rules: Vec<Bounds> = edges.filter(|edge| is_rule(edge)).map(Edge::bounds).collect();
    if rules.len() > MOST_RULES {
        return Ok(Vec::new());
    }
    let texts: Vec<Point> = curves.labels.iter().filter(|label| label.is_taken).map(|label| label.at).collect();

    let mut frames = Vec::new();
    for ring in boxes.iter().take(MOST_FRAMES) {
        let is_sheet_edge =
            |other: &Bounds| other.encloses(ring.bounds) && other.area() < LARGEST_SHEET_RATIO * ring.bounds.area();
        let outer = boxes.iter().map(|other| other.bounds).find(is_sheet_edge).unwrap_or(ring.bounds);
        let inner = without_side_boxes(ring);
        let grids = grids_within(inner, &rules).into_iter();
        let title_blocks = grids.filter(|grid| grid.is_title_block(inner, is_standard_sheet(outer), &texts));
        let frame = Frame { outer, inner, title_blocks: title_blocks.map(|grid| grid.bounds).collect() };
        let is_drawing = |bounds: Bounds| inner.encloses(bounds) && !frame.owns(bounds);
        if !frame.title_blocks.is_empty() && figures.all_bounds().any(is_drawing) {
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

/// Rules that touch each other.
#[derive(Default)]
struct Grid {
    bounds: Bounds,
    rules: usize,
}

/// The frame's own sides are in none of them.
fn grids_within(frame: Bounds, rules: &[Bounds]) -> Vec<Grid> {
    let is_inside =
        |rule: &Bounds| frame.grown(REACH_MM).encloses(*rule) && frame.grown(-REACH_MM).contains(rule.centre());
    let rules: Vec<Bounds> = rules.iter().copied().filter(is_inside).collect();
    let index = BoundsIndex::new(rules.iter().copied());
    let mut touching = DisjointSets::new(rules.len());
    for (number, rule) in rules.iter().enumerate() {
        for other in index.meeting(rule.grown(REACH_MM)) {
            touching.join(other, number);
        }
    }
    let mut grids: BTreeMap<usize, Grid> = BTreeMap::new();
    for (number, &rule) in rules.iter().enumerate() {
        let grid = grids.entry(touching.find(number)).or_default();
        grid.bounds = grid.bounds.union(rule);
        grid.rules += 1;
    }
    grids.into_values().collect()
}

impl Grid {
    /// The further it is from a corner, the more other evidence it needs. On a sheet of standard size the text may
    /// be missing, as it is when it was converted to curves.
    fn is_title_block(&self, frame: Bounds, is_standard_sheet: bool, texts: &[Point]) -> bool {
        let size = self.bounds.size();
        let has_right_size = size.x.min(size.y) > SMALLEST_TITLE_BLOCK_MM
            && self.bounds.area() < LARGEST_TITLE_BLOCK_SHARE * frame.area();
        if !has_right_size {
            return false;
        }
        let text_count = texts.iter().filter(|&&text| self.bounds.contains(text)).count();
        let corner_pairs = frame.corners().into_iter().zip(self.bounds.corners());
        let from_corner = corner_pairs.map(|(of_frame, own)| of_frame.distance(own)).fold(f64::MAX, f64::min);

        // A plain box takes two rules in a corner, and four elsewhere. More rules divide it into fields.
        let passes_in_corner = text_count >= 1 || (is_standard_sheet && self.rules > 2);
        let passes_near_corner = text_count >= 2 && (is_standard_sheet || self.rules > 4);
        (from_corner < IN_CORNER_MM && passes_in_corner)
            || (from_corner < NEAR_CORNER_SHARE * frame.longer_side() && passes_near_corner)
    }
}
