//! Rows below the header that order nothing: totals, headings of sections, remarks, and the unused rows of a form.

use super::cells::{looks_like_date, whole_number, yes_or_no};
use super::header::{Column, Header, is_header};
use super::overlooked;
use super::record::{Quirk, Record, invalid, named_rows};
use crate::{Error, Notice, NoticeKind};

/// What spreadsheets and their users call a sum.
const WORDS_FOR_TOTAL: [&str; 26] = [
    "carried",
    "übertrag",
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

/// The rows below the header, told apart.
pub(super) struct SortedRows<'r> {
    /// Those that order something, or fail to.
    pub items: Vec<&'r Record>,
    /// What there is to say of the others.
    pub on_other_rows: Vec<Notice>,
}

pub(super) fn items_among<'r>(records: &'r [Record], headings: &Record) -> Result<SortedRows<'r>, Error> {
    let mut items: Vec<&Record> = records.iter().collect();
    if let Some(second) = items.iter().find(|record| is_header(&record.cells)) {
        let cause =
            format!("row {} is a second header, which differs from that in row {}", second.number, headings.number);
        return Err(invalid(cause, "Put all rows under one header."));
    }
    // By its headings alone, since the cells of a total or a remark must not decide what a column is.
    let header = Header::read(headings, &[])?;
    let mut other_rows = OtherRows::new(&header, &items);
    items.retain(|record| !other_rows.take(record));
    Ok(SortedRows { items, on_other_rows: other_rows.notices() })
}

/// Follows the rows from the top, and picks out those that are no items.
struct OtherRows<'a> {
    header: &'a Header,
    /// Where it holds, a text without an extension is no drawing. Uploads may be named without one.
    are_drawings_file_names: bool,
    /// Of all items so far, and of those since the last total.
    whole: Sum,
    section: Sum,
    totals: Vec<usize>,
    /// One that stands above all items, and so can be checked only at the end.
    leading_total: Option<StatedTotal>,
    remarks: Vec<usize>,
    second_lines: Vec<usize>,
    doubts: Vec<Notice>,
}

#[derive(Clone, Copy)]
struct StatedTotal {
    row: usize,
    number: usize,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    rows: usize,
    parts: usize,
}

impl<'a> OtherRows<'a> {
    fn new(header: &'a Header, records: &[&Record]) -> Self {
        Self {
            header,
            are_drawings_file_names: records.iter().any(|record| is_file_name(header.cell(record, Column::Drawing))),
            whole: Sum::default(),
            section: Sum::default(),
            totals: Vec::new(),
            leading_total: None,
            remarks: Vec::new(),
            second_lines: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Returns whether the next row is one of them. Any other is an item, or a faulty one.
    fn take(&mut self, record: &Record) -> bool {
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
            self.take_remark(record, quantity);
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
        let is_merged = |(position, _): (usize, Column)| record.has(position, Quirk::MergedFromAbove);
        !self.header.cell(record, Column::Quantity).is_empty() && self.filled_columns(record).all(is_merged)
    }

    /// The sum of a single row could as well be a second row that has lost its drawing.
    fn is_bare_total(&self, record: &Record, quantity: Option<usize>) -> bool {
        let is_sum = |sum: Sum| sum.rows > 1 && quantity == Some(sum.parts);
        let formula = self.header.cell(record, Column::Quantity);
        let is_summing_formula = formula.starts_with("=SUM(") || formula.starts_with("=SUBTOTAL(");
        let has_only_numbers =
            self.filled_columns(record).all(|(_, column)| matches!(column, Column::Quantity | Column::UpTo));
        has_only_numbers && (is_sum(self.whole) || is_sum(self.section) || is_summing_formula)
    }

    /// Each with its position.
    fn filled_columns(&self, record: &Record) -> impl Iterator<Item = (usize, Column)> {
        self.header.read_columns().filter(|&(position, _)| !record.cell(position).is_empty())
    }

    fn take_total(&mut self, record: &Record, stated: Option<usize>) {
        self.totals.push(record.number);
        let stated = stated.map(|number| StatedTotal { row: record.number, number });
        if self.whole.rows == 0 {
            self.leading_total = stated.or(self.leading_total);
        } else if let Some(stated) = stated {
            self.check(stated);
        }
        self.section = Sum::default();
    }

    /// A total may also count the rows.
    fn check(&mut self, StatedTotal { row, number }: StatedTotal) {
        if ![self.whole.parts, self.section.parts, self.whole.rows].contains(&number) {
            let cause =
                format!("row {row} is taken for a total of {number}, but the rows add up to {}", self.whole.parts);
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

    /// It may be an item that was left unfinished, or a further ply of the item above.
    fn take_remark(&mut self, record: &Record, quantity: Option<usize>) {
        let describes_part = |(position, column): (usize, Column)| {
            let cell = record.cell(position);
            let says_something = match column {
                Column::Layup | Column::FibreAngle => column.could_hold(cell) == Some(true),
                Column::Mirror => yes_or_no(cell) == Some(true),
                _ => false,
            };
            says_something && !record.has(position, Quirk::MergedFromAbove)
        };
        if quantity.is_none() && self.header.read_columns().any(describes_part) {
            let cause = format!("row {} describes a part, but has no drawing and no quantity", record.number);
            let remedy = "Fill them in, or delete the row. All plies of a part go into one cell, as in [0/45/90].";
            self.doubts.push(Notice::doubt(NoticeKind::UncertainRow, cause, remedy));
        } else {
            self.doubts.extend(overlooked::in_remark(record));
            self.remarks.push(record.number);
        }
    }

    fn notices(mut self) -> Vec<Notice> {
        if let Some(stated) = self.leading_total {
            self.check(stated);
        }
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

/// Not any extension will do, since a remark may end in an address on the web.
pub(super) fn is_file_name(text: &str) -> bool {
    const EXTENSIONS: [&str; 6] = ["dxf", "svg", "svgz", "json", "gz", "dwg"];
    text.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension.to_lowercase().as_str()))
}

/// For a row whose columns are not known.
#[cfg(feature = "workbook")]
pub(super) fn looks_like_item(record: &Record) -> bool {
    record.cells.iter().any(|cell| is_file_name(cell)) && record.cells.iter().any(|cell| whole_number(cell).is_ok())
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
