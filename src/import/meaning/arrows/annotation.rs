//! Leaves out the lines of arrows and the extension lines that they point at. Their closed figures, which are hollow
//! heads and the circles of rosettes, come under suspicion.

use std::collections::BTreeSet;
use std::ops::Range;

use super::ends::{MOST_MEETING, StrokeEnds};
use super::shafts::{self, Arrow};
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::{Curves, Stroke};
use crate::import::join::{Figures, Ring};
use crate::import::meaning::group;
use crate::import::meaning::suspicion::{Convention, Suspicion};
use crate::import::meaning::verdict::Evidence;
use crate::import::notes::Omission;

/// A doubt marks a triangle at this share of the way from its tip to its base, which is well inside it.
const INSIDE_HEAD_SHARE: f64 = 0.6;

/// An extension line ends within this many lengths of the head past the arrow's tip.
const EXTENSION_REACH_LENGTHS: f64 = 3.0;

/// How many ends within that reach are looked at.
const MOST_ENDS_NEAR_TIP: usize = 8 * MOST_MEETING;

/// An extension line is square to its arrow, to within 6°.
const SQUARE_COSINE: f64 = 0.1;

/// The arrows of a rosette are a whole number of these steps apart, to within the given share of a step.
const PLY_ANGLE_STEP_DEG: f64 = 15.0;
const PLY_ANGLE_TOLERANCE: f64 = 0.01;

/// Arrows that are nearly parallel or opposite are those of a dimension.
const PLY_ANGLES_DEG: Range<f64> = 10.0..170.0;

/// The radius of a rosette's circle, in lengths of an arrow.
const ROSETTE_RADII: Range<f64> = 0.1..1.5;

/// The drawing is more than this many radii of a rosette across. A round part with its axes drawn in is not.
const LEAST_DRAWING_SIZE_IN_RADII: f64 = 5.0;

const ARROWHEAD: Convention = Convention {
    omission: Omission::Arrow,
    figure: "the triangle",
    taken_for: "an arrowhead",
    remedy: "Put the arrow, or the line on the triangle, on a layer of its own.",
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
pub(in crate::import::meaning) struct ClosedFigure {
    strokes: Vec<Stroke>,
    convention: &'static Convention,
    evidence: Evidence,
    witness_layer: usize,
    at: Point,
}

/// Leaves out the open lines, and takes the closed figures out of `curves`. `None` if there is no arrow.
pub(in crate::import::meaning) fn take_out(curves: &mut Curves, gap: f64) -> Option<Vec<ClosedFigure>> {
    let strokes = &curves.strokes;
    let ends = StrokeEnds::new(strokes, gap);
    let arrows = shafts::find(&ends, &curves.labels);
    if arrows.is_empty() {
        return None;
    }
    let mut taken = BTreeSet::new();
    let mut closed_figures = Vec::new();
    for Arrow { head, shaft, evidence, .. } in arrows.iter().filter(|arrow| arrow.head.is_hollow_triangle(strokes)) {
        if taken.contains(&head.strokes[0]) {
            continue;
        }
        taken.extend(&head.strokes);
        closed_figures.push(ClosedFigure {
            strokes: head.strokes.iter().map(|&stroke| strokes[stroke].clone()).collect(),
            convention: &ARROWHEAD,
            evidence: *evidence,
            witness_layer: strokes[*shaft].layer,
            at: head.tip.lerp(head.base, INSIDE_HEAD_SHARE),
        });
    }
    // The line on a triangle that is likely a hole is a stray, and points at no extension line.
    let arrows: Vec<Arrow> = arrows.into_iter().filter(|arrow| arrow.evidence > Evidence::Weak).collect();
    for circle in rosette_circles(&ends, &arrows) {
        taken.insert(circle);
        let stroke = &strokes[circle];
        closed_figures.push(ClosedFigure {
            strokes: vec![stroke.clone()],
            convention: &ROSETTE_CIRCLE,
            evidence: Evidence::Fair,
            witness_layer: stroke.layer,
            at: stroke.bounds().centre(),
        });
    }
    let mut lines: BTreeSet<usize> =
        arrows.iter().flat_map(|arrow| arrow.head.strokes.iter().copied().chain([arrow.shaft])).collect();
    lines.extend(extension_lines(&ends, &arrows, &lines));
    for &number in lines.difference(&taken) {
        if curves.strokes[number].omission.is_none() {
            group::leave_out(&mut curves.strokes[number], Omission::Arrow, &mut curves.notes);
        }
    }
    let mut numbers = 0..;
    curves.strokes.retain(|_| numbers.next().is_some_and(|number| !taken.contains(&number)));
    Some(closed_figures)
}

/// Makes a ring of each closed figure, under suspicion.
pub(in crate::import::meaning) fn add_suspects(
    closed_figures: Vec<ClosedFigure>,
    figures: &mut Figures,
) -> Result<Vec<Suspicion>, Error> {
    let mut suspicions = Vec::new();
    for ClosedFigure { strokes, convention, evidence, witness_layer, at } in closed_figures {
        let first_ring = figures.rings.len();
        figures.join(&strokes)?;
        for ring in first_ring..figures.rings.len() {
            suspicions
                .push(Suspicion::new(convention, evidence, &figures.rings, ring).witnessed_on(witness_layer).at(at));
        }
    }
    Ok(suspicions)
}

/// An edge of the part that an arrow points at goes on into another; an extension line just ends.
fn extension_lines(ends: &StrokeEnds<'_>, arrows: &[Arrow], arrow_strokes: &BTreeSet<usize>) -> Vec<usize> {
    let mut lines = Vec::new();
    for Arrow { head, .. } in arrows {
        for end in ends.within(EXTENSION_REACH_LENGTHS * head.length(), head.tip).take(MOST_ENDS_NEAR_TIP) {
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

/// Circles around the common tail of two arrows at a ply angle, and of about their length.
fn rosette_circles(ends: &StrokeEnds<'_>, arrows: &[Arrow]) -> Vec<usize> {
    let tails = BoundsIndex::new(arrows.iter().map(|arrow| Bounds::of([arrow.tail])));
    let read_strokes = ends.strokes.iter().filter(|stroke| stroke.omission.is_none());
    let drawing_size = Bounds::around(read_strokes.map(Stroke::bounds)).longer_side();
    let is_rosette_circle = |stroke: &Stroke| {
        if stroke.omission.is_some() || !stroke.is_closed() {
            return false;
        }
        let centre = stroke.bounds().centre();
        let from_centre = tails.near(centre, ends.reach).take(MOST_MEETING);
        let rays: Vec<Point> = from_centre.map(|arrow| arrows[arrow].head.tip - centre).collect();
        if !rays.iter().any(|&one| rays.iter().any(|&other| are_at_ply_angle(one, other))) {
            return false;
        }
        let Some(Circle { radius, .. }) = Ring::new(&stroke.segments, stroke.role).circle() else { return false };
        let suits_an_arrow = rays.iter().any(|ray| ROSETTE_RADII.contains(&(radius / ray.length())));
        suits_an_arrow && LEAST_DRAWING_SIZE_IN_RADII * radius < drawing_size
    };
    (0..ends.strokes.len()).filter(|&number| is_rosette_circle(&ends.strokes[number])).collect()
}

fn are_at_ply_angle(one: Point, other: Point) -> bool {
    let degrees = one.unrotated(other).angle().to_degrees();
    let steps = degrees / PLY_ANGLE_STEP_DEG;
    PLY_ANGLES_DEG.contains(&degrees) && (steps - steps.round()).abs() < PLY_ANGLE_TOLERANCE
}
