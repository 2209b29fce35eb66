//! Which strokes may join which.

use std::collections::BTreeMap;

use super::faces::{self, TracedContour};
use super::figures::Figures;
use super::graph::{Dart, Graph, Link};
use super::mend::mend;
use super::ring::{Ring, noise};
use crate::geometry::{Contour, Point};
use crate::import::curves::{Role, Segment, Stroke, WELD_MM};
use crate::import::notes::Omission;
use crate::{Error, NoticeKind};

impl Figures {
    /// Joins the strokes that are not left out, without a word about the others.
    pub fn of(strokes: &[Stroke], gap: f64) -> Result<Self, Error> {
        Self::of_all(strokes.iter().filter(|stroke| stroke.omission.is_none()), gap)
    }

    /// Joins these strokes, whether they are left out or not.
    pub fn of_all<'s>(strokes: impl IntoIterator<Item = &'s Stroke>, gap: f64) -> Result<Self, Error> {
        let mut figures = Self { gap, ..Self::default() };
        figures.join(strokes)?;
        Ok(figures)
    }

    /// A closed stroke is a figure of its own, as is each hatch. All other strokes may join each other.
    pub fn join<'s>(&mut self, strokes: impl IntoIterator<Item = &'s Stroke>) -> Result<(), Error> {
        let mut open_by_hatch: BTreeMap<Option<usize>, Vec<&Stroke>> = BTreeMap::new();
        for stroke in strokes {
            if is_speck(stroke) {
                self.notes.omit(Omission::Speck, stroke.layer, 1);
            } else if is_pinhole(stroke, self.gap) {
                self.notes.omit(Omission::Pinhole, stroke.layer, 1);
            } else if stroke.is_closed() {
                self.trace(&[stroke])?;
            } else {
                open_by_hatch.entry(stroke.role.hatch_number()).or_default().push(stroke);
            }
        }
        for mut strokes in open_by_hatch.into_values() {
            let mut unfinished = Vec::new();
            if strokes.iter().any(|stroke| stroke.layer != strokes[0].layer) {
                // Filled strokes wait, since a fill closes one only if no other stroke does, on whichever layer.
                let lines = strokes.extract_if(.., |stroke| stroke.role == Role::Line).collect();
                unfinished = self.take_rings_by_layer(lines)?;
            }
            let strokes: Vec<&Stroke> = strokes.into_iter().chain(&unfinished).collect();
            if !strokes.is_empty() {
                self.trace(&strokes)?;
            }
        }
        Ok(())
    }

    /// A ring that is complete on its own layer is not joined by lines of other layers. Returns the rest.
    fn take_rings_by_layer(&mut self, mut strokes: Vec<&Stroke>) -> Result<Vec<Stroke>, Error> {
        strokes.sort_by_key(|stroke| stroke.layer);
        let mut unfinished = Vec::new();
        for of_one_layer in strokes.chunk_by(|a, b| a.layer == b.layer) {
            let mut graph = self.mended_graph(of_one_layer)?;
            let is_untidy = graph.untidy_nodes(&graph.exits());
            let is_unfinished: Vec<bool> = graph.links.iter().map(|link| is_untidy[link.ends[0]]).collect();
            for link in (0..graph.links.len()).filter(|&link| is_unfinished[link]) {
                unfinished.push(of_one_layer[0].with_segments(vec![graph.segment(Dart::forwards(link))]));
            }
            graph.remove_links(&is_unfinished);
            for contour in faces::trace(graph).contours {
                self.rings.push(Ring { is_joined: true, ..Ring::new(&contour.segments, Role::Line) });
            }
        }
        Ok(unfinished)
    }

    fn mended_graph(&mut self, strokes: &[&Stroke]) -> Result<Graph, Error> {
        let mut graph = Graph::of(strokes.iter().flat_map(|stroke| stroke.segments.iter().copied()));
        mend(&mut graph, self.gap, &mut self.notes)?;
        Ok(graph)
    }

    /// Adds the figures of strokes that may all join each other. There is at least one.
    fn trace(&mut self, strokes: &[&Stroke]) -> Result<(), Error> {
        let mut graph = self.mended_graph(strokes)?;
        let closed_by_fill = self.close_filled_strokes(&mut graph, strokes);
        let traced = faces::trace(graph);
        let is_joined = !strokes[0].is_closed() && strokes[0].role.hatch_number().is_none();
        let is_only_contour = traced.contours.len() == 1;
        for TracedContour { segments, divided_at } in traced.contours {
            let stroke_closed_by =
                |segment: &Segment| closed_by_fill.get(&Chord::between(segment.edge.start, segment.edge.end)).copied();
            let drawn_as = if is_joined { segments.iter().find_map(stroke_closed_by) } else { Some(strokes[0]) };
            let role = drawn_as.map_or(Role::Line, |stroke| stroke.role);
            let mut ring = Ring { is_joined, divided_at, ..Ring::new(&segments, role) };
            if let Some(stroke @ Stroke { role: Role::NonzeroFill { .. }, .. }) = drawn_as {
                let is_counter_clockwise = Contour::new(stroke.edges().collect()).signed_area() > 0.0;
                ring.winding = if is_counter_clockwise { 1 } else { -1 };
                // The hole of a keyhole contour has no direction of its own to go by.
                if !is_joined && !is_only_contour {
                    ring.role = Role::Fill;
                }
            }
            self.rings.push(ring);
        }
        self.loose.extend(traced.loose);
        Ok(())
    }

    /// Closes each filled stroke whose ends are still free with a straight line. Returns the strokes by those lines.
    fn close_filled_strokes<'s>(&mut self, graph: &mut Graph, strokes: &[&'s Stroke]) -> BTreeMap<Chord, &'s Stroke> {
        let exits = graph.exits();
        let mut closed = BTreeMap::new();
        for &stroke in strokes.iter().filter(|stroke| matches!(stroke.role, Role::Fill | Role::NonzeroFill { .. })) {
            let mut ends = stroke.ends().map(|end| graph.node_at(end));
            ends.sort_unstable();
            let has_area = stroke.segments.len() > 1 || !stroke.segments[0].edge.is_line();
            if !has_area || ends[0] == ends[1] || ends.iter().any(|&end| exits.of(end).len() != 1) {
                continue;
            }
            let chord = Chord::between(graph.nodes[ends[0]], graph.nodes[ends[1]]);
            let is_copy = closed.insert(chord, stroke).is_some();
            if !is_copy {
                graph.links.push(Link { ends, bulge: 0.0, source: stroke.segments[0].source });
                self.notes.remark(NoticeKind::Repaired, "closed a filled path with a straight line, as it is shown");
            }
        }
        closed
    }
}

/// Whether the whole stroke lies in one point.
fn is_speck(stroke: &Stroke) -> bool {
    let [start, _] = stroke.ends();
    stroke.edges().all(|edge| edge.start.distance(start) + edge.length() <= WELD_MM)
}

/// Whether it is a circle so small that closing gaps would close it.
fn is_pinhole(stroke: &Stroke, gap: f64) -> bool {
    stroke.is_closed() && stroke.edges().all(|edge| !edge.is_line()) && stroke.bounds().longer_side() <= noise(gap)
}

/// The line between two points, in either order, as the key of a map.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Chord([[u64; 2]; 2]);

impl Chord {
    fn between(one: Point, other: Point) -> Self {
        let mut ends = [one, other].map(|point| [point.x.to_bits(), point.y.to_bits()]);
        ends.sort_unstable();
        Self(ends)
    }
}
