//! Leaves out what is no part, and refuses what is unsound.

use super::fault::Fault;
use super::open;
use super::rings;
use super::rings::ancestors;
use crate::geometry::{BoundsIndex, Edge};
use crate::import::curves::{Label, Locator, Role, WELD_MM};
use crate::import::join::Figures;
use crate::import::join::{Ring, noise};
use crate::import::meaning::{frame, repeats};
use crate::import::notes::Omission;
use crate::{Error, ErrorKind};

impl Figures {
    /// Leaves out what is no part, refuses what is unsound, and returns each ring's parent.
    pub(super) fn sort_out(&mut self, labels: &[Label], locator: Locator) -> Result<Vec<Option<usize>>, Fault> {
        let gap = self.gap;
        self.drop_specks();
        self.drop_frames(labels);
        self.drop_rings(&repeats::decorations(&self.rings, gap)?, Some(Omission::Hatch));
        self.drop_rings(&repeats::duplicates(&self.rings, gap)?, Some(Omission::Duplicate));
        self.drop_loose_duplicates();
        if self.rings.is_empty() && (self.loose.is_empty() || !self.notes.unreadable.is_empty()) {
            return Err(self.no_outline().into());
        }
        for cell in self.take_rings(&repeats::bend_cells(&self.rings, gap)?) {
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

    fn drop_specks(&mut self) {
        let noise = noise(self.gap);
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
