//! Cuts strokes down to what a clip path, or the boundary of a clipped block, lets show.

use super::curves::{Curves, Role, Segment, Source, Stroke, WELD_MM};
use super::join::Figures;
use super::limits::LINE_PAIRS;
use super::notes::Omission;
use crate::Notice;
use crate::geometry::{BoundsIndex, Contour, Edge, EdgeTree, Point};
use crate::{Error, NoticeKind};

/// Exporters clip to a page that is rounded to whole points. A curve that runs over by no more stays whole.
const OVERRUN_MM: f64 = 0.4;

/// What one shape fills.
pub(super) struct Area {
    /// Each with +1 or −1, by its direction.
    contours: Vec<(EdgeTree, i32)>,
    segments: Vec<Segment>,
    is_nonzero: bool,
}

impl Area {
    pub fn new(strokes: &[Stroke], is_nonzero: bool) -> Self {
        let (mut contours, mut segments) = (Vec::new(), Vec::new());
        for stroke in strokes {
            let (first, [start, end]) = (segments.len(), stroke.ends());
            segments.extend(&stroke.segments);
            // Even the least gap would let a ray slip through.
            if start != end {
                segments.push(Segment {
                    edge: Edge::line(end, start),
                    source: Source { fitted: false, ..stroke.segments[0].source },
                });
            }
            let contour = Contour::new(segments[first..].iter().map(|segment: &Segment| segment.edge).collect());
            let winding = if contour.signed_area() > 0.0 { 1 } else { -1 };
            contours.push((EdgeTree::new(contour), winding));
        }
        Self { contours, segments, is_nonzero }
    }

    fn contains(&self, point: Point) -> bool {
        let winding: i32 = self.contours.iter().filter(|(tree, _)| tree.contains(point)).map(|(_, sign)| sign).sum();
        if self.is_nonzero { winding != 0 } else { winding % 2 != 0 }
    }

    fn borders(&self, point: Point, reach: f64) -> bool {
        self.contours.iter().any(|(tree, _)| tree.passes_near(point, reach))
    }
}

/// The union of some areas.
pub(super) struct Clip {
    areas: Vec<Area>,
    boundary: Cutter,
}

impl Clip {
    pub fn new(areas: Vec<Area>) -> Self {
        let boundary = Cutter::new(areas.iter().flat_map(|area| area.segments.iter().copied()).collect());
        Self { areas, boundary }
    }

    fn shows(&self, point: Point, reach: f64) -> bool {
        self.areas.iter().any(|area| area.contains(point) || area.borders(point, reach))
    }

    /// Clips the strokes from `first` on, which are one shape. `fill` is whether its rule is nonzero,
    /// if it is filled. `work` counts towards a limit.
    pub fn apply(
        &self,
        curves: &mut Curves,
        first: usize,
        fill: &mut Option<bool>,
        work: &mut usize,
    ) -> Result<(), Error> {
        let Some(model) = curves.strokes.get(first).map(|stroke| stroke.with_segments(Vec::new())) else {
            return Ok(());
        };
        let shape = curves.strokes.split_off(first);
        let cost = self.areas.iter().map(|area| area.contours.len()).sum::<usize>();
        let mut halves = Vec::new();
        for stroke in &shape {
            halves.push(self.boundary.split(&stroke.segments, cost, work)?);
        }
        let mut rim = Vec::new();
        if let Some(is_nonzero) = *fill {
            rim = self.rim_within(&Area::new(&shape, is_nonzero), cost, work)?;
        }
        let is_near =
            |segment: &Segment| [0.0, 0.5, 1.0].iter().all(|&t| self.shows(segment.edge.point_at(t), OVERRUN_MM));
        let is_deep = |segment: &Segment| {
            !shape.iter().flat_map(Stroke::edges).any(|edge| edge.distance_to(segment.edge.midpoint()) <= OVERRUN_MM)
        };
        if halves.iter().flatten().all(is_near) && !rim.iter().take(256).any(is_deep) {
            curves.strokes.extend(shape);
            return Ok(());
        }

        let is_shown = |segment: &Segment| self.shows(segment.edge.midpoint(), WELD_MM);
        let mut cut_at = None;
        for (stroke, segments) in shape.into_iter().zip(halves) {
            if segments.iter().all(is_shown) {
                curves.strokes.push(stroke);
                continue;
            }
            for run in segments.chunk_by(|a, b| is_shown(a) == is_shown(b)) {
                if is_shown(&run[0]) {
                    cut_at = Some(run[0].edge.start);
                    curves.strokes.push(Stroke { role: Role::Line, ..model.with_segments(run.into()) });
                } else {
                    curves.clipped.extend(run.iter().map(|segment| segment.edge));
                    curves.notes.omit(Omission::Clipped, model.layer, 1);
                }
            }
        }
        for run in rim.chunk_by(|a, b| a.edge.end.distance(b.edge.start) <= WELD_MM) {
            curves.strokes.push(Stroke { role: Role::Line, ..model.with_segments(run.into()) });
        }
        if fill.is_some() && !rim.is_empty() {
            // A further clip needs closed contours. Their directions no longer mean anything.
            let runs = curves.strokes.split_off(first);
            let mut figures = Figures::default();
            figures.join(&runs)?;
            let closed = figures.rings.iter().map(|ring| ring.segments().collect());
            let contours = closed.chain(figures.loose.iter().map(|&segment| vec![segment]));
            curves
                .strokes
                .extend(contours.map(|segments| Stroke { role: Role::Line, ..model.with_segments(segments) }));
            *fill = Some(false);
            curves.notes.remark(NoticeKind::Clipped, "a clip path gives a filled shape its edge, as it is shown");
        } else if let Some(cut_at) = cut_at
            && model.omission.is_none()
        {
            let cause = "a clip boundary cuts through lines, and only what shows is read";
            if curves.notes.doubts.last().is_none_or(|doubt| doubt.cause != cause) {
                curves
                    .notes
                    .add(Notice::doubt(NoticeKind::Clipped, cause, "Release the clip to read them whole.").at(cut_at));
            }
        }
        Ok(())
    }

    /// The stretches of this clip's edge that run through `filled`.
    fn rim_within(&self, filled: &Area, cost: usize, work: &mut usize) -> Result<Vec<Segment>, Error> {
        let cost = cost + filled.contours.len();
        let mut rim = Cutter::new(filled.segments.clone()).split(&self.boundary.segments, cost, work)?;
        if self.areas.len() > 1 {
            rim = self.boundary.split(&rim, cost, work)?;
        }
        rim.retain(|segment| {
            let (middle, aside) = (segment.edge.midpoint(), segment.edge.chord().unit().left() * (10.0 * WELD_MM));
            let is_inside = |point: Point| self.areas.iter().any(|area| area.contains(point));
            filled.contains(middle)
                && !filled.borders(middle, WELD_MM)
                && is_inside(middle + aside) != is_inside(middle - aside)
        });
        Ok(rim)
    }
}

/// Splits segments where they cross its own.
struct Cutter {
    segments: Vec<Segment>,
    index: BoundsIndex,
}

impl Cutter {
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
                stops.extend([other.start].into_iter().filter(|&corner| edge.distance_to(corner) <= WELD_MM));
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
