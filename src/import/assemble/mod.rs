//! Joins strokes into outlines and holes, the same way for every format.

mod faces;
mod frame;
mod graph;
mod join;
mod mend;
mod open;
mod rings;

use std::collections::BTreeMap;

use super::ImportOptions;
use super::curves::{Curves, Label, Locator, Piece, Role, Stroke, WELD_MM};
use super::notes::{Notes, Omission};
use super::pen::FIT_SHARE;
use crate::geometry::{BoundsIndex, Contour, Edge, Point};
use crate::model::sketch::Sketch;
use crate::{Error, ErrorKind, Preform};
use rings::Ring;

/// A rim thinner than this is probably a stroke that was converted to a path.
const THIN_WALL_MM: f64 = 3.0;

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
    let mut figures = Figures { left_out, notes, gap: options.gap_mm, ..Figures::default() };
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
pub(crate) fn contours(strokes: Vec<Stroke>, gap: f64) -> Result<(Vec<Contour>, Vec<Edge>), Error> {
    let mut figures = Figures { gap, ..Figures::default() };
    figures.join(strokes)?;
    let contours = figures.rings.iter().map(|ring| ring.tree.contour().clone()).collect();
    Ok((contours, figures.loose.iter().map(|piece| piece.edge).collect()))
}

#[derive(Default)]
struct Figures {
    rings: Vec<Ring>,
    loose: Vec<Piece>,
    left_out: Vec<Edge>,
    notes: Notes,
    gap: f64,
    is_divided: bool,
}

impl Figures {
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
        for cell in self.take_rings(&rings::bend_cells(&self.rings, gap)?) {
            self.loose.extend(cell.pieces());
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
        let has_dropped = self.drop_rings(&covered_by_fill(&self.rings, &parents), Some(Omission::Covered));
        let parents = if has_dropped { rings::parents(&self.rings, locator)? } else { parents };
        // A page-sized plate has holes; a page has a part with holes of its own.
        let mut is_backdrop = vec![false; parents.len()];
        for grandparent in parents.iter().filter_map(|&parent| parents[parent?]) {
            is_backdrop[grandparent] = self.rings[grandparent].role == Role::Page;
        }
        let has_dropped = self.drop_rings(&is_backdrop, Some(Omission::Backdrop));
        if self.rings.len() > 1 && self.rings.iter().any(|ring| ring.role == Role::Page) {
            self.notes.remark("the rectangle of the page's size is read as the part, because it has a stroke");
        }
        if has_dropped { rings::parents(&self.rings, locator) } else { Ok(parents) }
    }

    fn take_rings(&mut self, is_taken: &[bool]) -> Vec<Ring> {
        let mut flags = is_taken.iter();
        self.rings.extract_if(.., |_| flags.next() == Some(&true)).collect()
    }

    /// Returns whether any was dropped.
    fn drop_rings(&mut self, is_dropped: &[bool], omission: Option<Omission>) -> bool {
        let dropped = self.take_rings(is_dropped);
        self.left_out.extend(dropped.iter().flat_map(Ring::edges));
        omission.inspect(|&omission| self.notes.omit(omission, dropped.len()));
        !dropped.is_empty()
    }

    fn drop_specks(&mut self) {
        let noise = rings::noise(self.gap);
        // Two copies of a stray line enclose a sliver, and so does a polyline that retraces itself.
        let is_sliver = |ring: &Ring| {
            let longest = ring.edges().iter().map(Edge::chord).max_by(|a, b| a.length().total_cmp(&b.length()));
            let thinnest = if ring.is_joined { noise } else { WELD_MM };
            ring.tree.contour().width_along(longest.unwrap_or_default().unit().left()) <= thinnest
        };
        let is_speck = |ring: &Ring| ring.bounds.longer_side() <= noise || is_sliver(ring);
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
        let (parts, origins): (Vec<Preform>, Vec<Point>) = parts.into_iter().unzip();
        if parts.iter().any(|part| {
            part.area_mm2() < (0.15 * part.outline().signed_area()).min(THIN_WALL_MM * part.outline().length())
        }) {
            self.notes
                .remark("a part is only a thin rim around its hole; if both edges of a line were exported, remove one");
        }
        if self.is_divided && !self.loose.is_empty() {
            self.notes.remark("lines divide a figure into several areas; its outer boundary is taken as the contour");
        }
        self.notes.omit(Omission::Loose, self.loose.len());
        self.left_out.extend(self.loose.iter().map(|piece| piece.edge));
        Assembly { parts, origins, notes: self.notes, sketch: Sketch { left_out: self.left_out, ..Sketch::default() } }
    }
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
