//! From a file to preforms, in five stages that `drawing` runs in order.
//!
//! 1. `dxf`, `svg` or `polygon` reads the file, and draws each curve with a `pen` as a stroke of lines and arcs.
//! 2. `join` connects strokes at their ends into rings, and mends small gaps and duplicates.
//! 3. `meaning` leaves out what is no contour, such as frames, arrows and lettering.
//! 4. `assemble` sorts the remaining rings into outlines and holes, and refuses what is open or crosses itself.
//! 5. `collect` turns the parts to their `fibre` direction and numbers them.
//!
//! The strokes of `zones` skip stages 3 and 4, and are cut back to the finished parts.
//!
//! Whatever a stage leaves out, repairs or doubts, it enters in the `notes`. `order` reads an order's rows, and
//! `keep_out` the drawing of a table's clamps, which needs only stages 1 and 2. `archive` unpacks a ZIP.

pub(crate) mod archive;
mod assemble;
mod clip;
mod collect;
mod curves;
mod disjoint_sets;
mod drawing;
pub(crate) mod dxf;
pub(crate) mod encoding;
mod fibre;
pub(crate) mod file;
pub(crate) mod format;
mod join;
mod keep_out;
mod layer_names;
mod layers;
mod limits;
mod listing;
mod meaning;
mod notes;
pub(crate) mod options;
mod order;
mod pen;
mod plausibility;
pub(crate) mod polygon;
mod refusal;
mod spread;
mod svg;
pub(crate) mod toml_text;
mod units;
mod zone_names;
mod zones;

pub use drawing::Drawing;
pub use listing::{LayerUse, PartInfo};
pub use options::ImportOptions;
pub use order::{Field, OrderRow, OrderSheet};
pub(crate) use order::{OrderFile, about_sheet, could_be_thousands, may_be_faulty_order};
pub use units::{DrawingUnit, Unit};
pub(crate) use zones::zone_on_part;
