//! SVG pictures. Each is an A4 page in millimetres, without scripts or links to other files.

mod comparison;
mod draw;
mod inspection;
mod kinds;
mod panel;
mod plan_table;
mod report;
mod sheet;
mod table;
mod tape;
mod text;

pub use comparison::comparison_svg;
pub use inspection::inspection_svg;
