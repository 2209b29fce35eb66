//! The rows of an order as cells of text, before anybody asks what they mean. CSV and workbooks both give these.

use std::collections::BTreeSet;

use crate::model::names::in_letters;
use crate::{Error, ErrorKind, Notice};

/// A title and remarks may take this many rows above the header.
pub(super) const MOST_ROWS_ABOVE: usize = 50;

/// One row of the file.
#[derive(Default)]
pub(super) struct Record {
    /// Counting from 1, as a spreadsheet does.
    pub number: usize,
    pub cells: Vec<String>,
    /// As it stands in a CSV file, with its separators and quotes. It is empty for a workbook.
    pub written: String,
    /// Each with its cell's position.
    pub quirks: BTreeSet<(usize, Quirk)>,
    /// By hand or by a filter.
    pub is_hidden: bool,
}

/// What is known of a cell, mostly from a workbook, and its text does not show.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quirk {
    /// Or a time. The text is as ISO 8601 writes it.
    Date,
    /// The text is such as `#REF!`.
    FailedFormula,
    /// The text is the formula.
    NoStoredValue,
    /// A number that a formula of nothing but numbers and a slash has given.
    Calculated,
    StruckOut,
    /// It repeats the cell above, with which it is merged.
    MergedFromAbove,
    /// Some of its letters are struck out, and others are not.
    PartlyStruckOut,
    /// Of a heading.
    HiddenColumn,
    /// Of a heading in the header's lower row, with none above it. CSV can have this one too.
    OnlySubheading,
}

impl Record {
    /// Empty beyond the last.
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    pub fn is_quoted(&self, position: usize) -> bool {
        self.written.contains(&format!("\"{}\"", self.cell(position)))
    }

    /// Whether it has the same text in each column.
    pub fn repeats(&self, other: &Self) -> bool {
        (0..self.cells.len().max(other.cells.len())).all(|position| self.cell(position) == other.cell(position))
    }

    pub fn has(&self, position: usize, quirk: Quirk) -> bool {
        self.quirks.contains(&(position, quirk))
    }

    /// Such as `D5`.
    pub fn cell_name(&self, position: usize) -> String {
        format!("{}{}", column_letters(position), self.number)
    }
}

pub(super) struct Records {
    pub above_header: Vec<Record>,
    pub header: Record,
    /// Those below the header, without the blank ones.
    pub records: Vec<Record>,
    pub source: Source,
    /// About how they were read.
    pub notices: Vec<Notice>,
}

pub(super) enum Source {
    Csv {
        separator: char,
    },
    /// With its name.
    #[cfg_attr(not(feature = "workbook"), expect(dead_code))]
    Sheet(String),
}

/// A to Z, then AA, as a spreadsheet heads its columns.
pub(super) fn column_letters(position: usize) -> String {
    in_letters(position, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ")
}

/// Such as `row 4`, or `rows 4, 7`.
pub(super) fn named_rows(numbers: &[usize]) -> String {
    /// A filter can hide hundreds.
    const MOST_LISTED: usize = 12;
    let listed: Vec<String> = numbers.iter().take(MOST_LISTED).map(usize::to_string).collect();
    match numbers.len() {
        1 => format!("row {}", listed[0]),
        count if count <= MOST_LISTED => format!("rows {}", listed.join(", ")),
        count => format!("rows {} and {} more", listed.join(", "), count - MOST_LISTED),
    }
}

pub(super) fn invalid(cause: impl Into<String>, remedy: &str) -> Error {
    Error::new(ErrorKind::InvalidOrder, cause, remedy)
}

pub(super) fn too_large(limit: usize, what: &str) -> Error {
    Error::new(ErrorKind::LimitExceeded, format!("the order is over the limit of {limit} {what}"), "Split it.")
}

/// Without blanks and invisible marks around it.
pub(super) fn trimmed(cell: &str) -> &str {
    const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{202a}', '\u{202c}'];
    cell.trim_matches(|character: char| character.is_whitespace() || INVISIBLE.contains(&character))
}
