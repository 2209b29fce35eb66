//! From a file to preforms. `dxf` and `svg` draw curves in millimetres with a [`pen::Pen`], and
//! `assemble` joins those into outlines and holes. `drawing` runs the stages in order.

pub(crate) mod assemble;
pub(crate) mod curves;
mod drawing;
pub(crate) mod dxf;
pub(crate) mod file;
pub(crate) mod format;
mod join;
mod layers;
pub(crate) mod limits;
mod meaning;
mod notes;
mod options;
mod pen;
mod svg;
mod units;

pub use drawing::Drawing;
pub use options::ImportOptions;
pub use units::{DrawingUnit, Unit};
