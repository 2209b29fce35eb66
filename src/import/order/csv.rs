//! From the bytes of a CSV file to rows of cells, in any encoding and with any separator.

use crate::import::encoding::{PlainText, decode_plain_text};
use crate::{Error, ErrorKind};

/// A title and remarks may take this many rows above the header.
const MOST_ROWS_ABOVE: usize = 50;

/// Follows the last row, and is swallowed by a quotation mark that is never closed.
const END_MARK: &str = "\u{1}end";

pub(super) struct Row {
    /// Counting from 1, as a spreadsheet does.
    pub number: usize,
    pub cells: Vec<String>,
}

pub(super) struct Cells {
    pub header: Row,
    /// Without the blank ones.
    pub rows: Vec<Row>,
    pub separator: u8,
    pub guessed_encoding: Option<&'static str>,
}

pub(super) fn invalid(cause: impl Into<String>, remedy: &str) -> Error {
    Error::new(ErrorKind::InvalidOrder, cause, remedy)
}

/// The header is the first row that `is_header` accepts. No more than one row past `most_rows` is read.
pub(super) fn read(bytes: &[u8], is_header: impl Fn(&[String]) -> bool, most_rows: usize) -> Result<Cells, Error> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let remedy = "Save its sheet as CSV: in Excel, File, Save As, \"CSV UTF-8\".";
        return Err(Error::new(ErrorKind::UnsupportedFormat, "the order is a workbook, which cannot be read", remedy));
    }
    let PlainText { text, guessed_encoding } = decode_plain_text(bytes);
    if text.trim().is_empty() {
        return Err(Error::new(ErrorKind::Empty, "the file is empty", "Save the order again."));
    }
    let text = format!("{text}\n{END_MARK}");
    for separator in *b",;\t|" {
        let mut rows = rows(&text, separator);
        let Some(header) = rows.by_ref().take(MOST_ROWS_ABOVE).find(|row| is_header(&row.cells)) else { continue };
        let mut rows: Vec<Row> =
            rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).take(most_rows + 2).collect();
        if rows.pop_if(|last| last.cells == [END_MARK]).is_none() && rows.len() <= most_rows + 1 {
            let number = rows.last().unwrap_or(&header).number;
            return Err(invalid(
                format!("row {number} has a quotation mark that is never closed"),
                "Close or delete it.",
            ));
        }
        return Ok(Cells { header, rows, separator, guessed_encoding });
    }
    Err(invalid(
        "the order has no header with the columns `drawing` and `quantity`",
        "Begin it with a row such as: drawing,quantity,mirror",
    ))
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> + '_ {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut number = 0;
    reader.into_records().map_while(Result::ok).map(move |record| {
        // The reader passes over empty lines, which are rows too.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { number, cells: record.iter().map(cleaned).collect() }
    })
}

/// Without blanks and invisible marks around it, and without the quotes that follow a blank.
fn cleaned(cell: &str) -> String {
    let cell = cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{202a}' | '\u{202c}')
    });
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
    quoted.unwrap_or(cell).trim().into()
}
