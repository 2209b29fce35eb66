//! From a file to preforms. `dxf` and `svg` draw curves in millimetres with a [`pen::Pen`], `meaning`
//! decides what each is for, and `assemble` makes outlines and holes of the rest.
//! `drawing` runs the stages in order.

mod assemble;
mod clip;
mod collect;
mod curves;
mod drawing;
pub(crate) mod dxf;
pub(crate) mod encoding;
pub(crate) mod file;
pub(crate) mod format;
mod join;
mod layer_names;
mod layers;
mod limits;
mod listing;
mod meaning;
pub(crate) mod names;
mod notes;
pub(crate) mod options;
mod order;
mod pen;
pub(crate) mod polygon;
mod svg;
mod units;

pub use drawing::Drawing;
pub use listing::{LayerUse, PartInfo};
pub use options::ImportOptions;
pub use order::{OrderRow, OrderSheet};
pub use units::{DrawingUnit, Unit};
