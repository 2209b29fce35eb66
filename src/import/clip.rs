//! Cuts strokes down to what a clip path, or the boundary of a clipped block, lets show.
//!
//! Each segment is split where it crosses the clip's boundary, and each split segment is kept or hidden by its
//! midpoint. A filled shape also gains the stretches of that boundary that run through it, as its new edge.

use super::curves::{Curves, Role, Segment, Source, Stroke, WELD_MM};
use super::join::Figures;
use super::limits::LINE_PAIRS;
use super::notes::Omission;
use crate::geometry::{BoundsIndex, Contour, Edge, EdgeTree, Point};
use crate::{Error, Notice, NoticeKind};

/// Exporters clip to a page that is rounded to whole points. A curve that runs over by no more stays whole.
const OVERRUN_MM: f64 = 0.4;

/// Each is compared with every edge of the shape. A page's boundary has only four.
const MOST_NEW_EDGES_COMPARED: usize = 256;

/// How far to each side of a segment it is tested what lies there: clear of the segment, but close.
const BESIDE_MM: f64 = 10.0 * WELD_MM;

/// Which points the contours of a shape enclose, as in SVG.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FillRule {
    EvenOdd,
    Nonzero,
}

/// What one shape fills.
pub(super) struct Area {
    contours: Vec<WoundContour>,
    segments: Vec<Segment>,
    rule: FillRule,
}

struct WoundContour {
    tree: EdgeTree,
    /// +1 if it runs counter-clockwise, or else −1.
    winding: i32,
}

impl Area {
    pub fn new(strokes: &[Stroke], rule: FillRule) -> Self {
        let mut area = Self { contours: Vec::new(), segments: Vec::new(), rule };
        for stroke in strokes {
            let mut segments = stroke.segments.clone();
            let [start, end] = stroke.ends();
            // Even the least gap would let a ray slip through.
            if start != end {
                let source = Source { is_fitted: false, ..stroke.segments[0].source };
                segments.push(Segment { edge: Edge::line(end, start), source });
            }
            let contour = Contour::new(segments.iter().map(|segment| segment.edge).collect());
            let winding = if contour.signed_area() > 0.0 { 1 } else { -1 };
            area.contours.push(WoundContour { tree: EdgeTree::new(contour), winding });
            area.segments.append(&mut segments);
        }
        area
    }

    fn contains(&self, point: Point) -> bool {
        let around = self.contours.iter().filter(|contour| contour.tree.contains(point));
        let winding: i32 = around.map(|contour| contour.winding).sum();
        match self.rule {
            FillRule::Nonzero => winding != 0,
            FillRule::EvenOdd => winding % 2 != 0,
        }
    }

    fn borders(&self, point: Point, reach: f64) -> bool {
        self.contours.iter().any(|contour| contour.tree.passes_near(point, reach))
    }
}

/// The shape that was drawn last, while one clip after another is applied to it.
pub(super) struct ClippedShape {
    /// Its strokes are those of the drawing from this one on.
    pub first_stroke: usize,
    /// `None` if it is not filled.
    pub fill: Option<FillRule>,
}

/// The union of some areas.
pub(super) struct Clip {
    areas: Vec<Area>,
    boundary: Splitter,
}

impl Clip {
    pub fn new(areas: Vec<Area>) -> Self {
        let boundary = Splitter::new(areas.iter().flat_map(|area| area.segments.iter().copied()).collect());
        Self { areas, boundary }
    }

    /// Replaces the shape's strokes by what shows of them. `work` counts towards a limit, over the whole drawing.
    pub fn apply(&self, curves: &mut Curves, shape: &mut ClippedShape, work: &mut usize) -> Result<(), Error> {
        let Some(first) = curves.strokes.get(shape.first_stroke) else { return Ok(()) };
        // What is left of a cut stroke no longer bounds a fill.
        let template = Stroke { role: Role::Line, ..first.with_segments(Vec::new()) };
        let strokes = curves.strokes.split_off(shape.first_stroke);
        let mut split_strokes = Vec::new();
        for stroke in &strokes {
            split_strokes.push(self.boundary.split(&stroke.segments, self.contour_count(), work)?);
        }
        let new_edge = match shape.fill {
            Some(rule) => self.boundary_within(&Area::new(&strokes, rule), work)?,
            None => Vec::new(),
        };
        if split_strokes.iter().flatten().all(|segment| self.nearly_shows(segment)) && !cuts_deep(&new_edge, &strokes) {
            curves.strokes.extend(strokes);
            return Ok(());
        }

        let mut cut_at = None;
        for (stroke, segments) in strokes.into_iter().zip(split_strokes) {
            cut_at = self.keep_shown(stroke, &segments, &template, curves).or(cut_at);
        }
        for run in new_edge.chunk_by(|before, after| before.edge.end.distance(after.edge.start) <= WELD_MM) {
            curves.strokes.push(template.with_segments(run.into()));
        }
        if !new_edge.is_empty() {
            close_again(curves, shape, &template)?;
            curves.notes.remark(NoticeKind::Clipped, "a clip path gives a filled shape its edge, as it is shown");
        } else if let Some(cut_at) = cut_at
            && template.omission.is_none()
        {
            doubt_cut_lines(curves, cut_at);
        }
        Ok(())
    }

    /// Adds what shows of a stroke to the drawing. If the stroke is cut, returns where its last shown run begins.
    fn keep_shown(&self, stroke: Stroke, split: &[Segment], template: &Stroke, curves: &mut Curves) -> Option<Point> {
        let is_shown = |segment: &Segment| self.shows(segment.edge.midpoint(), WELD_MM);
        if split.iter().all(is_shown) {
            curves.strokes.push(stroke);
            return None;
        }
        let mut cut_at = None;
        for run in split.chunk_by(|before, after| is_shown(before) == is_shown(after)) {
            if is_shown(&run[0]) {
                cut_at = Some(run[0].edge.start);
                curves.strokes.push(template.with_segments(run.into()));
            } else {
                curves.clipped.extend(run.iter().map(|segment| segment.edge));
                curves.notes.omit(Omission::Clipped, template.layer, 1);
            }
        }
        cut_at
    }

    fn contour_count(&self) -> usize {
        self.areas.iter().map(|area| area.contours.len()).sum()
    }

    fn contains(&self, point: Point) -> bool {
        self.areas.iter().any(|area| area.contains(point))
    }

    fn shows(&self, point: Point, reach: f64) -> bool {
        self.areas.iter().any(|area| area.contains(point) || area.borders(point, reach))
    }

    fn nearly_shows(&self, segment: &Segment) -> bool {
        [0.0, 0.5, 1.0].into_iter().all(|fraction| self.shows(segment.edge.point_at(fraction), OVERRUN_MM))
    }

    /// The stretches of this clip's boundary that run through `filled`.
    fn boundary_within(&self, filled: &Area, work: &mut usize) -> Result<Vec<Segment>, Error> {
        let cost = self.contour_count() + filled.contours.len();
        let mut stretches = Splitter::new(filled.segments.clone()).split(&self.boundary.segments, cost, work)?;
        // Where the clip's own areas overlap, their edges are not its boundary.
        if self.areas.len() > 1 {
            stretches = self.boundary.split(&stretches, cost, work)?;
        }
        stretches.retain(|segment| {
            let middle = segment.edge.midpoint();
            let aside = segment.edge.chord().unit().left() * BESIDE_MM;
            let runs_through_fill = filled.contains(middle) && !filled.borders(middle, WELD_MM);
            runs_through_fill && self.contains(middle + aside) != self.contains(middle - aside)
        });
        Ok(stretches)
    }
}

/// Whether the edge that a clip gives a filled shape is more than an overrun away from the shape's own.
fn cuts_deep(new_edge: &[Segment], strokes: &[Stroke]) -> bool {
    let is_near_own_edge =
        |point: Point| strokes.iter().flat_map(Stroke::edges).any(|edge| edge.distance_to(point) <= OVERRUN_MM);
    new_edge.iter().take(MOST_NEW_EDGES_COMPARED).any(|segment| !is_near_own_edge(segment.edge.midpoint()))
}

/// Joins the runs of a filled shape into closed contours, which a further clip needs.
fn close_again(curves: &mut Curves, shape: &mut ClippedShape, template: &Stroke) -> Result<(), Error> {
    let runs = curves.strokes.split_off(shape.first_stroke);
    let mut figures = Figures::default();
    figures.join(&runs)?;
    for ring in &figures.rings {
        curves.strokes.push(template.with_segments(ring.segments().collect()));
    }
    for &segment in &figures.loose {
        curves.strokes.push(template.with_segments(vec![segment]));
    }
    // Their directions no longer mean anything.
    shape.fill = Some(FillRule::EvenOdd);
    Ok(())
}

/// One doubt stands for all shapes in a row that are cut.
fn doubt_cut_lines(curves: &mut Curves, at: Point) {
    let cause = "a clip boundary cuts through lines, and only what shows is read";
    if curves.notes.doubts.last().is_none_or(|doubt| doubt.cause != cause) {
        curves.notes.add(Notice::doubt(NoticeKind::Clipped, cause, "Release the clip to read them whole.").at(at));
    }
}

/// Splits segments where they meet its own.
struct Splitter {
    segments: Vec<Segment>,
    index: BoundsIndex,
}

impl Splitter {
    fn new(segments: Vec<Segment>) -> Self {
        Self { index: BoundsIndex::new(segments.iter().map(|segment| segment.edge.bounds())), segments }
    }

    /// `cost` is the work that each resulting segment will cause.
    fn split(&self, segments: &[Segment], cost: usize, work: &mut usize) -> Result<Vec<Segment>, Error> {
        let mut split = Vec::new();
        for &Segment { edge, source } in segments {
            let mut stops: Vec<Point> = Vec::new();
            for other in self.index.meeting(edge.bounds().grown(WELD_MM)).map(|other| &self.segments[other].edge) {
                stops.extend(edge.crossings(other).into_iter().flatten());
                if edge.distance_to(other.start) <= WELD_MM {
                    stops.push(other.start);
                }
                *work += 1;
            }
            *work += cost * (1 + stops.len());
            LINE_PAIRS.check(*work)?;
            stops.sort_by(|a, b| edge.fraction_at(*a).total_cmp(&edge.fraction_at(*b)));
            let mut from = edge.start;
            for stop in stops {
                if stop.distance(from) > WELD_MM && stop.distance(edge.end) > WELD_MM {
                    split.push(Segment { edge: edge.between(from, stop), source });
                    from = stop;
                }
            }
            split.push(Segment { edge: edge.between(from, edge.end), source });
        }
        Ok(split)
    }
}
