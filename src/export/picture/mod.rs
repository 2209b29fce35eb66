//! SVG pictures. Each is one A4 page or several, in millimetres, without scripts or links to other files.
//!
//! A page has a drawing on the left, which a `View` maps from the table's or the part's millimetres, and a `Panel` of
//! text on the right, which may `flow` onto further `pages`.
//!
//! A number that places or sizes something is in millimetres on the page, with y down, and was chosen by eye. Numbers
//! that decide what is shown have names. Parallel lines stand for fibres, and for nothing else.

mod comparison;
mod draw;
mod faults;
mod flow;
mod inspection;
mod keep_out;
mod kinds;
mod laid_part;
mod legend;
#[cfg(feature = "pdf")]
mod pack;
mod pages;
mod panel;
mod parts_list;
mod plan_table;
mod ply_chart;
mod remarks;
mod report;
mod rework;
mod sheen;
mod sheet;
mod table;
mod tape;
mod tape_close_up;
mod text;
mod texture;
mod zones;

pub use comparison::comparison_svg;
pub use inspection::inspection_svg;
pub(crate) use laid_part::laid_part_svg;
#[cfg(feature = "pdf")]
pub(crate) use pack::{Cover, CoverItem, CoverRework, CoverTable, checklist};
pub(crate) use pages::{MachineFile, Pages};
pub(crate) use plan_table::Binding;
#[cfg(feature = "pdf")]
pub(super) use {draw::PAGE, pages::PAGE_CLASS, pages::page_number, sheet::PROGRAM};
