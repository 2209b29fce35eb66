//! Text of which some letters are struck out, as where 10 is struck out and 120 typed after it.

use crate::import::order::record::{Quirk, trimmed};

/// Follows a cell's text, piece by piece.
#[derive(Default)]
pub(super) struct StruckText {
    has_struck: bool,
    has_plain: bool,
}

impl StruckText {
    pub fn add(&mut self, piece: &str, is_struck: bool) {
        if !trimmed(piece).is_empty() {
            self.has_struck |= is_struck;
            self.has_plain |= !is_struck;
        }
    }

    pub fn quirk(&self) -> Option<Quirk> {
        self.has_struck.then_some(if self.has_plain { Quirk::PartlyStruckOut } else { Quirk::StruckOut })
    }
}
