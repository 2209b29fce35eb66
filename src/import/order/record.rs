//! The rows of an order as cells of text, before anybody asks what they mean.

use crate::{Error, ErrorKind};

/// A title and remarks may take this many rows above the header.
pub(super) const MOST_ROWS_ABOVE: usize = 50;

/// One row of the file.
pub(super) struct Record {
    /// Counting from 1, as a spreadsheet does.
    pub number: usize,
    pub cells: Vec<String>,
    /// As it stands in the file, with its separators and quotes.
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
}

pub(super) struct Records {
    pub above_header: Vec<Record>,
    pub header: Record,
    /// Those below the header, without the blank ones.
    pub records: Vec<Record>,
    pub separator: char,
    pub guessed_encoding: Option<&'static str>,
}

pub(super) fn invalid(cause: impl Into<String>, remedy: &str) -> Error {
    Error::new(ErrorKind::InvalidOrder, cause, remedy)
}

/// Without blanks and invisible marks around it. The reader leaves quotes that follow a blank, and those of
/// `="007"`, which keeps a spreadsheet from taking text for a number.
pub(super) fn cleaned(cell: &str) -> String {
    const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{202a}', '\u{202c}'];
    let cell = cell.trim_matches(|character: char| character.is_whitespace() || INVISIBLE.contains(&character));
    let after_quote = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    let unquoted = after_quote.and_then(|rest| rest.strip_suffix('"'));
    unquoted.unwrap_or(cell).trim().into()
}
