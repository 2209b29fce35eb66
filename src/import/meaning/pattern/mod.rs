//! Pattern DXF (AAMA, ASTM D6673): a block for each piece and size, with numbered layers.
//!
//! `convention` has its layers and texts, and `recognition` tells such a file from a plain one. `blocks` reads each
//! block's texts. `sizes` keeps the blocks of one size, and `piece` takes from each its boundary and cut-outs. `unfold`
//! completes a piece that is drawn as a half, but for what is `not_mirrored`.

mod blocks;
mod convention;
mod not_mirrored;
mod piece;
mod recognition;
mod sizes;
mod unfold;

pub(in crate::import) use recognition::stated_unit;
pub(super) use recognition::{Recognition, recognise};
pub(super) use sizes::{no_such_size, pieces};
