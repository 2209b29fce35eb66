//! Goes on from a layout that was read back from its DXF; no I/O.
//!
//! A `table` holds the layout with the layups of its items. It can take other layups, and more parts around those that
//! it has. Its `outcome` says what was kept, what was added and what is left over.

mod outcome;
mod table;

pub use outcome::{Rework, ReworkedItem};
pub(crate) use table::{Amounts, NewItem, OpenTable};
