//! The long straight stretch of a stroke that is a line, or an arrow drawn without lifting the pen.

use crate::geometry::{Edge, Point};
use crate::import::curves::Stroke;

/// An arrow with a closed head on each end has about this many edges.
const MOST_EDGES: usize = 16;

/// Two edges are in line if the cosine between them is above this, which is 1°.
const IN_LINE_COSINE: f64 = 0.99985;

/// A head lies within this share of the shaft's length from its end.
pub(super) const HEAD_REACH_SHARE: f64 = 0.35;

/// A barb runs at 5° to 65° to its shaft.
const BARB_COSINES: std::ops::Range<f64> = 0.42..0.9962;

pub(super) struct Shaft {
    /// It leads to a head, if there is one.
    pub line: Edge,
    /// A single barb is no head, since the digit 1 has one too. One on each end makes two.
    pub heads: usize,
}

/// `None` unless the stroke is open, and all else of it lies near the ends of that stretch.
pub(super) fn of(stroke: &Stroke) -> Option<Shaft> {
    if stroke.is_closed() {
        return None;
    }
    let [start, end] = stroke.ends();
    let (line, barbs) = if stroke.is_straight() {
        (Edge::line(start, end), [0, 0])
    } else if stroke.segments.len() <= MOST_EDGES {
        let line = longest_stretch(stroke)?;
        (line, barbs(stroke, line)?)
    } else {
        return None;
    };
    let has_barbs_on_both = barbs.iter().all(|&count| count > 0);
    let [at_start, at_end] = [0, 1].map(|end| stroke.has_marker[end] || barbs[end] > 1 || has_barbs_on_both);
    let line = if at_start && !at_end { line.reversed() } else { line };
    Some(Shaft { line, heads: usize::from(at_start) + usize::from(at_end) })
}

fn longest_stretch(stroke: &Stroke) -> Option<Edge> {
    let mut stretches: Vec<Edge> = Vec::new();
    for edge in stroke.edges().filter(Edge::is_line) {
        match stretches.last_mut() {
            Some(last) if last.end == edge.start && last.chord().unit().dot(edge.chord().unit()) > IN_LINE_COSINE => {
                last.end = edge.end
            }
            _ => stretches.push(edge),
        }
    }
    stretches.into_iter().max_by(|a, b| a.length().total_cmp(&b.length()))
}

/// How many barbs there are at the line's start and at its end. `None` if the stroke goes elsewhere too.
fn barbs(stroke: &Stroke, line: Edge) -> Option<[usize; 2]> {
    let reach = HEAD_REACH_SHARE * line.length();
    let cosine = |edge: &Edge| edge.chord().unit().dot(line.chord().unit()).abs();
    let mut by_end: [Vec<Edge>; 2] = Default::default();
    for edge in stroke.edges().filter(|edge| cosine(edge) <= IN_LINE_COSINE) {
        let is_near = |end: &Point| edge.start.distance(*end) <= reach && edge.end.distance(*end) <= reach;
        by_end[[line.start, line.end].iter().position(is_near)?].push(edge);
    }
    // The landing of a leader slants too, but is a single edge that leads away from the line.
    let turns_back = |edge: &Edge| edge.midpoint().distance(line.midpoint()) < line.length() / 2.0;
    Some(by_end.map(|edges| {
        let is_barb = |edge: &&Edge| BARB_COSINES.contains(&cosine(edge)) && (edges.len() > 1 || turns_back(edge));
        edges.iter().filter(is_barb).count()
    }))
}
