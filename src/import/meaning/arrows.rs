//! Exploded dimensions, leaders and rosettes, known by their arrowheads. A line that carries one is
//! annotation, and so is a line that the arrow points at and that ends just past it.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_1_SQRT_2;

use super::group;
use crate::Notice;
use crate::NoticeKind;
use crate::geometry::{Bounds, BoundsIndex, Circle, Edge, Point};
use crate::import::curves::{Curves, Label, Role, Stroke};
use crate::import::join::Ring;
use crate::import::notes::Omission;

/// The cosines of the widest and the narrowest angle at an arrow's tip: 65° and 5°.
const TIP_COSINES: std::ops::Range<f64> = 0.42..0.9962;

const LONGEST_TICK_MM: f64 = 15.0;

/// How many strokes at one point are looked at.
const MOST_MEETING: usize = 16;

struct Head {
    tip: Point,
    /// The middle of its back.
    base: Point,
    strokes: Vec<usize>,
}

impl Head {
    fn new(tip: Point, barbs: [Point; 2], strokes: Vec<usize>) -> Option<Self> {
        let [a, b] = barbs.map(|barb| barb - tip);
        let is_even = (a.length() - b.length()).abs() <= 0.03 * a.length();
        (is_even && TIP_COSINES.contains(&a.unit().dot(b.unit()))).then(|| Self {
            tip,
            base: barbs[0].lerp(barbs[1], 0.5),
            strokes,
        })
    }

    fn length(&self) -> f64 {
        self.tip.distance(self.base)
    }
}

struct Arrow {
    head: Head,
    shaft: usize,
    tail: Point,
}

/// Returns whether anything was left out.
pub(super) fn leave_out(curves: &mut Curves, gap: f64) -> bool {
    let finder = Finder::new(&curves.strokes, gap.clamp(0.01, 0.1));
    let arrows: Vec<Arrow> = finder.heads().into_iter().filter_map(|head| finder.arrow(head)).collect();
    let (arrows, unsure) = finder.part_unsure(arrows, &curves.labels);
    for Arrow { head, .. } in unsure {
        let at = head.tip.lerp(head.base, 0.6);
        let cause =
            format!("the triangle at {} is read as a contour, but may be an arrowhead", curves.locator.point(at));
        let remedy = "Put the arrow, or the line on the triangle, on a layer of its own.";
        curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(at));
    }
    if arrows.is_empty() {
        return false;
    }
    let mut marks: BTreeSet<usize> =
        arrows.iter().flat_map(|arrow| arrow.head.strokes.iter().copied().chain([arrow.shaft])).collect();
    let extensions = finder.extension_lines(&arrows, &marks);
    let dials = finder.dials(&arrows);
    marks.extend(extensions.into_iter().chain(dials.iter().copied()));

    for dial in dials {
        let centre = curves.strokes[dial].bounds().centre();
        let cause = format!("left out the circle around {} as part of a rosette", curves.locator.point(centre));
        let remedy = "Draw rosettes on a layer of their own, and if it is a hole, delete the arrows.";
        curves.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre));
    }
    for number in marks {
        if curves.strokes[number].omission.is_none() {
            group::leave_out(&mut curves.strokes[number], Omission::Arrow, &mut curves.notes);
        }
    }
    true
}

struct Finder<'s> {
    strokes: &'s [Stroke],
    /// Both ends of each open stroke that is read: the stroke, and which end.
    ends: Vec<(usize, usize)>,
    index: BoundsIndex,
    reach: f64,
}

impl<'s> Finder<'s> {
    fn new(strokes: &'s [Stroke], reach: f64) -> Self {
        let open =
            (0..strokes.len()).filter(|&number| strokes[number].omission.is_none() && !strokes[number].is_closed());
        let ends: Vec<(usize, usize)> = open.flat_map(|number| [(number, 0), (number, 1)]).collect();
        let index = BoundsIndex::new(ends.iter().map(|&(number, end)| Bounds::of([strokes[number].ends()[end]])));
        Self { strokes, ends, index, reach }
    }

    fn ending_at(&self, point: Point) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.index.near(point, self.reach).take(MOST_MEETING).map(|entry| self.ends[entry])
    }

    fn others_at(&self, point: Point, own: usize) -> Vec<usize> {
        self.ending_at(point).map(|(number, _)| number).filter(|&number| number != own).collect()
    }

    /// The stroke, if it is one straight line.
    fn line(&self, number: usize) -> Option<Edge> {
        match self.strokes[number].segments[..] {
            [only] if only.edge.is_line() && only.edge.length() > 4.0 * self.reach => Some(only.edge),
            _ => None,
        }
    }

    fn heads(&self) -> Vec<Head> {
        let mut heads = Vec::new();
        for (number, stroke) in self.strokes.iter().enumerate() {
            if stroke.omission.is_none() || stroke.role == Role::Solid {
                self.heads_of_one_stroke(number, &mut heads);
            }
        }
        for &(number, end) in &self.ends {
            self.heads_of_ticks(number, end, &mut heads);
            self.heads_of_loose_lines(number, end, &mut heads);
        }
        heads
    }

    /// A triangle, or a V with free ends.
    fn heads_of_one_stroke(&self, number: usize, heads: &mut Vec<Head>) {
        let stroke = &self.strokes[number];
        if stroke.segments.len() > 4 {
            return;
        }
        let edges: Vec<Edge> = stroke.edges().filter(|edge| edge.length() > self.reach).collect();
        if !edges.iter().all(Edge::is_line) {
            return;
        }
        let is_free = |point: Point| self.others_at(point, number).is_empty();
        match edges[..] {
            [a, b, c] if stroke.is_closed() => {
                for [side, back] in [[a, b], [b, c], [c, a]] {
                    heads.extend(Head::new(side.start, [back.start, back.end], vec![number]));
                }
            }
            [a, b] if is_free(a.start) && is_free(b.end) => {
                heads.extend(Head::new(a.end, [a.start, b.end], vec![number]))
            }
            _ => {}
        }
    }

    /// Two barbs from one tip, which end freely or in a third line between them.
    fn heads_of_loose_lines(&self, first: usize, end: usize, heads: &mut Vec<Head>) {
        if self.line(first).is_none() {
            return;
        }
        let ends = self.strokes[first].ends();
        for (second, near_end) in
            self.ending_at(ends[end]).filter(|&(second, _)| second > first && self.line(second).is_some())
        {
            let barbs = [ends[1 - end], self.strokes[second].ends()[1 - near_end]];
            let Some(mut head) = Head::new(ends[end], barbs, vec![first, second]) else { continue };
            match (&self.others_at(barbs[0], first)[..], &self.others_at(barbs[1], second)[..]) {
                ([], []) => heads.push(head),
                (&[back], &[same]) if back == same && self.line(back).is_some() => {
                    head.strokes.push(back);
                    heads.push(head);
                }
                _ => {}
            }
        }
    }

    /// The short slash that architects put across both ends of a dimension line.
    fn heads_of_ticks(&self, number: usize, end: usize, heads: &mut Vec<Head>) {
        let Some(tick) = self.line(number).filter(|tick| end == 0 && tick.length() < LONGEST_TICK_MM) else { return };
        let tip = tick.midpoint();
        for (shaft, near_end) in self.ending_at(tip) {
            let Some(line) = self.line(shaft).filter(|line| line.length() > 2.0 * tick.length()) else { continue };
            let along = line.chord().unit().negated_if(near_end == 1);
            let is_slanted = (along.dot(tick.chord().unit()).abs() - FRAC_1_SQRT_2).abs() < 0.02;
            if is_slanted && [tick.start, tick.end].iter().all(|&end| self.others_at(end, number).is_empty()) {
                heads.push(Head { tip, base: tip + along * (0.7 * tick.length()), strokes: vec![number] });
            }
        }
    }

    /// The head with the line that runs back from its tip or its base.
    fn arrow(&self, head: Head) -> Option<Arrow> {
        let backwards = (head.base - head.tip).unit();
        let is_solid = self.strokes[head.strokes[0]].role == Role::Solid;
        let mut shafts = Vec::new();
        for (start, covered) in [(head.tip, head.length()), (head.base, 0.0)] {
            for (number, end) in self.ending_at(start).filter(|(number, _)| !head.strokes.contains(number)) {
                let stroke = &self.strokes[number];
                let first = if end == 0 {
                    stroke.segments[0].edge
                } else {
                    stroke.segments[stroke.segments.len() - 1].edge.reversed()
                };
                // A hollow triangle with a short line on it may be a hole, or the part, with a centre line.
                let shortest = covered + if is_solid { 0.5 } else { 1.5 } * head.length();
                let is_its_own = is_solid || stroke.layer == self.strokes[head.strokes[0]].layer;
                if is_its_own
                    && first.tangents()[0].unit().dot(backwards) > 0.99
                    && first.length() > shortest
                    && stroke.segments.len() <= 3
                {
                    shafts.push((number, stroke.ends()[1 - end]));
                }
            }
        }
        // Of a dimension line and the edge that it lies on, the former was drawn with the head.
        let (shaft, tail) = shafts.into_iter().min_by_key(|(number, _)| number.abs_diff(head.strokes[0]))?;
        Some(Arrow { head, shaft, tail })
    }

    /// DisjointSets apart those whose head could be a hole: large and hollow, on an arrow with no partner and no text.
    fn part_unsure(&self, arrows: Vec<Arrow>, labels: &[Label]) -> (Vec<Arrow>, Vec<Arrow>) {
        const SMALL_HEAD_MM: f64 = 12.0;
        let others = arrows
            .iter()
            .map(|arrow| arrow.tail)
            .chain(arrows.iter().map(|arrow| arrow.head.base))
            .chain(arrows.iter().map(|arrow| arrow.head.tip));
        let partners = BoundsIndex::new(others.map(|point| Bounds::of([point])));
        let texts =
            BoundsIndex::new(labels.iter().filter(|label| label.at.is_finite()).map(|label| Bounds::of([label.at])));
        arrows.into_iter().partition(|Arrow { head, tail, .. }| {
            let first = &self.strokes[head.strokes[0]];
            let is_hollow = first.role != Role::Solid && (first.is_closed() || head.strokes.len() == 3);
            let has_text = texts.meeting(Bounds::of([head.tip, *tail]).grown(2.0 * head.length())).next().is_some();
            !is_hollow
                || head.length() <= SMALL_HEAD_MM
                || has_text
                || partners.near(*tail, self.reach).nth(1).is_some()
        })
    }

    /// An edge of the part that an arrow points at goes on into another; an extension line just ends.
    fn extension_lines(&self, arrows: &[Arrow], marks: &BTreeSet<usize>) -> Vec<usize> {
        let mut lines = Vec::new();
        for Arrow { head, .. } in arrows {
            let axis = (head.base - head.tip).unit();
            for entry in self.index.near(head.tip, 3.0 * head.length()).take(8 * MOST_MEETING) {
                let (number, end) = self.ends[entry];
                let Some(line) = self.line(number) else { continue };
                let is_across = line.distance_to(head.tip) <= self.reach && line.chord().unit().dot(axis).abs() < 0.1;
                if is_across
                    && self.others_at([line.start, line.end][end], number).iter().all(|other| marks.contains(other))
                {
                    lines.push(number);
                }
            }
        }
        lines
    }

    /// Circles around the common tail of two arrows at a multiple of 15°, and of about their length.
    fn dials(&self, arrows: &[Arrow]) -> Vec<usize> {
        let tails = BoundsIndex::new(arrows.iter().map(|arrow| Bounds::of([arrow.tail])));
        // A round part with its axes drawn in is as large as the drawing.
        let read = self.strokes.iter().filter(|stroke| stroke.omission.is_none());
        let (extent, mut dials) = (Bounds::around(read.map(Stroke::bounds)).longer_side(), Vec::new());
        for (number, stroke) in
            self.strokes.iter().enumerate().filter(|(_, stroke)| stroke.omission.is_none() && stroke.is_closed())
        {
            let centre = stroke.bounds().centre();
            let rays: Vec<Point> = tails
                .near(centre, self.reach)
                .take(MOST_MEETING)
                .map(|arrow| arrows[arrow].head.tip - centre)
                .collect();
            let is_ply_angle = |degrees: f64| {
                (10.0..170.0).contains(&degrees) && (degrees / 15.0 - (degrees / 15.0).round()).abs() < 0.01
            };
            let has_ply_angle =
                rays.iter().any(|a| rays.iter().any(|b| is_ply_angle(a.unrotated(*b).angle().to_degrees())));
            if has_ply_angle
                && let Some(Circle { radius, .. }) = Ring::new(&stroke.segments, stroke.role).circle()
                && rays.iter().any(|ray| (0.1..1.5).contains(&(radius / ray.length())))
                && 5.0 * radius < extent
            {
                dials.push(number);
            }
        }
        dials
    }
}
