//! What a rule reports. No rule takes a closed figure away itself.

use super::verdict::Evidence;
use crate::geometry::Point;
use crate::import::join::Ring;
use crate::import::notes::Omission;

/// Something that designers draw besides the part, and the words for a doubt about it.
pub(super) struct Convention {
    pub omission: Omission,
    /// Such as `the rectangle`.
    pub figure: &'static str,
    /// Such as `a drawing frame`.
    pub taken_for: &'static str,
    /// One sentence, which helps whichever way the figure was meant. It ends with what `settings` would do.
    pub remedy: &'static str,
    /// The keys of the settings that would settle it too.
    pub settings: &'static [&'static str],
}

/// A rule's case against a closed figure.
pub(super) struct Suspicion {
    pub convention: &'static Convention,
    pub evidence: Evidence,
    /// The figure, among the rings.
    pub ring: usize,
    /// The layer of what the evidence rests on, such as the text in a box or the holes on a pitch circle.
    pub witness_layer: usize,
    /// Where a doubt points.
    pub at: Point,
    /// The rings and the loose segments that are left out with it, as the title block is with a frame.
    pub companion_rings: Vec<usize>,
    pub companion_segments: Vec<usize>,
    pub if_read: IfRead,
}

/// What becomes of the witnesses if the figure is a contour after all.
pub(super) enum IfRead {
    KeepAll,
    /// These rings on its edge are reliefs, and make one opening with it.
    MergeWith(Vec<usize>),
    /// This ring in it is its pilot hole, which is cut away with it.
    DropPilot(usize),
}

impl Suspicion {
    /// Against a figure that is its own witness.
    pub fn new(convention: &'static Convention, evidence: Evidence, rings: &[Ring], ring: usize) -> Self {
        Self {
            convention,
            evidence,
            ring,
            witness_layer: rings[ring].layer(),
            at: rings[ring].bounds.centre(),
            companion_rings: Vec::new(),
            companion_segments: Vec::new(),
            if_read: IfRead::KeepAll,
        }
    }

    pub fn witnessed_on(self, witness_layer: usize) -> Self {
        Self { witness_layer, ..self }
    }

    pub fn at(self, at: Point) -> Self {
        Self { at, ..self }
    }
}
