//! Leaves out the lines of arrows and the extension lines that they point at. Their closed figures, which are hollow
//! heads and the circles of rosettes, come under suspicion.

use std::collections::BTreeSet;
use std::ops::Range;

use super::dots::{LONGEST_OVERRUN_MM, SQUARE_COSINE};
use super::ends::{MOST_MEETING, StrokeEnds};
use super::shafts::{Arrow, Arrows};
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Circle, Edge, Point};
use crate::import::curves::{Curves, Stroke};
use crate::import::join::{Figures, Ring, RingIndex};
use crate::import::meaning::suspicion::{Convention, Suspicion};
use crate::import::meaning::verdict::Evidence;
use crate::import::meaning::{FibreMark, group};
use crate::import::notes::Omission;

/// A doubt marks a triangle at this share of the way from its tip to its base, which is well inside it.
const INSIDE_HEAD_SHARE: f64 = 0.6;

/// An extension line ends within this many lengths of the head past the arrow's tip.
const EXTENSION_REACH_LENGTHS: f64 = 3.0;

/// How many ends within that reach are looked at.
const MOST_ENDS_NEAR_TIP: usize = 8 * MOST_MEETING;

/// The arrows of a rosette are a whole number of these steps apart, to within the given share of a step.
pub(in crate::import::meaning) const PLY_ANGLE_STEP_DEG: f64 = 15.0;
const PLY_ANGLE_TOLERANCE: f64 = 0.01;

/// Arrows that are nearly parallel or opposite are those of a dimension.
const PLY_ANGLES_DEG: Range<f64> = 10.0..170.0;

/// The radius of a rosette's circle, in lengths of an arrow.
const ROSETTE_RADII: Range<f64> = 0.02..1.5;

/// The drawing is more than this many radii of a rosette across. A round part with its axes drawn in is not.
const LEAST_DRAWING_SIZE_IN_RADII: f64 = 5.0;

const ARROWHEAD: Convention = Convention {
    omission: Omission::Arrow,
    figure: "the triangle",
    taken_for: "an arrowhead",
    remedy: "Put the arrow, or the line on the triangle, on a layer of its own.",
    settings: &[],
};

const DOT: Convention = Convention {
    omission: Omission::Arrow,
    figure: "the small circle",
    taken_for: "the dot of a dimension",
    remedy: "Put dimensions on a layer such as DIMENSIONS.",
    settings: &[],
};

const ROSETTE_CIRCLE: Convention = Convention {
    omission: Omission::Arrow,
    figure: "the circle",
    taken_for: "part of a rosette",
    remedy: "Draw rosettes on a layer such as ROSETTE, clear of any hole.",
    settings: &[],
};

/// A closed figure of an arrow. It is joined apart from the drawing, so that it cannot become part of a contour.
struct ClosedFigure {
    strokes: Vec<usize>,
    convention: &'static Convention,
    evidence: Evidence,
    /// Counts in place of `evidence` where the figure would be a hole. Beside a part, it would be a tiny part.
    evidence_on_part: Evidence,
    at: Point,
    witness_layer: usize,
}

/// The strokes that belong to arrows and rosettes, among those that are read.
pub(in crate::import::meaning) struct Annotation {
    lines: BTreeSet<usize>,
    closed_figures: Vec<ClosedFigure>,
}

impl Annotation {
    /// `None` if there are no such strokes.
    pub fn of(arrows: &Arrows<'_>, marks: &[FibreMark]) -> Option<Self> {
        let ends = &arrows.ends;
        let mut closed_figures = hollow_heads(arrows);
        // The line on a triangle that is likely a hole is a stray, and points at no extension line.
        let likely: Vec<&Arrow> = arrows.all.iter().filter(|arrow| arrow.evidence > Evidence::Weak).collect();
        let mut lines: BTreeSet<usize> =
            likely.iter().flat_map(|arrow| arrow.head.strokes.iter().copied().chain([arrow.shaft])).collect();
        lines.extend(extension_lines(ends, &likely, &lines));

        let mut arms: Vec<Edge> = likely.iter().map(|arrow| Edge::line(arrow.tail, arrow.head.tip)).collect();
        let is_read = |&stroke: &usize| ends.strokes[stroke].omission.is_none();
        for mark in marks.iter().filter(|mark| mark.strokes.iter().any(is_read)) {
            lines.extend(&mark.strokes);
            arms.extend(&mark.arms);
        }
        closed_figures.extend(rosette_circles(ends, &arms));
        (!lines.is_empty() || !closed_figures.is_empty()).then_some(Self { lines, closed_figures })
    }

    /// Joins the strokes without the lines. The closed figures become rings, under suspicion.
    pub fn join_without(self, curves: &mut Curves, gap: f64) -> Result<(Figures, Vec<Suspicion>), Error> {
        let closed: BTreeSet<usize> =
            self.closed_figures.iter().flat_map(|figure| figure.strokes.iter().copied()).collect();
        for &number in self.lines.difference(&closed) {
            if curves.strokes[number].omission.is_none() {
                group::leave_out(&mut curves.strokes[number], Omission::Arrow, &mut curves.notes);
            }
        }
        let is_plain = |(number, stroke): &(usize, &Stroke)| stroke.omission.is_none() && !closed.contains(number);
        let mut figures =
            Figures::of_all(curves.strokes.iter().enumerate().filter(is_plain).map(|(_, stroke)| stroke), gap)?;
        figures.drop_specks();

        let contours = RingIndex::new(&figures.rings);
        let are_on_part: Vec<bool> = self.closed_figures.iter().map(|figure| contours.contains(figure.at)).collect();
        let mut suspicions = Vec::new();
        for (figure, is_on_part) in self.closed_figures.into_iter().zip(are_on_part) {
            let ClosedFigure { strokes, convention, at, witness_layer, .. } = figure;
            let evidence = if is_on_part { figure.evidence_on_part } else { figure.evidence };
            let first_ring = figures.rings.len();
            figures.join(strokes.iter().map(|&number| &curves.strokes[number]))?;
            for ring in first_ring..figures.rings.len() {
                let suspicion = Suspicion::new(convention, evidence, &figures.rings, ring);
                suspicions.push(suspicion.witnessed_on(witness_layer).at(at));
            }
        }
        Ok((figures, suspicions))
    }
}

/// A triangle with lines on several corners is the head of several arrows. The best evidence counts.
fn hollow_heads(arrows: &Arrows<'_>) -> Vec<ClosedFigure> {
    let strokes = arrows.ends.strokes;
    let mut hollow: Vec<&Arrow> = arrows.all.iter().filter(|arrow| arrow.head.is_hollow(strokes)).collect();
    hollow.sort_by_key(|arrow| std::cmp::Reverse(arrow.evidence));
    let mut taken = BTreeSet::new();
    let mut heads = Vec::new();
    for Arrow { head, shaft, evidence, .. } in hollow {
        if head.strokes.iter().any(|stroke| taken.contains(stroke)) {
            continue;
        }
        taken.extend(head.strokes.iter().copied());
        heads.push(ClosedFigure {
            strokes: head.strokes.clone(),
            convention: if head.is_dot { &DOT } else { &ARROWHEAD },
            evidence: *evidence,
            evidence_on_part: if head.is_dot { Evidence::Fair } else { *evidence },
            at: head.tip.lerp(head.base, INSIDE_HEAD_SHARE),
            witness_layer: strokes[*shaft].layer,
        });
    }
    heads
}

/// An edge of the part that an arrow points at goes on into another; an extension line just ends.
fn extension_lines(ends: &StrokeEnds<'_>, arrows: &[&Arrow], arrow_strokes: &BTreeSet<usize>) -> Vec<usize> {
    let mut lines = Vec::new();
    for Arrow { head, .. } in arrows {
        let reach = if head.is_dot { LONGEST_OVERRUN_MM } else { EXTENSION_REACH_LENGTHS * head.length() };
        for end in ends.within(reach, head.tip).take(MOST_ENDS_NEAR_TIP) {
            let Some(line) = ends.line(end.stroke) else { continue };
            let is_square = line.chord().unit().dot(head.backwards()).abs() < SQUARE_COSINE;
            if !is_square || line.distance_to(head.tip) > ends.reach {
                continue;
            }
            let continuations = ends.others_at(end.point(ends.strokes), end.stroke);
            if continuations.iter().all(|stroke| arrow_strokes.contains(stroke)) {
                lines.push(end.stroke);
            }
        }
    }
    lines
}

/// Circles around the common tail of two arms at a ply angle, and of about their length.
fn rosette_circles(ends: &StrokeEnds<'_>, arms: &[Edge]) -> Vec<ClosedFigure> {
    if arms.len() < 2 {
        return Vec::new();
    }
    let tails = BoundsIndex::new(arms.iter().map(|arm| Bounds::of([arm.start])));
    let read_strokes = ends.strokes.iter().filter(|stroke| stroke.omission.is_none());
    let drawing_size = Bounds::around(read_strokes.map(Stroke::bounds)).longer_side();
    let is_rosette_circle = |stroke: &Stroke| {
        if stroke.omission.is_some() || !stroke.is_closed() {
            return false;
        }
        let centre = stroke.bounds().centre();
        let from_centre = tails.near(centre, ends.reach).take(MOST_MEETING);
        let rays: Vec<Point> = from_centre.map(|arm| arms[arm].end - centre).collect();
        if !rays.iter().any(|&one| rays.iter().any(|&other| are_at_ply_angle(one, other))) {
            return false;
        }
        let Some(Circle { radius, .. }) = Ring::new(&stroke.segments, stroke.role).circle() else { return false };
        let suits_an_arrow = rays.iter().any(|ray| ROSETTE_RADII.contains(&(radius / ray.length())));
        suits_an_arrow && LEAST_DRAWING_SIZE_IN_RADII * radius < drawing_size
    };
    let circle = |(number, stroke): (usize, &Stroke)| ClosedFigure {
        strokes: vec![number],
        convention: &ROSETTE_CIRCLE,
        evidence: Evidence::Fair,
        evidence_on_part: Evidence::Fair,
        at: stroke.bounds().centre(),
        witness_layer: stroke.layer,
    };
    ends.strokes.iter().enumerate().filter(|(_, stroke)| is_rosette_circle(stroke)).map(circle).collect()
}

/// Whether `one` is counter-clockwise from `other` by such an angle.
pub(in crate::import::meaning) fn are_at_ply_angle(one: Point, other: Point) -> bool {
    let degrees = one.unrotated(other).angle().to_degrees();
    let steps = degrees / PLY_ANGLE_STEP_DEG;
    PLY_ANGLES_DEG.contains(&degrees) && (steps - steps.round()).abs() < PLY_ANGLE_TOLERANCE
}
