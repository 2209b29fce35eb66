//! Finds what has the shape of an arrowhead: a triangle, a V, or an architect's tick.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use super::ends::{End, StrokeEnds};
use crate::geometry::{Edge, Point};
use crate::import::curves::{Role, Stroke};

/// The cosines of the widest and the narrowest angle at an arrow's tip: 65° and 5°.
const TIP_COSINES: Range<f64> = 0.42..0.9962;

/// The two barbs are equally long to within this share, which allows for rounded coordinates.
const BARB_MISMATCH: f64 = 0.03;

/// A triangle may have a fourth edge of no length, which closes it.
const MOST_EDGES: usize = 4;

/// A longer slash is a line of the part.
const LONGEST_TICK_MM: f64 = 15.0;

/// A dimension line is more than this many times as long as its tick.
const SHORTEST_LINE_IN_TICKS: f64 = 2.0;

/// The cosine of a tick's slant is within this of that of 45°, which is about 1.6°.
const TICK_SLANT_TOLERANCE: f64 = 0.02;

/// A tick covers about this share of its own length along the line. That stands for the length of a head.
const TICK_HEAD_SHARE: f64 = 0.7;

pub(in crate::import::meaning) struct Head {
    pub tip: Point,
    /// The middle of its back.
    pub base: Point,
    /// There is at least one.
    pub strokes: Vec<usize>,
    pub is_dot: bool,
}

impl Head {
    /// `None` unless the barbs, given by their far ends, are equally long and meet at an arrow's angle.
    fn with_barbs(tip: Point, barbs: [Point; 2], strokes: Vec<usize>) -> Option<Self> {
        let [left, right] = barbs.map(|barb| barb - tip);
        let is_even = (left.length() - right.length()).abs() <= BARB_MISMATCH * left.length();
        let is_pointed = TIP_COSINES.contains(&left.unit().dot(right.unit()));
        (is_even && is_pointed).then(|| Self { tip, base: barbs[0].lerp(barbs[1], 0.5), strokes, is_dot: false })
    }

    /// Whether its strokes enclose an area, which would otherwise be a hole or a part.
    pub fn is_hollow(&self, strokes: &[Stroke]) -> bool {
        let first = &strokes[self.strokes[0]];
        (first.is_closed() || self.strokes.len() == 3) && first.role != Role::Solid
    }

    pub fn length(&self) -> f64 {
        self.tip.distance(self.base)
    }

    /// The unit vector from the tip to the base.
    pub fn backwards(&self) -> Point {
        (self.base - self.tip).unit()
    }
}

pub(super) fn find(ends: &StrokeEnds<'_>) -> Vec<Head> {
    let mut heads = Vec::new();
    for (number, stroke) in ends.strokes.iter().enumerate() {
        if (ends.is_member)(stroke) || stroke.role == Role::Solid {
            heads.extend(of_one_stroke(ends, number));
        }
    }
    for &end in &ends.all {
        if end.is_start {
            heads.extend(of_tick(ends, end.stroke));
        }
        heads.extend(of_separate_lines(ends, end));
    }
    heads
}

/// A triangle, of which any corner may be the tip, or a V with free ends.
fn of_one_stroke(ends: &StrokeEnds<'_>, number: usize) -> Vec<Head> {
    let stroke = &ends.strokes[number];
    if stroke.segments.len() > MOST_EDGES {
        return Vec::new();
    }
    let edges: Vec<Edge> = stroke.edges().filter(|edge| edge.length() > ends.reach).collect();
    if !edges.iter().all(Edge::is_line) {
        return Vec::new();
    }
    match edges[..] {
        [first, second, third] if stroke.is_closed() => {
            let head = |[side, back]: [Edge; 2]| Head::with_barbs(side.start, [back.start, back.end], vec![number]);
            [[first, second], [second, third], [third, first]].into_iter().filter_map(head).collect()
        }
        [to_tip, from_tip] if ends.is_free(to_tip.start, number) && ends.is_free(from_tip.end, number) => {
            Head::with_barbs(to_tip.end, [to_tip.start, from_tip.end], vec![number]).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Two lines from one tip, which end freely or in a third line between them.
fn of_separate_lines(ends: &StrokeEnds<'_>, first: End) -> Vec<Head> {
    let mut heads = Vec::new();
    if ends.line(first.stroke).is_none() {
        return heads;
    }
    let tip = first.point(ends.strokes);
    for second in ends.at(tip).filter(|second| second.stroke > first.stroke && ends.line(second.stroke).is_some()) {
        let barbs = [first, second].map(|end| end.far_point(ends.strokes));
        let Some(mut head) = Head::with_barbs(tip, barbs, vec![first.stroke, second.stroke]) else { continue };
        let after_first = ends.others_at(barbs[0], first.stroke);
        let after_second = ends.others_at(barbs[1], second.stroke);
        match after_first[..] {
            _ if after_first != after_second => {}
            [] => heads.push(head),
            [back] if ends.line(back).is_some() => {
                head.strokes.push(back);
                heads.push(head);
            }
            _ => {}
        }
    }
    heads
}

/// The short slash that architects put across both ends of a dimension line. It is a head for each line that ends
/// in its middle.
fn of_tick(ends: &StrokeEnds<'_>, number: usize) -> Vec<Head> {
    let mut heads = Vec::new();
    let Some(tick) = ends.line(number).filter(|tick| tick.length() < LONGEST_TICK_MM) else { return heads };
    let tip = tick.midpoint();
    for end in ends.at(tip) {
        let is_long = |line: &Edge| line.length() > SHORTEST_LINE_IN_TICKS * tick.length();
        let Some(line) = ends.line(end.stroke).filter(is_long) else { continue };
        let backwards = line.chord().unit().negated_if(!end.is_start);
        let is_slanted = (backwards.dot(tick.chord().unit()).abs() - FRAC_1_SQRT_2).abs() < TICK_SLANT_TOLERANCE;
        if is_slanted && ends.is_free(tick.start, number) && ends.is_free(tick.end, number) {
            heads.push(Head {
                tip,
                base: tip + backwards * (TICK_HEAD_SHARE * tick.length()),
                strokes: vec![number],
                is_dot: false,
            });
        }
    }
    heads
}
