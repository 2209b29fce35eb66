//! Headings that name no column, but may have been meant to. A misspelt `mirror` would give the wrong parts.

use super::header::{Column, HEADINGS, letters};

/// A name of this many letters may have two slips in it, and a shorter one only one.
const LETTERS_FOR_TWO_SLIPS: usize = 8;

/// Everyday headings that happen to be one slip away from a column's name.
const OTHER_WORDS: [&str; 16] = [
    "side", "site", "sizes", "port", "cart", "party", "parts", "past", "payer", "player", "later", "same", "unit",
    "upon", "minor", "quality",
];

/// Words by which people head these columns when they do not know our names. A heading with one of them is
/// suspect only if its cells fit too.
const RELATED_WORDS: [(Column, &[&str]); 5] = [
    (Column::Mirror, &["mirror", "flip", "spiegel"]),
    (Column::Layup, &["layup", "laminat", "stacking", "sequence", "aufbau"]),
    (Column::FibreAngle, &["fibre", "fiber", "faser", "grain", "angle", "winkel", "orientation", "direction"]),
    (Column::UpTo, &["upto", "maxq", "maximumq", "quantitymax", "qtymax"]),
    (Column::Units, &["unit", "einheit"]),
];

/// Such a word shows that the number is something else, as in `Fibre weight`.
const MEASURES: [&str; 8] = ["weight", "gewicht", "volume", "content", "gehalt", "price", "cost", "length"];

/// The column whose name `heading` has, but for a slip of the fingers.
pub(super) fn misspelt(heading: &str) -> Option<Column> {
    let typed = letters(heading.split(['(', '[', '{']).next().unwrap_or_default());
    if OTHER_WORDS.contains(&typed.as_str()) {
        return None;
    }
    let is_near = |name: &&str| {
        let name = letters(name);
        let length = name.chars().count();
        let most_slips = if length >= LETTERS_FOR_TWO_SLIPS { 2 } else { 1 };
        typed.chars().count().abs_diff(length) <= most_slips && strsim::osa_distance(&typed, &name) <= most_slips
    };
    HEADINGS.iter().find(|(_, names)| names.iter().any(is_near)).map(|(column, _)| *column)
}

/// The columns that `heading` may name in other words.
pub(super) fn related(heading: &str) -> impl Iterator<Item = Column> {
    let typed = letters(heading);
    let has_any = move |words: &[&str]| words.iter().any(|word| typed.contains(word));
    let is_measure = has_any(&MEASURES);
    RELATED_WORDS.into_iter().filter(move |(_, words)| !is_measure && has_any(words)).map(|(column, _)| column)
}
