//! The layers of a layout.

pub(crate) const OUTLINE_LAYER: &str = "OUTLINE";
pub(crate) const HOLE_LAYER: &str = "HOLE";
pub(crate) const TABLE_LAYER: &str = "TABLE";
pub(crate) const NUMBER_LAYER: &str = "NUMBER";
pub(crate) const SETTINGS_LAYER: &str = "SETTINGS";
pub(crate) const SHAPE_LAYER: &str = "SHAPE";
pub(crate) const ITEM_LAYER: &str = "ITEM";
pub(crate) const RECORD_LAYER: &str = "RECORD";
