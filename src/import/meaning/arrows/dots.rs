//! Finds the dots that some draughtsmen put on both ends of a dimension line in place of arrowheads.
//!
//! A dot looks like a small hole, so it needs more proof than other heads: it lies where an extension line crosses
//! just short of its end, and the line from it leads to another such dot.

use std::collections::BTreeMap;

use super::ends::StrokeEnds;
use super::heads::Head;
use crate::geometry::{Circle, Edge, Point};
use crate::import::curves::Stroke;
use crate::import::join::Ring;

const LARGEST_DOT_MM: f64 = 5.0;

/// An extension line runs up to this far past the dimension line.
pub(super) const LONGEST_OVERRUN_MM: f64 = 5.0;

/// It is at least this many times as long on the side of the part. A hole's centre line is the same on both.
const LEAST_LENGTH_IN_OVERRUNS: f64 = 2.0;

/// An extension line is square to its dimension line, to within 6°.
pub(super) const SQUARE_COSINE: f64 = 0.1;

/// How many ends near a dot are looked at.
const MOST_ENDS: usize = 64;

pub(super) fn find(ends: &StrokeEnds<'_>) -> Vec<Head> {
    let mut by_dimension_line: BTreeMap<usize, Vec<Head>> = BTreeMap::new();
    for (number, stroke) in ends.strokes.iter().enumerate().filter(|(_, stroke)| (ends.is_member)(stroke)) {
        let Some(Circle { centre, radius }) = as_dot(stroke) else { continue };
        // The line ends in the dot's centre, or on its rim.
        for end in ends.within(radius + ends.reach, centre).take(MOST_ENDS) {
            let Some(line) = ends.line(end.stroke).map(|_| end.edge(ends.strokes)) else { continue };
            let backwards = line.chord().unit();
            let base = centre + backwards * radius;
            let leads_away = [centre, base].iter().any(|start| start.distance(line.start) <= ends.reach);
            if leads_away && has_extension_line(centre, backwards, ends) {
                let head = Head { tip: centre, base, strokes: vec![number], is_dot: true };
                by_dimension_line.entry(end.stroke).or_default().push(head);
            }
        }
    }
    let has_both_ends = |heads: &Vec<Head>| heads.iter().any(|head| head.backwards().dot(heads[0].backwards()) < 0.0);
    by_dimension_line.into_values().filter(has_both_ends).flatten().collect()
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
