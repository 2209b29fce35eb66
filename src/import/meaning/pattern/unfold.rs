//! Makes the whole of a piece from the half that is drawn beside its mirror line.

use crate::geometry::{Edge, Point};
use crate::import::curves::{Segment, Stroke};

/// Patterns are often rounded to a hundredth of an inch.
const ON_LINE_MM: f64 = 0.4;

/// A piece that reaches further than this share of its width over the line is drawn whole.
const WHOLE_SHARE: f64 = 0.25;

#[derive(PartialEq)]
pub(super) enum Fold {
    Half,
    Whole,
    /// The boundary stops short of the line, or runs a little over it.
    Unclear,
}

pub(super) struct Mirror {
    origin: Point,
    normal: Point,
}

impl Mirror {
    pub fn along(line: Edge) -> Self {
        Self { origin: line.start, normal: line.chord().unit().left() }
    }

    /// Positive on the left of the line.
    fn offset(&self, point: Point) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// How far the edges reach to the left and to the right of the line.
    fn reach(&self, edges: impl Iterator<Item = Edge>) -> [f64; 2] {
        edges.fold([f64::MIN; 2], |[left, right], edge| {
            [left.max(self.offset(edge.extreme(self.normal))), right.max(-self.offset(edge.extreme(-self.normal)))]
        })
    }

    pub fn fold_of(&self, boundary: impl Iterator<Item = Edge>) -> Fold {
        let [left, right] = self.reach(boundary);
        match left.min(right) {
            over if over.abs() <= ON_LINE_MM => Fold::Half,
            over if over > WHOLE_SHARE * (left + right) => Fold::Whole,
            _ => Fold::Unclear,
        }
    }

    /// The stroke and its image, less what lies on the line. One that crosses the line is whole already.
    pub fn unfolded(&self, stroke: Stroke) -> Vec<Stroke> {
        if self.reach(stroke.edges()).iter().all(|&reach| reach > ON_LINE_MM) {
            return vec![stroke];
        }
        let is_on_line =
            |segment: &Segment| self.reach([segment.edge].into_iter()).iter().all(|&reach| reach <= ON_LINE_MM);
        let snapped = |point: Point| {
            if self.offset(point).abs() <= ON_LINE_MM { point - self.normal * self.offset(point) } else { point }
        };
        let image = |point: Point| point - self.normal * (2.0 * self.offset(point));
        let mut strokes = Vec::new();
        for run in stroke.segments.split(is_on_line).filter(|run| !run.is_empty()) {
            let snap = |segment: &Segment| Segment { edge: segment.edge.mapped(snapped), ..*segment };
            let mirror = |segment: &Segment| Segment { edge: segment.edge.mirrored(image), ..*segment };
            let drawn_half: Vec<Segment> = run.iter().map(snap).collect();
            strokes.push(stroke.with_segments(drawn_half.iter().map(mirror).collect()));
            strokes.push(stroke.with_segments(drawn_half));
        }
        strokes
    }
}
