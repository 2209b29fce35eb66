//! Pattern DXF (AAMA, ASTM D6673): a block for each piece and size, with numbered layers.

mod blocks;
mod convention;
mod piece;
mod sizes;
mod unfold;

pub(super) use convention::is_followed;
pub(in crate::import) use convention::stated_unit;
pub(super) use sizes::{no_such_size, pieces};
