//! A fault, and how much of the drawing it spoils.

use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Contour, Edge, Point};
use crate::import::curves::{Role, Segment, Source, WELD_MM};
use crate::import::join::{Figures, Ring, RingIndex};

pub(super) struct Fault {
    pub error: Error,
    /// The places to mark in the picture.
    pub at: Vec<Point>,
    /// The contours at fault. With none, the whole drawing is.
    pub contours: Vec<Contour>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, at: Vec::new(), contours: Vec::new() }
    }
}

/// A part that cannot be read.
pub(in crate::import) struct FaultyPart {
    pub error: Error,
    pub at: Vec<Point>,
    /// Within its outermost contour, which gives it its number among the parts.
    pub area: f64,
    pub edges: Vec<Edge>,
}

impl Fault {
    /// Takes out of `figures` all that the fault may spoil: whatever touches, surrounds or lies within
    /// its contours, and so on from those. A part that stays has thus lost none of its holes.
    pub fn take_spoilt(self, figures: &mut Figures) -> FaultyPart {
        let at_fault: Vec<Ring> = self.contours.iter().map(as_ring).collect();
        let is_spoilt =
            if at_fault.is_empty() { vec![true; figures.rings.len()] } else { spoilt_by(&at_fault, &figures.rings) };
        let spoilt = figures.take_rings(&is_spoilt);
        let all_rings = || at_fault.iter().chain(&spoilt);
        let loose = if at_fault.is_empty() {
            std::mem::take(&mut figures.loose)
        } else {
            take_loose_within(figures, Bounds::around(all_rings().map(|ring| ring.bounds)).grown(WELD_MM))
        };
        let mut edges: Vec<Edge> = loose.into_iter().map(|segment| segment.edge).collect();
        edges.extend(spoilt.iter().flat_map(Ring::edges));
        let area = all_rings().map(|ring| ring.area).fold(0.0, f64::max);
        FaultyPart { error: self.error, at: self.at, area, edges }
    }
}

fn as_ring(contour: &Contour) -> Ring {
    let segments: Vec<Segment> =
        contour.edges().iter().map(|&edge| Segment { edge, source: Source::default() }).collect();
    Ring::new(&segments, Role::Line)
}

/// A flag for each of `rings`.
fn spoilt_by(at_fault: &[Ring], rings: &[Ring]) -> Vec<bool> {
    let index = BoundsIndex::new(rings.iter().map(|ring| ring.bounds));
    let mut is_spoilt = vec![false; rings.len()];
    let mut spreading: Vec<&Ring> = at_fault.iter().collect();
    while let Some(spoilt) = spreading.pop() {
        let reach = spoilt.bounds.grown(WELD_MM);
        for number in index.meeting(reach) {
            let ring = &rings[number];
            if !is_spoilt[number] && (reach.encloses(ring.bounds) || ring.covers(spoilt, 0.0) || ring.meets(spoilt)) {
                is_spoilt[number] = true;
                spreading.push(ring);
            }
        }
    }
    is_spoilt
}

/// Leaves those that lie in a sound ring.
fn take_loose_within(figures: &mut Figures, extent: Bounds) -> Vec<Segment> {
    let sound = RingIndex::new(&figures.rings);
    let is_spoilt = |edge: &Edge| extent.encloses(edge.bounds()) && !sound.contains(edge.start);
    figures.loose.extract_if(.., |segment| is_spoilt(&segment.edge)).collect()
}
