//! Reads DXF: `pairs` splits it into records, `document` finds the tables, blocks and entities,
//! `walk` expands the blocks, and `read` draws what is shown.

mod content;
mod document;
mod entities;
mod expansion;
mod hatch;
mod header;
mod pairs;
mod read;
mod shape;
mod space;
mod spline;
mod text;
mod verbatim;
mod walk;
mod xclip;

pub(super) use read::read;
pub(crate) use verbatim::{Drawn, Found, MOST_LAYOUT_BYTES, read_verbatim};
