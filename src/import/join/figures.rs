//! The drawing while it is being assembled.

use super::ring::Ring;
use crate::geometry::Edge;
use crate::import::curves::Piece;
use crate::import::notes::{Notes, Omission};

#[derive(Default)]
pub(in crate::import) struct Figures {
    pub rings: Vec<Ring>,
    pub loose: Vec<Piece>,
    pub left_out: Vec<Edge>,
    pub notes: Notes,
    pub gap: f64,
    pub is_divided: bool,
}

impl Figures {
    pub fn take_rings(&mut self, is_taken: &[bool]) -> Vec<Ring> {
        let mut flags = is_taken.iter();
        self.rings.extract_if(.., |_| flags.next() == Some(&true)).collect()
    }

    /// Returns whether any was dropped.
    pub fn drop_rings(&mut self, is_dropped: &[bool], omission: Option<Omission>) -> bool {
        let dropped = self.take_rings(is_dropped);
        self.left_out.extend(dropped.iter().flat_map(Ring::edges));
        if let Some(omission) = omission {
            self.notes.omit(omission, dropped.len());
        }
        !dropped.is_empty()
    }
}
