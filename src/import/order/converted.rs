//! Cells that a spreadsheet has turned into something other than what was typed: a date, a rounded number, or the
//! result of a calculation.

use super::cells::{looks_like_date, may_be_rounded};
use super::header::{Column, Header};
use super::misreading::USUAL_ANGLE_STEP_DEG;
use super::record::{Quirk, Record, invalid};
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

const RETYPE: &str = "Format the cell as text and type it again.";
const RETYPE_LAYUP: &str =
    "Type the layup again in brackets, as in [+45/-45], so that the spreadsheet leaves it alone.";

/// One for each cell whose value is lost.
pub(super) fn faults(record: &Record, header: &Header) -> Vec<Error> {
    header.read_columns().filter_map(|(position, column)| fault(record, position, column)).collect()
}

fn fault(record: &Record, position: usize, column: Column) -> Option<Error> {
    let text = quoted(record.cell(position));
    let has = |quirk: Quirk| record.has(position, quirk);
    let retype = if column == Column::Layup { RETYPE_LAYUP } else { RETYPE };
    // In CSV, only the text can tell. A name may well look like a date.
    let is_never_a_date = matches!(column, Column::Quantity | Column::UpTo | Column::Layup | Column::FibreAngle);
    let (what, remedy) = if has(Quirk::Date) || (is_never_a_date && looks_like_date(record.cell(position))) {
        (format!("has been turned into the date or time {text}"), retype)
    } else if has(Quirk::Calculated) && column == Column::Layup {
        (format!("has been taken for a calculation, which gave {text}"), retype)
    } else if has(Quirk::FailedFormula) {
        let remedy = if column == Column::Layup { RETYPE_LAYUP } else { "Correct the formula, or type the value." };
        (format!("is a formula that gives {text}"), remedy)
    } else if has(Quirk::PartlyStruckOut) {
        (format!("is {text}, of which a part is struck out"), "Delete that part.")
    } else if has(Quirk::NoStoredValue) {
        let remedy = "Open the workbook in a spreadsheet program, have it calculated, and save it.";
        (format!("is the formula {text}, whose value the file does not store"), remedy)
    } else if has(Quirk::MergedFromAbove) && matches!(column, Column::Quantity | Column::UpTo) {
        ("is merged with the cell above, and may be for each row or for all together".into(), "Give each row its own.")
    } else {
        return None;
    };
    Some(invalid(format!("the {} in cell {} {what}", column.name(), record.cell_name(position)), remedy))
}

pub(super) fn doubts(record: &Record, header: &Header) -> impl Iterator<Item = Notice> {
    header.read_columns().filter_map(|(position, column)| {
        let text = record.cell(position);
        let (what, remedy) = match column {
            Column::Quantity | Column::UpTo if may_be_rounded(text) => {
                ("may have been rounded", "Give the cell a format that shows all its digits, and save it again.")
            }
            Column::Layup if is_odd_single_ply(text) => {
                ("is read as one ply, but may be several that the spreadsheet took for a number", RETYPE_LAYUP)
            }
            _ => return None,
        };
        let cause = format!("the {} {} in cell {} {what}", column.name(), quoted(text), record.cell_name(position));
        Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
    })
}

/// A spreadsheet makes -1 of `+45/-45`, and in many countries 0.45 of `0,45`.
fn is_odd_single_ply(layup: &str) -> bool {
    let is_odd =
        |angle: f64| angle.abs() == 1.0 || (angle.fract() != 0.0 && angle % (USUAL_ANGLE_STEP_DEG / 2.0) != 0.0);
    layup.parse().is_ok_and(is_odd)
}
