//! Finds the open strokes that end at a point.

use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::import::curves::Stroke;

/// How many strokes at one point are looked at. A rosette has eight arrows.
pub(super) const MOST_MEETING: usize = 16;

/// Ends meet within the user's gap, but within no less and no more than this. A wide gap must not merge the corners
/// of a small arrowhead.
const SHORTEST_REACH_MM: f64 = 0.01;
const LONGEST_REACH_MM: f64 = 0.1;

/// A line that is no longer than this many reaches has no direction to rely on.
const SHORTEST_LINE_IN_REACHES: f64 = 4.0;

/// One end of an open stroke.
#[derive(Clone, Copy)]
pub(in crate::import::meaning) struct End {
    pub stroke: usize,
    /// Whether the stroke was drawn from here.
    pub is_start: bool,
}

pub(in crate::import::meaning) struct StrokeEnds<'s> {
    pub strokes: &'s [Stroke],
    /// Which of the strokes count.
    pub is_member: fn(&Stroke) -> bool,
    pub all: Vec<End>,
    /// Points that are closer meet.
    pub reach: f64,
    index: BoundsIndex,
}

impl End {
    pub fn point(self, strokes: &[Stroke]) -> Point {
        let [start, end] = strokes[self.stroke].ends();
        if self.is_start { start } else { end }
    }

    /// Where the stroke's other end is.
    pub fn far_point(self, strokes: &[Stroke]) -> Point {
        Self { is_start: !self.is_start, ..self }.point(strokes)
    }

    /// The edge at this end, leading away from it.
    pub fn edge(self, strokes: &[Stroke]) -> Edge {
        let segments = &strokes[self.stroke].segments;
        if self.is_start { segments[0].edge } else { segments[segments.len() - 1].edge.reversed() }
    }
}

impl<'s> StrokeEnds<'s> {
    pub fn new(strokes: &'s [Stroke], is_member: fn(&Stroke) -> bool, gap: f64) -> Self {
        let is_open_member = |&number: &usize| is_member(&strokes[number]) && !strokes[number].is_closed();
        let both_ends = |stroke: usize| [true, false].map(|is_start| End { stroke, is_start });
        let all: Vec<End> = (0..strokes.len()).filter(is_open_member).flat_map(both_ends).collect();
        let index = BoundsIndex::new(all.iter().map(|end| Bounds::of([end.point(strokes)])));
        Self { strokes, is_member, all, reach: gap.clamp(SHORTEST_REACH_MM, LONGEST_REACH_MM), index }
    }

    pub fn within(&self, distance: f64, point: Point) -> impl Iterator<Item = End> + '_ {
        self.index.near(point, distance).map(|entry| self.all[entry])
    }

    pub fn at(&self, point: Point) -> impl Iterator<Item = End> + '_ {
        self.within(self.reach, point).take(MOST_MEETING)
    }

    /// The strokes other than `own` that end at the point.
    pub fn others_at(&self, point: Point, own: usize) -> Vec<usize> {
        self.at(point).map(|end| end.stroke).filter(|&stroke| stroke != own).collect()
    }

    /// Whether no other stroke goes on from this point of `own`.
    pub fn is_free(&self, point: Point, own: usize) -> bool {
        self.others_at(point, own).is_empty()
    }

    /// The stroke, if it is one straight line.
    pub fn line(&self, stroke: usize) -> Option<Edge> {
        let [only] = self.strokes[stroke].segments[..] else { return None };
        (only.edge.is_line() && only.edge.length() > SHORTEST_LINE_IN_REACHES * self.reach).then_some(only.edge)
    }
}
