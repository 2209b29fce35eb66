//! Joins strokes into outlines and holes, the same way for every format.

mod faces;
mod frame;
mod graph;
mod mend;
mod open;
mod rings;

use std::collections::BTreeMap;

use super::ImportOptions;
use super::curves::{Curves, Label, Locator, Piece, Role, Stroke, WELD_MM};
use super::notes::{Notes, Omission};
use super::pen::FIT_SHARE;
use crate::geometry::{BoundsIndex, Contour, Edge, Point};
use crate::sketch::Sketch;
use crate::{Error, ErrorKind, Preform};
use graph::{Graph, Link};
use rings::Ring;

pub(super) struct Assembly {
    /// Largest first.
    pub parts: Vec<Preform>,
    pub origins: Vec<Point>,
    pub notes: Notes,
    pub sketch: Sketch,
}

/// A refusal, and the places to mark in the picture.
struct Fault {
    error: Error,
    at: Vec<Point>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, at: Vec::new() }
    }
}

pub(super) fn assemble(curves: Curves, options: &ImportOptions) -> Result<Assembly, Error> {
    let Curves { strokes, labels, left_out, notes, locator, .. } = curves;
    let mut figures = Figures { rings: Vec::new(), loose: Vec::new(), left_out, notes, gap: options.gap_mm };
    let outcome = figures.join(strokes).map_err(Fault::from).and_then(|()| figures.sort_out(&labels, locator));
    match outcome {
        Ok(parents) => Ok(figures.into_parts(&parents, options.tolerance_mm)),
        Err(Fault { mut error, at }) => {
            let read =
                figures.rings.iter().flat_map(Ring::pieces).chain(figures.loose).map(|piece| piece.edge).collect();
            error.sketch = Some(Box::new(Sketch { read, left_out: figures.left_out, faults: at }));
            Err(error)
        }
    }
}

/// The closed contours among `strokes`, and the edges that are in none. Contours may overlap.
pub(super) fn contours(strokes: Vec<Stroke>, gap: f64) -> Result<(Vec<Contour>, Vec<Edge>), Error> {
    let mut figures =
        Figures { rings: Vec::new(), loose: Vec::new(), left_out: Vec::new(), notes: Notes::default(), gap };
    figures.join(strokes)?;
    let contours = figures.rings.iter().map(|ring| ring.tree.contour().clone()).collect();
    Ok((contours, figures.loose.iter().map(|piece| piece.edge).collect()))
}

struct Figures {
    rings: Vec<Ring>,
    loose: Vec<Piece>,
    left_out: Vec<Edge>,
    notes: Notes,
    gap: f64,
}

impl Figures {
    /// A closed stroke is a figure of its own, as is each hatch. All other strokes may join each other.
    fn join(&mut self, strokes: Vec<Stroke>) -> Result<(), Error> {
        let mut pools: BTreeMap<Option<usize>, Vec<Stroke>> = BTreeMap::new();
        for stroke in strokes {
            if stroke
                .pieces
                .iter()
                .all(|piece| piece.edge.start.distance(stroke.ends()[0]) + piece.edge.length() <= WELD_MM)
            {
                self.notes.omit(Omission::Speck, 1);
            } else if stroke.is_closed() {
                self.trace(std::slice::from_ref(&stroke))?;
            } else {
                let hatch = if let Role::Hatch(hatch) = stroke.role { Some(hatch) } else { None };
                pools.entry(hatch).or_default().push(stroke);
            }
        }
        pools.values().try_for_each(|strokes| self.trace(strokes))
    }

    fn trace(&mut self, strokes: &[Stroke]) -> Result<(), Error> {
        let mut graph = Graph::of(strokes.iter().flat_map(|stroke| stroke.pieces.iter().copied()));
        mend::mend(&mut graph, self.gap, &mut self.notes)?;
        let exits = graph.exits();
        let mut closed_by_fill: BTreeMap<[usize; 2], &Stroke> = BTreeMap::new();
        for stroke in strokes.iter().filter(|stroke| matches!(stroke.role, Role::Fill | Role::NonzeroFill(_))) {
            let mut ends = stroke.ends().map(|end| graph.node_at(end));
            ends.sort_unstable();
            let has_area = stroke.pieces.len() > 1 || !stroke.pieces[0].edge.is_line();
            if has_area
                && ends[0] != ends[1]
                && ends.iter().all(|&end| exits.of(end).len() == 1)
                && closed_by_fill.insert(ends, stroke).is_none()
            {
                graph.links.push(Link { ends, bulge: 0.0, source: stroke.pieces[0].source });
                self.notes.remark("closed a filled path with a straight line, as it is shown");
            }
        }
        let closings: BTreeMap<[u64; 4], &Stroke> =
            closed_by_fill.iter().map(|(ends, &stroke)| (key(ends.map(|end| graph.nodes[end])), stroke)).collect();
        let faces = faces::trace(graph);
        let is_joined = !strokes[0].is_closed() && !matches!(strokes[0].role, Role::Hatch(_));
        for cycle in &faces.cycles {
            let closing = |piece: &Piece| closings.get(&key([piece.edge.start, piece.edge.end])).copied();
            let drawn_as = if is_joined { cycle.iter().find_map(closing) } else { strokes.first() };
            let mut ring = Ring { is_joined, ..Ring::new(cycle, drawn_as.map_or(Role::Line, |stroke| stroke.role)) };
            if let Some(stroke @ Stroke { role: Role::NonzeroFill(_), .. }) = drawn_as {
                let is_counter_clockwise =
                    Contour::new(stroke.pieces.iter().map(|piece| piece.edge).collect()).signed_area() > 0.0;
                // The hole of a keyhole contour has no direction of its own to go by.
                ring.role = if is_joined || faces.cycles.len() == 1 { ring.role } else { Role::Fill };
                ring.winding = if is_counter_clockwise { 1 } else { -1 };
            }
            self.rings.push(ring);
        }
        self.loose.extend(faces.loose);
        Ok(())
    }

    /// Leaves out what is no part, refuses what is unsound, and returns each ring's parent.
    fn sort_out(&mut self, labels: &[Label], locator: Locator) -> Result<Vec<Option<usize>>, Fault> {
        let gap = self.gap;
        self.drop_specks();
        self.drop_frames(labels);
        self.drop_rings(&rings::decorations(&self.rings, gap)?, Some(Omission::Hatch));
        self.drop_rings(&rings::duplicates(&self.rings, gap)?, Some(Omission::Duplicate));
        self.drop_loose_duplicates();
        if self.rings.is_empty() && (self.loose.is_empty() || !self.notes.unreadable.is_empty()) {
            return Err(self.no_outline().into());
        }
        open::require_none_open(&self.rings, &self.loose, locator, &mut self.notes)?;
        for ring in &mut self.rings {
            rings::untangle(ring, gap, locator, &mut self.notes)?;
        }
        // Cutting off its loops may leave nothing of a ring.
        self.drop_specks();
        if self.rings.is_empty() {
            return Err(self.no_outline().into());
        }
        let parents = rings::parents(&self.rings, locator)?;
        if self.drop_rings(&covered_by_fill(&self.rings, &parents), Some(Omission::Covered)) {
            return rings::parents(&self.rings, locator);
        }
        Ok(parents)
    }

    /// Returns whether any was dropped.
    fn drop_rings(&mut self, is_dropped: &[bool], omission: Option<Omission>) -> bool {
        let mut flags = is_dropped.iter();
        let dropped: Vec<Ring> = self.rings.extract_if(.., |_| flags.next() == Some(&true)).collect();
        self.left_out.extend(dropped.iter().flat_map(Ring::edges));
        omission.inspect(|&omission| self.notes.omit(omission, dropped.len()));
        !dropped.is_empty()
    }

    fn drop_specks(&mut self) {
        let gap = self.gap;
        // Two copies of a stray line enclose a sliver, and so does a polyline that retraces itself.
        let is_sliver = |ring: &Ring| {
            let longest = ring.edges().iter().map(Edge::chord).max_by(|a, b| a.length().total_cmp(&b.length()));
            let thinnest = if ring.is_joined { gap.clamp(WELD_MM, 0.1) } else { WELD_MM };
            ring.tree.contour().width_along(longest.unwrap_or_default().unit().left()) <= thinnest
        };
        let is_speck = |ring: &Ring| ring.bounds.longer_side() <= gap.clamp(WELD_MM, 0.1) || is_sliver(ring);
        self.drop_rings(&self.rings.iter().map(is_speck).collect::<Vec<bool>>(), Some(Omission::Speck));
    }

    fn drop_frames(&mut self, labels: &[Label]) {
        let frames = frame::find(&self.rings, &self.loose, labels);
        let is_owned = |bounds| frames.iter().any(|frame| frame.owns(bounds));
        if self.drop_rings(&self.rings.iter().map(|ring| is_owned(ring.bounds)).collect::<Vec<bool>>(), None) {
            self.left_out
                .extend(self.loose.extract_if(.., |piece| is_owned(piece.edge.bounds())).map(|piece| piece.edge));
            self.notes.omit(Omission::Frame, 1);
        }
    }

    fn drop_loose_duplicates(&mut self) {
        let (tolerance, before) = (self.gap.max(WELD_MM), self.loose.len());
        let index = BoundsIndex::new(self.rings.iter().map(|ring| ring.bounds));
        let follows_ring = |edge: &Edge| {
            index.near(edge.start, tolerance).take(64).any(|ring| self.rings[ring].tree.follows(edge, tolerance))
        };
        self.loose.retain(|piece| !follows_ring(&piece.edge));
        self.notes.omit(Omission::Duplicate, before - self.loose.len());
    }

    fn no_outline(&self) -> Error {
        if !self.notes.unreadable.is_empty() {
            let cause = format!(
                "the drawing has no outline, only geometry that cannot be read: {}",
                self.notes.unreadable_list()
            );
            let remedy = "Explode it into lines and arcs, or export the face's outline as a 2D drawing.";
            return Error::new(ErrorKind::UnsupportedGeometry, cause, remedy);
        }
        let omitted = self.notes.omission_list().join(", ");
        let cause =
            if omitted.is_empty() { "it is empty".into() } else { format!("all it holds was left out: {omitted}") };
        let remedy = "Draw the outline in solid, visible lines; in a DXF, in model space.";
        Error::new(ErrorKind::NoOutline, format!("the drawing has no outline; {cause}"), remedy)
    }

    /// Rings alternate between outline and hole from the outside in.
    fn into_parts(mut self, parents: &[Option<usize>], tolerance: f64) -> Assembly {
        let mut holes: BTreeMap<usize, Vec<Contour>> = BTreeMap::new();
        for (number, ring) in self.rings.iter().enumerate() {
            match (parents[number], ancestors(parents, number).count() % 2) {
                (Some(outline), 1) => holes.entry(outline).or_default().push(ring.tree.contour().clone()),
                (parent, _) => {
                    parent.inspect(|_| self.notes.remark("an outline inside a hole is listed as a part of its own"));
                    holes.entry(number).or_default();
                }
            }
        }
        let part = |(outline, holes): (usize, Vec<Contour>)| {
            let ring = &self.rings[outline];
            let deviation = if ring.sources.iter().any(|source| source.fitted) { FIT_SHARE * tolerance } else { 0.0 };
            (Preform::new(ring.tree.contour().clone(), holes, tolerance, deviation), ring.bounds.min)
        };
        let mut parts: Vec<(Preform, Point)> = holes.into_iter().map(part).collect();
        // Equal parts are numbered from the left, whatever their order in the file.
        parts.sort_by_key(|(part, origin)| {
            [-part.area_mm2(), origin.x, -origin.y].map(|value| (value * 100.0).round() as i64)
        });
        let (parts, origins) = parts.into_iter().unzip();
        self.notes.omit(Omission::Loose, self.loose.len());
        self.left_out.extend(self.loose.iter().map(|piece| piece.edge));
        Assembly { parts, origins, notes: self.notes, sketch: Sketch { left_out: self.left_out, ..Sketch::default() } }
    }
}

/// Names a pair of points in either order.
fn key(ends: [Point; 2]) -> [u64; 4] {
    let [a, b] = ends.map(|point| [point.x.to_bits(), point.y.to_bits()]);
    let (low, high) = (a.min(b), a.max(b));
    [low[0], low[1], high[0], high[1]]
}

fn ancestors(parents: &[Option<usize>], ring: usize) -> impl Iterator<Item = usize> + '_ {
    std::iter::successors(parents[ring], |&parent| parents[parent])
}

/// Which rings have a nonzero fill on both sides, so that nothing shows where they run.
fn covered_by_fill(rings: &[Ring], parents: &[Option<usize>]) -> Vec<bool> {
    let is_covered = |(number, ring): (usize, &Ring)| {
        let same_shape = ancestors(parents, number).map(|other| &rings[other]).filter(|other| other.role == ring.role);
        matches!(ring.role, Role::NonzeroFill(_)) && {
            let outside: i32 = same_shape.map(|other| other.winding).sum();
            outside != 0 && outside + ring.winding != 0
        }
    };
    rings.iter().enumerate().map(is_covered).collect()
}
