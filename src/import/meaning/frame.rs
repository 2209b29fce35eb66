//! Tells a drawing frame from a rectangular part, by its title block.

use std::collections::BTreeMap;

use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::import::curves::{Curves, Stroke};
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::Figures;
use crate::import::join::Ring;
use crate::import::notes::Omission;

/// Lines of a title block may miss each other by this much.
const REACH_MM: f64 = 0.5;

/// A title block is a few dozen lines; a figure of far more is something else.
const MOST_RULES: usize = 5000;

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

/// Lines on layers of annotation are left out already, but still show that a rectangle is a frame.
pub(super) fn leave_out(figures: &mut Figures, curves: &Curves) -> Result<(), Error> {
    let is_ruling = |stroke: &&Stroke| {
        matches!(stroke.omission, Some(Omission::AnnotationLayer | Omission::NotPlotted))
            && stroke.edges().all(|edge| edge.start == edge.end || is_upright(&edge))
    };
    let mut aids = Figures { gap: figures.gap, ..Figures::default() };
    aids.join(curves.strokes.iter().filter(is_ruling).take(MOST_RULES / 4))?;
    let rings: Vec<&Ring> = figures.rings.iter().chain(&aids.rings).collect();
    let loose: Vec<Edge> = figures.loose.iter().chain(&aids.loose).map(|segment| segment.edge).collect();
    let labels: Vec<Point> = curves.labels.iter().filter(|label| label.is_taken).map(|label| label.at).collect();
    let content =
        figures.rings.iter().map(|ring| ring.bounds).chain(figures.loose.iter().map(|segment| segment.edge.bounds()));
    let frames = find(&rings, &loose, &labels, &content.collect::<Vec<Bounds>>());

    let is_owned = |bounds: Bounds| frames.iter().any(|frame| frame.owns(bounds));
    let owned = figures.take_rings(&figures.rings.iter().map(|ring| is_owned(ring.bounds)).collect::<Vec<bool>>());
    if let Some(first) = owned.first() {
        figures.notes.omit(Omission::Frame, first.layer(), 1);
        figures.left_out.extend(owned.iter().flat_map(Ring::edges));
        figures.left_out.extend(
            figures.loose.extract_if(.., |segment| is_owned(segment.edge.bounds())).map(|segment| segment.edge),
        );
    }
    Ok(())
}

impl Frame {
    /// Whether something with these bounds belongs to the frame and not to the drawing inside it.
    fn owns(&self, bounds: Bounds) -> bool {
        let is_in_title = self.title_blocks.iter().any(|block| block.grown(REACH_MM).encloses(bounds));
        is_in_title || (self.outer.grown(REACH_MM).encloses(bounds) && self.reaches_border(bounds))
    }

    fn reaches_border(&self, bounds: Bounds) -> bool {
        !self.inner.grown(-REACH_MM).encloses(bounds)
    }
}

fn is_upright(edge: &Edge) -> bool {
    edge.is_line() && edge.chord().x.abs().min(edge.chord().y.abs()) < 1e-3 * edge.length()
}

/// A rectangle, perhaps with the boxes that some standards attach to a frame's side.
fn is_boxy(ring: &Ring) -> bool {
    ring.area > 0.9 * ring.bounds.area() && ring.edges().iter().all(is_upright)
}

/// The rectangle without such boxes.
fn field(ring: &Ring) -> Bounds {
    let (whole, mut field) = (ring.bounds, ring.bounds);
    let near = whole.size() * 0.08;
    for edge in ring.edges() {
        let Point { x, y } = edge.start;
        match edge.chord().x.abs() < edge.chord().y.abs() {
            true if x < whole.min.x + near.x => field.min.x = field.min.x.max(x),
            true if x > whole.max.x - near.x => field.max.x = field.max.x.min(x),
            false if y < whole.min.y + near.y => field.min.y = field.min.y.max(y),
            false if y > whole.max.y - near.y => field.max.y = field.max.y.min(y),
            _ => {}
        }
    }
    field
}

fn find(rings: &[&Ring], loose: &[Edge], labels: &[Point], content: &[Bounds]) -> Vec<Frame> {
    let mut boxes: Vec<&Ring> = rings.iter().copied().filter(|ring| is_boxy(ring)).collect();
    boxes.sort_by(|a, b| b.area.total_cmp(&a.area));
    let edges = loose.iter().copied().chain(boxes.iter().flat_map(|ring| ring.edges().iter().copied()));
    let rules: Vec<Bounds> = edges.filter(is_upright).map(|edge| edge.bounds()).collect();
    if rules.len() > MOST_RULES {
        return Vec::new();
    }
    let frame_at = |ring: &&Ring| {
        let is_margin = |other: &Bounds| other.encloses(ring.bounds) && other.area() < 1.5 * ring.bounds.area();
        let (outer, inner) =
            (boxes.iter().map(|other| other.bounds).find(is_margin).unwrap_or(ring.bounds), field(ring));
        let frame = Frame { outer, inner, title_blocks: title_blocks(inner, is_sheet(outer), &rules, labels) };

        let is_drawing = |bounds: Bounds| inner.encloses(bounds) && !frame.owns(bounds);
        (!frame.title_blocks.is_empty() && content.iter().copied().any(is_drawing)).then_some(frame)
    };
    boxes.iter().take(8).filter_map(frame_at).collect()
}

fn is_sheet(bounds: Bounds) -> bool {
    let Point { x, y } = bounds.size();
    SHEETS_MM.iter().any(|[long, short]| (x.max(y) - long).abs() < 1.0 && (x.min(y) - short).abs() < 1.0)
}

/// The small ruled tables that sit in a corner of `frame` and hold text. On a sheet of standard size
/// the text may be missing, as it is when it was converted to curves.
fn title_blocks(frame: Bounds, is_sheet: bool, rules: &[Bounds], labels: &[Point]) -> Vec<Bounds> {
    let is_inside =
        |rule: &Bounds| frame.grown(REACH_MM).encloses(*rule) && frame.grown(-REACH_MM).contains(rule.centre());
    let rules: Vec<Bounds> = rules.iter().copied().filter(is_inside).collect();
    let index = BoundsIndex::new(rules.iter().copied());
    let mut touching = DisjointSets::new(rules.len());
    for (number, rule) in rules.iter().enumerate() {
        index.meeting(rule.grown(REACH_MM)).for_each(|other| touching.join(other, number));
    }
    let mut tables: BTreeMap<usize, (Bounds, usize)> = BTreeMap::new();
    for (number, &rule) in rules.iter().enumerate() {
        let (bounds, count) = tables.entry(touching.find(number)).or_insert((rule, 0));
        (*bounds, *count) = (bounds.union(rule), *count + 1);
    }
    let is_title_block = |&(bounds, rules): &(Bounds, usize)| {
        let texts = labels.iter().filter(|&&label| bounds.contains(label)).count();
        let from_corner =
            frame.corners().into_iter().zip(bounds.corners()).map(|(a, b)| a.distance(b)).fold(f64::MAX, f64::min);
        let is_box = bounds.size().x.min(bounds.size().y) > 4.0 * REACH_MM && bounds.area() < 0.3 * frame.area();
        let is_in_corner = from_corner < 2.0 * REACH_MM && (texts > 0 || (is_sheet && rules > 2));
        let is_near_corner = from_corner < 0.05 * frame.longer_side() && texts > 1 && (is_sheet || rules > 4);
        is_box && (is_in_corner || is_near_corner)
    };
    tables.into_values().filter(is_title_block).map(|(bounds, _)| bounds).collect()
}
