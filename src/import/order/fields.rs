//! The columns that the product does not know. They are carried along as text, for the people who read the sheets.

use super::header::Header;
use super::record::{Quirk, Record, column_letters};
use crate::model::names::{on_one_line, quoted, quoted_list};
use crate::{Notice, NoticeKind};

/// Every item of a row has a copy of its fields, so their size is bounded. Real orders stay far below these.
const MOST_FIELDS: usize = 50;
const LONGEST_HEADING: usize = 100;
const LONGEST_TEXT: usize = 500;

/// How many columns a note names.
const MOST_NAMED: usize = 20;

/// A cell of an order under a heading that the product does not know, such as the customer or a due date.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// On one line. No two fields of a row have the same.
    pub heading: String,
    /// It is never empty.
    pub text: String,
}

/// The columns that are carried, from the left.
pub(super) struct FieldColumns {
    columns: Vec<FieldColumn>,
    pub notices: Vec<Notice>,
}

struct FieldColumn {
    position: usize,
    heading: String,
}

impl FieldColumns {
    pub fn new(header: &Header, headings: &Record, records: &[&Record]) -> Self {
        let is_used = |&position: &usize| {
            !headings.cell(position).is_empty() || records.iter().any(|record| !record.cell(position).is_empty())
        };
        let (hidden, positions): (Vec<usize>, Vec<usize>) = header
            .unread_positions()
            .filter(is_used)
            .partition(|&position| headings.has(position, Quirk::HiddenColumn));
        let mut result = Self { columns: Vec::new(), notices: Vec::new() };
        // What the office hides, such as a price, is not meant for the shop floor.
        if !hidden.is_empty() {
            let names = quoted_list(hidden.iter().map(|&position| headings.cell(position)));
            result.note(format!("hidden columns are not carried along as fields: {names}"));
        }
        for &position in positions.iter().take(MOST_FIELDS) {
            let heading = result.unique_heading(headings, position);
            result.columns.push(FieldColumn { position, heading });
        }
        result.note_carried(headings);
        if let Some(&first_left_out) = positions.get(MOST_FIELDS) {
            let letters = column_letters(first_left_out);
            result.note(format!("only {MOST_FIELDS} fields are carried, and none from column {letters} on"));
        }
        result.note_long_text(records);
        result
    }

    /// The column's letters stand in for a missing heading, and tell a second one of the same name apart.
    fn unique_heading(&self, headings: &Record, position: usize) -> String {
        let words = on_one_line(headings.cell(position));
        let by_letters = format!("column {}", column_letters(position));
        let mut heading = if words.is_empty() { by_letters.clone() } else { cut(&words, LONGEST_HEADING) };
        while self.columns.iter().any(|known| known.heading == heading) {
            heading += &format!(" ({by_letters})");
        }
        heading
    }

    fn note_carried(&mut self, headings: &Record) {
        let name = |column: &FieldColumn| match headings.cell(column.position) {
            "" => format!("column {}, which has no heading", column.position + 1),
            heading => quoted(heading),
        };
        let names: Vec<String> = self.columns.iter().take(MOST_NAMED).map(name).collect();
        if !names.is_empty() {
            let names = names.join(", ");
            self.note(format!(
                "the order's other columns are carried along as fields, and otherwise not read: {names}"
            ));
        }
    }

    fn note_long_text(&mut self, records: &[&Record]) {
        let long_cell_of = |record: &&Record| {
            let is_long = |column: &&FieldColumn| record.cell(column.position).chars().count() > LONGEST_TEXT;
            self.columns.iter().find(is_long).map(|column| record.cell_name(column.position))
        };
        if let Some(cell) = records.iter().find_map(long_cell_of) {
            self.note(format!("fields are cut to {LONGEST_TEXT} characters, such as that in cell {cell}"));
        }
    }

    fn note(&mut self, cause: String) {
        self.notices.push(Notice::note(NoticeKind::LeftOut, cause));
    }

    /// An empty cell gives none.
    pub fn of(&self, record: &Record) -> Vec<Field> {
        let field = |column: &FieldColumn| {
            let text = cut(record.cell(column.position), LONGEST_TEXT);
            (!text.is_empty()).then(|| Field { heading: column.heading.clone(), text })
        };
        self.columns.iter().filter_map(field).collect()
    }
}

fn cut(text: &str, most_characters: usize) -> String {
    match text.char_indices().nth(most_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
