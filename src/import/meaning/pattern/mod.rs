//! Pattern DXF (AAMA, ASTM D6673): a block for each piece and size, with numbered layers.
//!
//! `convention` recognises such a file and `blocks` reads each block's texts. `sizes` keeps the blocks of one size, and
//! `piece` takes from each its boundary and cut-outs. `unfold` completes a piece that is drawn as a half.

mod blocks;
mod convention;
mod piece;
mod sizes;
mod unfold;

pub(super) use convention::is_followed;
pub(in crate::import) use convention::stated_unit;
pub(super) use sizes::{no_such_size, pieces};
