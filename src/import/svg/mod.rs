//! Reads SVG.
//!
//! `usvg` resolves styles, `use` and transforms well, but it rounds coordinates and loses arcs. So it works on a
//! `proxy` of the document, from which `instances` learns where each shape appears and how it is painted. The
//! geometry comes from the original, through `shapes` and `path`. `paint` leaves out backgrounds and dashed lines,
//! `page` gives the unit, and `read` draws the rest.

mod cascade;
mod copier;
mod css;
mod instances;
mod outlines;
mod page;
mod paint;
mod path;
mod proxy;
mod read;
mod references;
mod shapes;
mod xml;

pub(super) use read::read;
