//! Reads SVG: `proxy` has `usvg` resolve styles and transforms, `instances` and `paint` decide which
//! shapes show, and `read` draws them.

mod cascade;
mod css;
mod instances;
mod page;
mod paint;
mod proxy;
mod read;
mod shapes;
mod xml;

pub(super) use read::read;
