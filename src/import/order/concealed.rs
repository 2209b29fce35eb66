//! What a workbook has, and its author may not see or may not want: hidden rows and columns, and rows that are struck
//! out. They are read as they would be from the same sheet as CSV, and doubted.

use super::header::{Column, Header};
use super::record::{Quirk, Record, named_rows};
use crate::model::names::quoted_list;
use crate::{Notice, NoticeKind};

/// `items` are the records that order something.
pub(super) fn doubts(items: &[&Record], header: &Header, headings: &Record) -> Vec<Notice> {
    let is_struck_out = |record: &Record| {
        let mut telling = [Column::Drawing, Column::Quantity, Column::Name].into_iter();
        telling.any(|column| header.position(column).is_some_and(|position| record.has(position, Quirk::StruckOut)))
    };
    let hidden = doubt_rows(items, |record| record.is_hidden, "hidden or filtered out", "Show all rows");
    let struck_out = doubt_rows(items, is_struck_out, "struck out", "Take the line off those that count");
    [hidden, struck_out, doubt_columns(items, header, headings)].into_iter().flatten().collect()
}

fn doubt_rows(items: &[&Record], is_meant: impl Fn(&Record) -> bool, how: &str, first_step: &str) -> Option<Notice> {
    let numbers: Vec<usize> = items.iter().filter(|record| is_meant(record)).map(|record| record.number).collect();
    let verb = match numbers.len() {
        0 => return None,
        1 => "is",
        _ => "are",
    };
    let cause = format!("{} {verb} {how}, but {verb} made like all others", named_rows(&numbers));
    let remedy = format!("{first_step}, and delete those that are not to be made.");
    Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
}

fn doubt_columns(items: &[&Record], header: &Header, headings: &Record) -> Option<Notice> {
    let is_hidden_and_used = |&position: &usize| {
        headings.has(position, Quirk::HiddenColumn) && items.iter().any(|record| !record.cell(position).is_empty())
    };
    let positions = header.read_columns().map(|(position, _)| position).filter(is_hidden_and_used);
    let names = quoted_list(positions.map(|position| headings.cell(position)));
    let cause = format!("hidden columns are read like all others: {names}");
    (!names.is_empty()).then(|| Notice::doubt(NoticeKind::UncertainColumn, cause, "Show them, or delete them."))
}
