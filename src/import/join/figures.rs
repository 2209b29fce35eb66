//! The strokes of one drawing or pattern piece, joined.

use super::ring::{Ring, largest_corner_loop, noise};
use super::ring_index::MOST_RINGS_AT_A_POINT;
use crate::geometry::{Bounds, BoundsIndex, Edge};
use crate::import::curves::{Segment, WELD_MM};
use crate::import::notes::{Notes, Omission};

#[derive(Default)]
pub(in crate::import) struct Figures {
    pub rings: Vec<Ring>,
    /// What is in no ring.
    pub loose: Vec<Segment>,
    pub left_out: Vec<Edge>,
    pub notes: Notes,
    /// The widest gap that is closed.
    pub gap: f64,
}

impl Figures {
    /// Those of each ring, and then of each loose segment.
    pub fn all_bounds(&self) -> impl Iterator<Item = Bounds> + '_ {
        self.rings.iter().map(|ring| ring.bounds).chain(self.loose.iter().map(|segment| segment.edge.bounds()))
    }

    /// `is_taken` has a flag for each ring.
    pub fn take_rings(&mut self, is_taken: &[bool]) -> Vec<Ring> {
        let mut flags = is_taken.iter();
        self.rings.extract_if(.., |_| flags.next() == Some(&true)).collect()
    }

    /// Returns whether any was dropped.
    pub fn drop_rings(&mut self, is_dropped: &[bool], omission: Omission) -> bool {
        let dropped = self.take_rings(is_dropped);
        for ring in &dropped {
            self.left_out.extend(ring.edges());
            self.notes.omit(omission, ring.layer(), 1);
        }
        !dropped.is_empty()
    }

    pub fn drop_loose(&mut self, omission: Omission, mut is_dropped: impl FnMut(&Segment) -> bool) {
        for segment in self.loose.extract_if(.., |segment| is_dropped(segment)) {
            self.left_out.push(segment.edge);
            self.notes.omit(omission, segment.source.layer as usize, 1);
        }
    }

    pub fn drop_specks(&mut self) {
        let noise = noise(self.gap);
        // Two copies of a stray line enclose a sliver, and so does a polyline that retraces itself.
        let is_sliver = |ring: &Ring| {
            let longest = ring.edges().iter().map(Edge::chord).max_by(|a, b| a.length().total_cmp(&b.length()));
            let thinnest = if ring.is_joined { noise } else { WELD_MM };
            let across = longest.unwrap_or_default().unit().left();
            ring.tree.contour().width_along(across) <= thinnest
        };
        let is_speck = |ring: &Ring| ring.bounds.longer_side() <= noise || is_sliver(ring);
        let is_dropped: Vec<bool> = self.rings.iter().map(is_speck).collect();
        self.drop_rings(&is_dropped, Omission::Speck);
        self.drop_corner_loops();
    }

    /// A loop that comes back to the very point where it left a contour was traced as a ring of its own.
    fn drop_corner_loops(&mut self) {
        let largest = largest_corner_loop(self.gap);
        let (tiny, contours): (Vec<&Ring>, Vec<&Ring>) =
            self.rings.iter().partition(|ring| ring.bounds.longer_side() <= largest);
        if tiny.is_empty() {
            return;
        }
        let index = BoundsIndex::new(contours.iter().map(|ring| ring.bounds));
        let is_corner_loop = |ring: &Ring| {
            let mut near = index.meeting(ring.bounds.grown(WELD_MM)).take(MOST_RINGS_AT_A_POINT);
            ring.bounds.longer_side() <= largest && near.any(|contour| ring.meets(contours[contour]))
        };
        let is_dropped: Vec<bool> = self.rings.iter().map(is_corner_loop).collect();
        self.drop_rings(&is_dropped, Omission::Speck);
    }
}
