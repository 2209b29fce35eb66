//! Reads DXF, as text or binary.
//!
//! `pairs` splits the file into records, and `parser` sorts them into a `document` of tables, blocks and entities.
//! `expansion` checks the limits before `walk` makes the copies of each block. `read` draws what a drawing shows, as
//! seen square to its plane, and `verbatim` hands on everything in a layout.

mod annotation;
mod codes;
mod content;
mod document;
mod entities;
mod expansion;
mod hatch;
mod header;
mod pairs;
mod parser;
mod read;
mod shape;
mod space;
mod spline;
mod verbatim;
mod view;
mod walk;
mod xclip;

pub(super) use read::{read, read_areas};
pub(crate) use verbatim::{Drawn, Found, MOST_LAYOUT_BYTES, read_verbatim};
