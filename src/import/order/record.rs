//! The rows of an order as cells of text, before anybody asks what they mean. CSV and workbooks both give these.

use crate::{Error, ErrorKind};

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
}

impl Record {
    /// Empty beyond the last.
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    pub fn is_quoted(&self, position: usize) -> bool {
        self.written.contains(&format!("\"{}\"", self.cell(position)))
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
    pub separator: char,
    pub guessed_encoding: Option<&'static str>,
}

/// A to Z, then AA, as a spreadsheet heads its columns.
pub(super) fn column_letters(position: usize) -> String {
    const LETTERS: usize = 26;
    let last = char::from(b'A' + (position % LETTERS) as u8);
    if position < LETTERS { last.into() } else { format!("{}{last}", column_letters(position / LETTERS - 1)) }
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

/// Without blanks and invisible marks around it.
pub(super) fn trimmed(cell: &str) -> &str {
    const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{202a}', '\u{202c}'];
    cell.trim_matches(|character: char| character.is_whitespace() || INVISIBLE.contains(&character))
}
