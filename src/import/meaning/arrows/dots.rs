//! Finds the dots that some draughtsmen put on both ends of a dimension line in place of arrowheads.
//!
//! A dot looks like a small hole, so it needs more proof than other heads: it lies where an extension line crosses
//! just short of its end, and the line from it leads to another such dot.

use super::ends::StrokeEnds;
use super::heads::Head;
use super::shafts::Arrow;
use crate::geometry::{Circle, Edge, Point};
use crate::import::curves::Stroke;
use crate::import::join::Ring;
use crate::import::meaning::verdict::Evidence;

const LARGEST_DOT_MM: f64 = 5.0;

/// An extension line runs up to this far past the dimension line.
pub(super) const LONGEST_OVERRUN_MM: f64 = 5.0;

/// It is at least this many times as long on the side of the part. A hole's centre line is the same on both.
const LEAST_LENGTH_IN_OVERRUNS: f64 = 2.0;

/// An extension line is square to its dimension line, to within 6°.
pub(super) const SQUARE_COSINE: f64 = 0.1;

/// How many ends near a dot are looked at.
const MOST_ENDS: usize = 64;

/// Each dot is compared with every other.
const MOST_DOTS: usize = 2000;

pub(super) fn find(ends: &StrokeEnds<'_>) -> Vec<Arrow> {
    let members = ends.strokes.iter().enumerate().filter(|(_, stroke)| (ends.is_member)(stroke));
    let dots = members.filter_map(|(number, stroke)| Some((number, as_dot(stroke)?)));
    let arrows: Vec<Arrow> =
        dots.filter_map(|(number, dot)| with_dimension_line(number, dot, ends)).take(MOST_DOTS).collect();
    // The dimension's number may interrupt the line between two dots.
    let faces = |dot: &Head, other: &Head| {
        let to_other = other.tip - dot.tip;
        let is_ahead = to_other.dot(dot.backwards()) > 0.0 && to_other.cross(dot.backwards()).abs() <= ends.reach;
        is_ahead && other.backwards().dot(dot.backwards()) < 0.0
    };
    let has_partner: Vec<bool> =
        arrows.iter().map(|dot| arrows.iter().any(|other| faces(&dot.head, &other.head))).collect();
    arrows.into_iter().zip(has_partner).filter_map(|(arrow, has_partner)| has_partner.then_some(arrow)).collect()
}

/// The line may begin in the dot's centre, on its rim, or a little further out.
fn with_dimension_line(number: usize, Circle { centre, radius }: Circle, ends: &StrokeEnds<'_>) -> Option<Arrow> {
    let near = ends.within(LARGEST_DOT_MM, centre).take(MOST_ENDS).filter(|end| ends.line(end.stroke).is_some());
    let leads_away = |(_, line): &(usize, Edge)| {
        let backwards = line.chord().unit();
        let from_centre = line.start - centre;
        from_centre.cross(backwards).abs() <= ends.reach
            && from_centre.dot(backwards) >= -ends.reach
            && has_extension_line(centre, backwards, ends)
    };
    let lines = near.map(|end| (end.stroke, end.edge(ends.strokes))).filter(leads_away);
    let (shaft, line) = lines.max_by(|(_, a), (_, b)| a.length().total_cmp(&b.length()))?;
    let head = Head { tip: centre, base: centre + line.chord().unit() * radius, strokes: vec![number], is_dot: true };
    Some(Arrow { head, shaft, tail: line.end, evidence: Evidence::Strong })
}

fn as_dot(stroke: &Stroke) -> Option<Circle> {
    if !stroke.is_closed() || stroke.bounds().longer_side() > LARGEST_DOT_MM {
        return None;
    }
    Ring::new(&stroke.segments, stroke.role).circle()
}

fn has_extension_line(centre: Point, along_dimension: Point, ends: &StrokeEnds<'_>) -> bool {
    let is_extension_line = |line: Edge| {
        let is_square = line.chord().unit().dot(along_dimension).abs() < SQUARE_COSINE;
        let is_lopsided = line.end.distance(centre) > LEAST_LENGTH_IN_OVERRUNS * line.start.distance(centre);
        is_square && is_lopsided && line.distance_to(centre) <= ends.reach
    };
    let near = ends.within(LONGEST_OVERRUN_MM, centre).take(MOST_ENDS);
    let mut lines = near.filter(|end| ends.line(end.stroke).is_some()).map(|end| end.edge(ends.strokes));
    // One that ends in the very centre is the next side of a figure from hole to hole.
    lines.any(|line| line.start.distance(centre) > ends.reach && is_extension_line(line))
}
