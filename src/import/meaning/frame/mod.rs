//! Tells a drawing frame from a rectangular part.
//!
//! `find` looks for rectangles that have a `title_block` or a telling layer, and `signs` weighs what speaks for each.

mod find;
mod signs;
mod title_block;

pub(super) use find::frames;
