//! Which strokes may join which.

use std::collections::BTreeMap;

use super::figures::Figures;
use super::graph::{Graph, Link};
use super::ring::Ring;
use super::{faces, mend};
use crate::geometry::{Contour, Point};
use crate::import::curves::{Role, Segment, Stroke, WELD_MM};
use crate::import::notes::Omission;
use crate::{Error, NoticeKind};

impl Figures {
    /// Joins the strokes that are not left out, without a word about the others.
    pub fn of(strokes: &[Stroke], gap: f64) -> Result<Self, Error> {
        let mut figures = Self { gap, ..Self::default() };
        figures.join(strokes.iter().filter(|stroke| stroke.omission.is_none()))?;
        Ok(figures)
    }

    /// A closed stroke is a figure of its own, as is each hatch. All other strokes may join each other.
    pub fn join<'s>(&mut self, strokes: impl IntoIterator<Item = &'s Stroke>) -> Result<(), Error> {
        let mut pools: BTreeMap<Option<usize>, Vec<&Stroke>> = BTreeMap::new();
        for stroke in strokes {
            if stroke
                .segments
                .iter()
                .all(|segment| segment.edge.start.distance(stroke.ends()[0]) + segment.edge.length() <= WELD_MM)
            {
                self.notes.omit(Omission::Speck, stroke.layer, 1);
            } else if stroke.is_closed() {
                self.trace(&[stroke])?;
            } else {
                let hatch = if let Role::Hatch(hatch, _) = stroke.role { Some(hatch) } else { None };
                pools.entry(hatch).or_default().push(stroke);
            }
        }
        for mut strokes in pools.into_values() {
            let mut rest = Vec::new();
            if strokes.iter().any(|stroke| stroke.layer != strokes[0].layer) {
                // A fill closes a stroke only if no other does, on whichever layer.
                rest =
                    self.take_rings_by_layer(strokes.extract_if(.., |stroke| stroke.role == Role::Line).collect())?;
            }
            let strokes: Vec<&Stroke> = strokes.into_iter().chain(&rest).collect();
            if !strokes.is_empty() {
                self.trace(&strokes)?;
            }
        }
        Ok(())
    }

    /// A ring that is complete on its own layer is not joined by lines of other layers. Returns the rest.
    fn take_rings_by_layer(&mut self, mut strokes: Vec<&Stroke>) -> Result<Vec<Stroke>, Error> {
        strokes.sort_by_key(|stroke| stroke.layer);
        let mut rest = Vec::new();
        for layer in strokes.chunk_by(|a, b| a.layer == b.layer) {
            let mut graph = Graph::of(layer.iter().flat_map(|stroke| stroke.segments.iter().copied()));
            mend::mend(&mut graph, self.gap, &mut self.notes)?;
            let is_untidy = graph.untidy_nodes(&graph.exits());
            let is_left: Vec<bool> = graph.links.iter().map(|link| is_untidy[link.ends[0]]).collect();
            let left = (0..is_left.len()).filter(|&link| is_left[link]);
            rest.extend(left.map(|link| layer[0].with_segments(vec![graph.segment(2 * link)])));
            graph.remove_links(&is_left);
            for cycle in &faces::trace(graph).cycles {
                self.rings.push(Ring { is_joined: true, ..Ring::new(cycle, Role::Line) });
            }
        }
        Ok(rest)
    }

    fn trace(&mut self, strokes: &[&Stroke]) -> Result<(), Error> {
        let mut graph = Graph::of(strokes.iter().flat_map(|stroke| stroke.segments.iter().copied()));
        mend::mend(&mut graph, self.gap, &mut self.notes)?;
        let exits = graph.exits();
        let mut closed_by_fill: BTreeMap<[usize; 2], &Stroke> = BTreeMap::new();
        for &stroke in strokes.iter().filter(|stroke| matches!(stroke.role, Role::Fill | Role::NonzeroFill(_))) {
            let mut ends = stroke.ends().map(|end| graph.node_at(end));
            ends.sort_unstable();
            let has_area = stroke.segments.len() > 1 || !stroke.segments[0].edge.is_line();
            if has_area
                && ends[0] != ends[1]
                && ends.iter().all(|&end| exits.of(end).len() == 1)
                && closed_by_fill.insert(ends, stroke).is_none()
            {
                graph.links.push(Link { ends, bulge: 0.0, source: stroke.segments[0].source });
                self.notes.remark(NoticeKind::Repaired, "closed a filled path with a straight line, as it is shown");
            }
        }
        let closings: BTreeMap<[u64; 4], &Stroke> =
            closed_by_fill.iter().map(|(ends, &stroke)| (key(ends.map(|end| graph.nodes[end])), stroke)).collect();
        let faces = faces::trace(graph);
        let is_joined = !strokes[0].is_closed() && !matches!(strokes[0].role, Role::Hatch(..));
        for (cycle, &fork) in faces.cycles.iter().zip(&faces.forks) {
            let closing = |segment: &Segment| closings.get(&key([segment.edge.start, segment.edge.end])).copied();
            let drawn_as = if is_joined { cycle.iter().find_map(closing) } else { strokes.first().copied() };
            let mut ring =
                Ring { is_joined, fork, ..Ring::new(cycle, drawn_as.map_or(Role::Line, |stroke| stroke.role)) };
            if let Some(stroke @ Stroke { role: Role::NonzeroFill(_), .. }) = drawn_as {
                let is_counter_clockwise =
                    Contour::new(stroke.segments.iter().map(|segment| segment.edge).collect()).signed_area() > 0.0;
                // The hole of a keyhole contour has no direction of its own to go by.
                ring.role = if is_joined || faces.cycles.len() == 1 { ring.role } else { Role::Fill };
                ring.winding = if is_counter_clockwise { 1 } else { -1 };
            }
            self.rings.push(ring);
        }
        self.loose.extend(faces.loose);
        Ok(())
    }
}

/// Names a pair of points in either order.
fn key(ends: [Point; 2]) -> [u64; 4] {
    let [a, b] = ends.map(|point| [point.x.to_bits(), point.y.to_bits()]);
    let (low, high) = (a.min(b), a.max(b));
    [low[0], low[1], high[0], high[1]]
}
