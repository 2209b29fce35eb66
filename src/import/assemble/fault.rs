//! A fault, and how much of the drawing it spoils.

use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Contour, Edge, Point};
use crate::import::curves::{Role, Segment, Source, WELD_MM};
use crate::import::join::{Figures, Ring};

/// A refusal, the places to mark in the picture, and the contours at fault if it is only some.
pub(super) struct Fault {
    pub error: Error,
    pub at: Vec<Point>,
    pub figures: Vec<Contour>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, at: Vec::new(), figures: Vec::new() }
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
    pub fn quarantine(self, figures: &mut Figures) -> FaultyPart {
        let Self { error, at, figures: contours } = self;
        let as_ring = |contour: &Contour| {
            let segments: Vec<Segment> =
                contour.edges().iter().map(|&edge| Segment { edge, source: Source::default() }).collect();
            Ring::new(&segments, Role::Line)
        };
        let mut spoilt: Vec<Ring> = contours.iter().map(as_ring).collect();
        let mut edges = Vec::new();
        if spoilt.is_empty() {
            edges.extend(figures.loose.drain(..).map(|segment| segment.edge));
            spoilt.append(&mut figures.rings);
        }
        let index = BoundsIndex::new(figures.rings.iter().map(|ring| ring.bounds));
        let mut is_spoilt = vec![false; figures.rings.len()];
        let mut pending: Vec<&Ring> = spoilt.iter().collect();
        while let Some(bad) = pending.pop() {
            for number in index.meeting(bad.bounds.grown(WELD_MM)) {
                let ring = &figures.rings[number];
                if !is_spoilt[number]
                    && (bad.bounds.grown(WELD_MM).encloses(ring.bounds) || ring.covers(bad, 0.0) || ring.meets(bad))
                {
                    is_spoilt[number] = true;
                    pending.push(ring);
                }
            }
        }
        spoilt.extend(figures.take_rings(&is_spoilt));
        let extent = Bounds::around(spoilt.iter().map(|ring| ring.bounds)).grown(WELD_MM);
        let sound = BoundsIndex::new(figures.rings.iter().map(|ring| ring.bounds));
        let is_lost = |segment: &mut Segment| {
            let mut near = sound.near(segment.edge.start, 0.0).take(64);
            extent.encloses(segment.edge.bounds())
                && !near.any(|ring| figures.rings[ring].tree.contains(segment.edge.start))
        };
        edges.extend(figures.loose.extract_if(.., is_lost).map(|segment| segment.edge));
        edges.extend(spoilt.iter().skip(contours.len()).flat_map(Ring::edges));
        FaultyPart { error, at, area: spoilt.iter().map(|ring| ring.area).fold(0.0, f64::max), edges }
    }
}
