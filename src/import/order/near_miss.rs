//! Headings that name no column, but may have been meant to.

use super::header::{Column, HEADINGS, REQUIRED, column_of, is_known, letters};
use super::record::{Record, invalid};
use crate::model::names::quoted;
use crate::{Error, ErrorKind};

/// A name of this many letters may have two slips in it, and a shorter one only one.
const LETTERS_FOR_TWO_SLIPS: usize = 8;

/// Everyday headings that happen to be one slip away from a column's name.
const OTHER_WORDS: [&str; 17] = [
    "art", "side", "site", "sizes", "port", "cart", "party", "parts", "past", "payer", "player", "later", "same",
    "unit", "upon", "minor", "quality",
];

/// Words by which people head these columns when they do not know our names. A heading with one of them is
/// suspect only if its cells fit too.
const RELATED_WORDS: [(Column, &[&str]); 7] = [
    (Column::Drawing, &["drawing", "zeichnung", "file", "datei", "dxf"]),
    (Column::Quantity, &["qty", "quant", "menge", "anzahl", "stück", "pcs", "pieces", "amount", "count"]),
    (Column::Mirror, &["mirror", "flip", "spiegel", "miroir", "specchi", "espejo"]),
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

const NO_HEADER: &str = "the order has no header with the columns `drawing` and `quantity`";
const CORRECT_SLIP: &str = "Correct that heading.";

/// A row that has one of the two headings which an order needs.
struct HalfHeader<'a> {
    row: &'a Record,
    lacking: Column,
}

impl<'a> HalfHeader<'a> {
    fn of(row: &'a Record) -> Option<Self> {
        let has = |column: Column| row.cells.iter().any(|cell| column_of(cell) == Some(column));
        let lacking = REQUIRED.into_iter().find(|&column| !has(column))?;
        REQUIRED.into_iter().any(has).then_some(Self { row, lacking })
    }

    /// The heading that may be meant for the other.
    fn suspect(&self) -> Option<&'a String> {
        let unknown = || self.row.cells.iter().filter(|cell| !is_known(cell));
        let by_spelling = unknown().find(|cell| misspelt(cell) == Some(self.lacking));
        by_spelling.or_else(|| unknown().find(|cell| related(cell).any(|column| column == self.lacking)))
    }
}

/// Whether one of these rows would be a header, but for a heading that is nearly right.
#[cfg(feature = "workbook")]
pub(super) fn has_near_header<'a>(rows: impl Iterator<Item = &'a Record>) -> bool {
    rows.filter_map(HalfHeader::of).any(|half| half.suspect().is_some())
}

/// The refusal of an order whose top `rows` have no header. It says what the best of them lacks.
pub(super) fn no_header<'a>(rows: impl Iterator<Item = &'a Record>) -> Error {
    let Some(half) = rows.filter_map(HalfHeader::of).min_by_key(|half| half.suspect().is_none()) else {
        return invalid(NO_HEADER, "Begin it with a row such as: drawing,quantity,mirror");
    };
    let lacking = half.lacking.name();
    match half.suspect() {
        Some(heading) => {
            invalid(NO_HEADER, CORRECT_SLIP).with_detail(&format!("{} may be meant for `{lacking}`", quoted(heading)))
        }
        None => invalid(NO_HEADER, "Give a column that heading.")
            .with_detail(&format!("row {} lacks `{lacking}`", half.row.number)),
    }
}

/// Whether a spreadsheet that was refused with this error may still have been meant as an order. That holds if it
/// cannot be read at all, and if one heading is nearly right, which [`no_header`] tells by its remedy.
pub(crate) fn may_be_faulty_order(error: &Error) -> bool {
    error.kind() != ErrorKind::InvalidOrder || error.remedy() == CORRECT_SLIP
}
