//! From the pages of pictures to one PDF, in vectors and with real text.
//!
//! Every page is drawn once, as SVG, so that the sheet on the screen and the signed one cannot differ. `painter` walks
//! that SVG, with each element's `style` and `shape`, and sets its text in one of the `fonts`. It knows only what our
//! pictures use. `document` puts the pages together.

mod document;
mod fonts;
mod painter;
mod shape;
mod style;

pub(crate) use document::{Chapter, write_pdf};
pub(crate) use fonts::can_print;
