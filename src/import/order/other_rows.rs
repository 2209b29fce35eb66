//! Rows below the header that order nothing: totals, headings of sections, remarks, and the unused rows of a form.

use super::cells::{looks_like_date, whole_number};
use super::header::{Column, Header};
use super::record::{Quirk, Record, named_rows};
use crate::{Notice, NoticeKind};

/// What spreadsheets and their users call a sum.
const WORDS_FOR_TOTAL: [&str; 24] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "zwischensumme",
    "gesamt",
    "gesamtsumme",
    "gesamtmenge",
    "gesamtergebnis",
    "insgesamt",
    "ergebnis",
    "totale",
    "totaal",
    "totalt",
    "suma",
    "summa",
    "razem",
    "celkem",
    "итого",
    "всего",
    "σύνολο",
    "σ",
    "∑",
];

/// Follows the rows from the top, and picks out those that are no items.
pub(super) struct OtherRows<'a> {
    header: &'a Header,
    /// Where it holds, a text without an extension is no drawing. Uploads may be named without one.
    are_drawings_file_names: bool,
    /// Of all items so far, and of those since the last total.
    whole: Sum,
    section: Sum,
    totals: Vec<usize>,
    remarks: Vec<usize>,
    second_lines: Vec<usize>,
    doubts: Vec<Notice>,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    rows: usize,
    parts: usize,
}

impl<'a> OtherRows<'a> {
    pub fn new(header: &'a Header, records: &[&Record]) -> Self {
        Self {
            header,
            are_drawings_file_names: records.iter().any(|record| is_file_name(header.cell(record, Column::Drawing))),
            whole: Sum::default(),
            section: Sum::default(),
            totals: Vec::new(),
            remarks: Vec::new(),
            second_lines: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Returns whether the next row is one of them. Any other is an item, or a faulty one.
    pub fn take(&mut self, record: &Record) -> bool {
        if self.continues_item(record) {
            self.second_lines.push(record.number);
            return true;
        }
        let drawing = self.header.cell(record, Column::Drawing);
        let quantity = whole_number(self.header.cell(record, Column::Quantity)).ok();
        let may_name_drawing = is_file_name(drawing) || !(drawing.is_empty() || self.are_drawings_file_names);
        if !may_name_drawing && (is_labelled_as_total(record) || self.is_bare_total(record, quantity)) {
            self.take_total(record, quantity);
            return true;
        }
        if !may_name_drawing && self.asks_for_nothing(record, quantity) {
            self.take_remark(record);
            return true;
        }
        for sum in [&mut self.whole, &mut self.section] {
            sum.rows += 1;
            sum.parts = sum.parts.saturating_add(quantity.unwrap_or(0));
        }
        false
    }

    /// An item may be several rows high, with all its cells merged but those of some field.
    fn continues_item(&self, record: &Record) -> bool {
        let filled = self.header.read_columns().filter(|&(position, _)| !record.cell(position).is_empty());
        let are_merged: Vec<bool> = filled.map(|(position, _)| record.has(position, Quirk::MergedFromAbove)).collect();
        !self.header.cell(record, Column::Quantity).is_empty() && are_merged.iter().all(|&is_merged| is_merged)
    }

    /// The sum of a single row could as well be a second row that has lost its drawing.
    fn is_bare_total(&self, record: &Record, quantity: Option<usize>) -> bool {
        let is_sum = |sum: Sum| sum.rows > 1 && quantity == Some(sum.parts);
        let formula = self.header.cell(record, Column::Quantity);
        let is_summing_formula = formula.starts_with("=SUM(") || formula.starts_with("=SUBTOTAL(");
        let has_only_numbers =
            self.filled_columns(record).all(|column| matches!(column, Column::Quantity | Column::UpTo));
        has_only_numbers && (is_sum(self.whole) || is_sum(self.section) || is_summing_formula)
    }

    fn filled_columns(&self, record: &Record) -> impl Iterator<Item = Column> {
        self.header.read_columns().filter(|&(position, _)| !record.cell(position).is_empty()).map(|(_, column)| column)
    }

    fn take_total(&mut self, record: &Record, stated: Option<usize>) {
        self.totals.push(record.number);
        let section = std::mem::take(&mut self.section);
        // A total may also stand above its rows, or count them.
        let is_explained = |stated: usize| {
            self.whole.rows == 0 || [self.whole.parts, section.parts, self.whole.rows].contains(&stated)
        };
        if let Some(stated) = stated.filter(|&stated| !is_explained(stated)) {
            let cause = format!(
                "row {} is taken for a total of {stated}, but the rows above it add up to {}",
                record.number, self.whole.parts
            );
            let remedy = "Check that no row is missing, and correct the total or delete it.";
            self.doubts.push(Notice::doubt(NoticeKind::UncertainRow, cause, remedy));
        }
    }

    /// The formulas of a form give 0 in its unused rows.
    fn asks_for_nothing(&self, record: &Record, quantity: Option<usize>) -> bool {
        let text = self.header.cell(record, Column::Quantity);
        let may_be_number = text.trim_start_matches(['+', '-', '\'']).starts_with(|first: char| first.is_ascii_digit());
        let is_date = looks_like_date(text);
        let allows_extras = whole_number(self.header.cell(record, Column::UpTo)).is_ok_and(|most| most > 0);
        (quantity == Some(0) || is_date || !(may_be_number || text.starts_with('='))) && !allows_extras
    }

    fn take_remark(&mut self, record: &Record) {
        let is_filled = |column: Column| !self.header.cell(record, column).is_empty();
        // A failed look-up in an unused row gives such a text as #N/A.
        let has_name = is_filled(Column::Name) && !self.header.cell(record, Column::Name).starts_with('#');
        let describes_part = [Column::Layup, Column::Part, Column::Size, Column::Mirror].into_iter().any(is_filled);
        if has_name && describes_part {
            let cause = format!("row {} looks like an item, but has no drawing and no quantity", record.number);
            self.doubts.push(Notice::doubt(NoticeKind::UncertainRow, cause, "Fill them in, or delete the row."));
        } else {
            self.remarks.push(record.number);
        }
    }

    pub fn notices(self) -> Vec<Notice> {
        let mut notices = self.doubts;
        let passed_over = [
            (self.totals, "as a total"),
            (self.remarks, "for want of a drawing and a quantity"),
            (self.second_lines, "as merged with the item above"),
        ];
        for (numbers, what) in passed_over {
            if !numbers.is_empty() {
                let verb = if numbers.len() == 1 { "is" } else { "are" };
                let cause = format!("{} {verb} passed over {what}", named_rows(&numbers));
                notices.push(Notice::note(NoticeKind::LeftOut, cause));
            }
        }
        notices
    }
}

/// Whether it ends in an extension, such as `.dxf`.
fn is_file_name(text: &str) -> bool {
    let Some((_, extension)) = text.rsplit_once('.') else { return false };
    (3..=4).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
}

/// As `Total:`, `Grand total` and `Summe KW 51` are.
fn is_labelled_as_total(record: &Record) -> bool {
    /// A longer text is a remark that happens to have the word.
    const MOST_WORDS: usize = 4;
    record.cells.iter().any(|cell| {
        let cell = cell.to_lowercase();
        let words: Vec<&str> = cell.split([' ', ':', '-', '(', '.']).filter(|word| !word.is_empty()).collect();
        words.len() <= MOST_WORDS && words.iter().any(|word| WORDS_FOR_TOTAL.contains(word))
    })
}
