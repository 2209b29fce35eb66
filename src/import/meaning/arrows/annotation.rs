//! Leaves out arrows, the extension lines that they point at, and the circles of rosettes.

use std::collections::BTreeSet;
use std::ops::Range;

use super::ends::{MOST_MEETING, StrokeEnds};
use super::shafts::{self, Arrow, Arrows};
use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::{Curves, Locator, Stroke};
use crate::import::join::Ring;
use crate::import::meaning::group;
use crate::import::notes::Omission;
use crate::{Notice, NoticeKind};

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

/// Returns whether anything was left out.
pub(in crate::import::meaning) fn leave_out(curves: &mut Curves, gap: f64) -> bool {
    let ends = StrokeEnds::new(&curves.strokes, gap);
    let Arrows { certain: arrows, uncertain } = shafts::find(&ends, &curves.labels);
    for arrow in uncertain {
        curves.notes.add(doubt_about_triangle(&arrow, curves.locator));
    }
    if arrows.is_empty() {
        return false;
    }
    let mut annotation = BTreeSet::new();
    for arrow in &arrows {
        annotation.extend(&arrow.head.strokes);
        annotation.insert(arrow.shaft);
    }
    annotation.extend(extension_lines(&ends, &arrows, &annotation));
    for circle in rosette_circles(&ends, &arrows) {
        curves.notes.add(doubt_about_rosette(&curves.strokes[circle], curves.locator));
        annotation.insert(circle);
    }
    for number in annotation {
        if curves.strokes[number].omission.is_none() {
            group::leave_out(&mut curves.strokes[number], Omission::Arrow, &mut curves.notes);
        }
    }
    true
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

fn doubt_about_triangle(arrow: &Arrow, locator: Locator) -> Notice {
    let at = arrow.head.tip.lerp(arrow.head.base, INSIDE_HEAD_SHARE);
    let cause = format!("the triangle at {} is read as a contour, but may be an arrowhead", locator.point(at));
    let remedy = "Put the arrow, or the line on the triangle, on a layer of its own.";
    Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(at)
}

fn doubt_about_rosette(circle: &Stroke, locator: Locator) -> Notice {
    let centre = circle.bounds().centre();
    let cause = format!("left out the circle around {} as part of a rosette", locator.point(centre));
    let remedy = "Draw rosettes on a layer of their own, and if it is a hole, delete the arrows.";
    Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre)
}
