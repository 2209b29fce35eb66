//! The numbered layers and the `Key: value` texts, by which a pattern is known.

use crate::import::curves::{Curves, Label, Stroke};
use crate::import::layers::Layer;
use crate::import::names::fold_case;
use crate::import::{DrawingUnit, Unit};

pub(super) const BOUNDARY: u32 = 1;
pub(super) const MIRROR_LINE: u32 = 6;
pub(super) const GRAIN_LINE: u32 = 7;
pub(super) const INTERNAL_LINE: u32 = 8;
pub(super) const CUT_OUT: u32 = 11;
pub(super) const SEW_LINE: u32 = 14;

pub(super) fn number_of(layer: &Layer) -> Option<u32> {
    layer.name.trim().parse().ok()
}

/// The first value under `key`, which is in upper case and without blanks.
pub(super) fn value<'l>(labels: impl IntoIterator<Item = &'l Label>, key: &str) -> Option<&'l str> {
    let entries = labels.into_iter().flat_map(|label| label.text.lines()).filter_map(|line| line.split_once(':'));
    let mut values =
        entries.filter(|(found, _)| fold_case(found).replace([' ', '_'], "") == key).map(|(_, value)| value.trim());
    values.find(|value| !value.is_empty())
}

pub(in crate::import) fn is_followed(curves: &Curves) -> bool {
    let has = |key: &str| value(&curves.labels, key).is_some();
    let is_boundary = |stroke: &Stroke| number_of(&curves.layers[stroke.layer]) == Some(BOUNDARY);
    let has_style_texts = has("UNITS") && (has("STYLENAME") || has("SAMPLESIZE"));
    (has("PIECENAME") || has_style_texts) && curves.strokes.iter().any(is_boundary)
}

/// The unit that a pattern states. It counts for more than the header, which converters fill in blindly.
pub(in crate::import) fn stated_unit(curves: &Curves) -> Option<DrawingUnit> {
    let stated = fold_case(value(&curves.labels, "UNITS").filter(|_| is_followed(curves))?);
    let unit = match stated.as_str() {
        "METRIC" | "MM" | "MILLIMETERS" | "MILLIMETRES" => Unit::Millimetre,
        "CM" | "CENTIMETERS" | "CENTIMETRES" => Unit::Centimetre,
        "ENGLISH" | "IMPERIAL" | "IN" | "INCH" | "INCHES" => Unit::Inch,
        _ => return None,
    };
    Some(DrawingUnit::stated(unit.name(), unit.millimetres(), &format!("from the pattern's text \"Units: {stated}\"")))
}
