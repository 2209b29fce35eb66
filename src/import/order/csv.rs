//! From the text of a CSV file to records of cells, with any separator.

use super::header::is_header;
use super::near_miss::no_header;
use super::record::{MOST_ROWS_ABOVE, Record, Records, Source, invalid, trimmed};
use crate::import::encoding::{PlainText, decode_plain_text};
use crate::{Error, ErrorKind, Notice, NoticeKind};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// Follows the last row, and is swallowed by a quotation mark that is never closed.
const END_MARK: &str = "\u{1}end";

/// Whether a row near the top is a header.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    let text = decode_plain_text(bytes).text;
    let is_found_with =
        |separator: u8| records(&text, separator).take(MOST_ROWS_ABOVE).any(|row| is_header(&row.cells));
    SEPARATORS.into_iter().any(is_found_with)
}

/// Reading ends just past `most_rows`.
pub(super) fn read(reading: PlainText, most_rows: usize) -> Result<Records, Error> {
    let PlainText { text, guessed_encoding } = reading;
    if text.trim().is_empty() {
        return Err(Error::new(ErrorKind::Empty, "the file is empty", "Save the order again."));
    }
    let text = format!("{text}\n{END_MARK}");
    for separator in SEPARATORS {
        let mut rest = records(&text, separator).peekable();
        let not_header = std::iter::from_fn(|| rest.next_if(|row| !is_header(&row.cells)));
        let above_header: Vec<Record> = not_header.take(MOST_ROWS_ABOVE - 1).collect();
        let Some(header) = rest.next_if(|row| is_header(&row.cells)) else { continue };

        // One more shows that there are too many, and another is the end mark.
        let most_read = most_rows + 2;
        let filled = rest.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()));
        let mut records: Vec<Record> = filled.take(most_read).collect();
        let has_read_all = records.len() < most_read;
        let has_end_mark = records.pop_if(|last| last.cells == [END_MARK]).is_some();
        if has_read_all && !has_end_mark {
            let number = records.last().unwrap_or(&header).number;
            return Err(invalid(
                format!("row {number} has a quotation mark that is never closed"),
                "Close or delete it.",
            ));
        }
        let notices = guessed_encoding.map(note_on_guess).into_iter().collect();
        return Ok(Records {
            above_header,
            header,
            records,
            source: Source::Csv { separator: separator.into() },
            notices,
        });
    }
    // Business software often exports such a page under the name of a workbook.
    if text.trim_start().starts_with('<') {
        let remedy = "Open it in the spreadsheet program, and save it as xlsx, ods or CSV.";
        return Err(invalid("the order has no header, since the file is HTML or XML", remedy));
    }
    let top_rows = SEPARATORS.into_iter().flat_map(|separator| records(&text, separator).take(MOST_ROWS_ABOVE));
    Err(no_header(top_rows.collect::<Vec<Record>>().iter()))
}

fn note_on_guess(encoding: &str) -> Notice {
    let note = Notice::note(NoticeKind::AssumedEncoding, format!("the order was read as {encoding}"));
    note.with_remedy("If a name looks wrong, save it as CSV UTF-8.")
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> + '_ {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut cells = csv::StringRecord::new();
    let mut number = 0;
    std::iter::from_fn(move || {
        let start = reader.position().byte() as usize;
        if !reader.read_record(&mut cells).ok()? {
            return None;
        }
        let consumed = text.get(start..reader.position().byte() as usize)?;
        // The reader passes over empty lines, which are rows too.
        let written = consumed.trim_start_matches('\n');
        number += 1 + consumed.len() - written.len();
        Some(Record {
            number,
            cells: cells.iter().map(cleaned).collect(),
            written: written.into(),
            ..Record::default()
        })
    })
}

/// The reader leaves quotes that follow a blank, and those of `="007"`, which keeps a spreadsheet from taking text for
/// a number.
fn cleaned(cell: &str) -> String {
    let cell = trimmed(cell);
    let after_quote = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    let unquoted = after_quote.and_then(|rest| rest.strip_suffix('"'));
    unquoted.unwrap_or(cell).trim().into()
}
