//! The numbered layers and the `Key: value` texts of a pattern.

use crate::import::curves::Label;
use crate::import::layer_names::{Purpose, purpose};
use crate::import::layers::Layer;
use crate::model::names::fold_case;

pub(super) const BOUNDARY: u32 = 1;
pub(super) const MIRROR_LINE: u32 = 6;
pub(super) const GRAIN_LINE: u32 = 7;
pub(super) const INTERNAL_LINE: u32 = 8;
pub(super) const CUT_OUT: u32 = 11;
pub(super) const SEW_LINE: u32 = 14;

/// Turn points and curve points.
pub(super) const POINTS: [u32; 2] = [2, 3];

/// Copies of the boundary and the inner lines with more points, by which a reader can check its curves.
pub(super) const VALIDATION_CURVES: [u32; 4] = [84, 85, 86, 87];

pub(super) fn number_of(layer: &Layer) -> Option<u32> {
    layer.name.trim().parse().ok()
}

/// Whether the convention has no lines on this layer, and its name does not say that it holds annotation.
pub(super) fn is_foreign(layer: &Layer) -> bool {
    // 4 and 80 to 83 are notches, 5, 9 and 10 reference lines, 13 drill marks and 15 annotation.
    let has_lines = matches!(number_of(layer), Some(BOUNDARY | 4..=11 | 13..=15 | 80..=87));
    !has_lines && !layer.is_not_plotted && purpose(&layer.name) == Purpose::Geometry
}

/// Whether the convention has only notches or straight reference lines on this layer.
pub(super) fn is_for_straight_marks(layer: &Layer) -> bool {
    matches!(number_of(layer), Some(4..=7 | 9 | 10))
}

/// The first value under `key`, which is in upper case and without blanks.
pub(super) fn value<'l>(labels: impl IntoIterator<Item = &'l Label>, key: &str) -> Option<&'l str> {
    let entries = labels.into_iter().flat_map(|label| label.text.lines()).filter_map(|line| line.split_once(':'));
    let mut values =
        entries.filter(|(found, _)| fold_case(found).replace([' ', '_'], "") == key).map(|(_, value)| value.trim());
    values.find(|value| !value.is_empty())
}
