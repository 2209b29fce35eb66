//! Makes arrows of the heads that a line runs into, and tells those apart whose head may be a hole.

use super::dots;
use super::ends::StrokeEnds;
use super::heads::{self, Head};
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::import::curves::{Curves, Label, Role, Stroke};
use crate::import::meaning::verdict::Evidence;

/// A shaft runs straight back from its head, to within 8°.
const STRAIGHT_BACK_COSINE: f64 = 0.99;

/// A shaft sticks out behind a solid head by more than this many lengths of the head.
const SOLID_SHAFT_LENGTHS: f64 = 0.5;

/// A hollow head needs more, since a triangle with a short line on it may be a hole with a centre line.
const HOLLOW_SHAFT_LENGTHS: f64 = 1.5;

/// A leader bends twice at most.
const MOST_SHAFT_EDGES: usize = 3;

/// A triangle that is no longer is too small for a hole.
const SMALL_HEAD_MM: f64 = 12.0;

/// A triangle that is longer is too large for the head of a dimension or a rosette.
const LARGE_HEAD_MM: f64 = 30.0;

/// A text within this many lengths of the head is an arrow's label.
const TEXT_REACH_LENGTHS: f64 = 2.0;

pub(in crate::import::meaning) struct Arrow {
    pub head: Head,
    /// The stroke.
    pub shaft: usize,
    /// The far end of the shaft.
    pub tail: Point,
    /// That its head is no hole and no part. It is weak for a large hollow head with no partner and no text.
    pub evidence: Evidence,
}

/// The arrows among some of a drawing's strokes.
pub(in crate::import::meaning) struct Arrows<'s> {
    pub ends: StrokeEnds<'s>,
    pub all: Vec<Arrow>,
}

impl<'s> Arrows<'s> {
    pub fn among(curves: &'s Curves, is_member: fn(&Stroke) -> bool, gap: f64) -> Self {
        let ends = StrokeEnds::new(&curves.strokes, is_member, gap);
        let mut all = find(&ends, &curves.labels);
        all.extend(dots::find(&ends));
        Self { all, ends }
    }
}

fn find(ends: &StrokeEnds<'_>, labels: &[Label]) -> Vec<Arrow> {
    let mut arrows: Vec<Arrow> = heads::find(ends).into_iter().filter_map(|head| with_shaft(head, ends)).collect();
    let arrow_points = arrows.iter().flat_map(|arrow| [arrow.tail, arrow.head.base, arrow.head.tip]);
    let arrow_points = BoundsIndex::new(arrow_points.map(|point| Bounds::of([point])));
    let text_points = labels.iter().map(|label| label.at).filter(|at| at.is_finite());
    let texts = BoundsIndex::new(text_points.map(|at| Bounds::of([at])));

    let may_be_contour = |head: &Head| head.is_hollow(ends.strokes) && head.length() > SMALL_HEAD_MM;
    for arrow in arrows.iter_mut().filter(|arrow| may_be_contour(&arrow.head)) {
        let head = &arrow.head;
        let around = Bounds::of([head.tip, arrow.tail]).grown(TEXT_REACH_LENGTHS * head.length());
        let has_text = texts.meeting(around).next().is_some();
        // The first point there is its own tail.
        let has_partner = arrow_points.near(arrow.tail, ends.reach).nth(1).is_some();
        if !has_text && !has_partner {
            arrow.evidence = Evidence::Weak;
        } else if head.length() > LARGE_HEAD_MM {
            arrow.evidence = Evidence::Good;
        }
    }
    arrows
}

/// The head with the line that runs back from its tip or its base.
fn with_shaft(head: Head, ends: &StrokeEnds<'_>) -> Option<Arrow> {
    let head_stroke = &ends.strokes[head.strokes[0]];
    let is_solid = head_stroke.role == Role::Solid;
    let least_behind_head = head.length() * if is_solid { SOLID_SHAFT_LENGTHS } else { HOLLOW_SHAFT_LENGTHS };
    let mut shafts = Vec::new();
    for start in [head.tip, head.base] {
        let within_head = start.distance(head.base);
        for end in ends.at(start).filter(|end| !head.strokes.contains(&end.stroke)) {
            let stroke = &ends.strokes[end.stroke];
            let edge = end.edge(ends.strokes);
            let belongs_to_head = is_solid || stroke.layer == head_stroke.layer;
            let runs_straight_back = edge.tangents()[0].unit().dot(head.backwards()) > STRAIGHT_BACK_COSINE;
            let is_long_enough = edge.length() > within_head + least_behind_head;
            if belongs_to_head && runs_straight_back && is_long_enough && stroke.segments.len() <= MOST_SHAFT_EDGES {
                shafts.push(end);
            }
        }
    }
    // Of a dimension line and the edge that it lies on, the former was drawn with the head.
    let shaft = shafts.into_iter().min_by_key(|end| end.stroke.abs_diff(head.strokes[0]))?;
    Some(Arrow { head, shaft: shaft.stroke, tail: shaft.far_point(ends.strokes), evidence: Evidence::Strong })
}
