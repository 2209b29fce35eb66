//! Rows that are valid CSV, but may not say what their author meant: a value that holds the separator runs on into
//! the next column, and a stray quotation mark swallows the rows after it.

use super::cells::whole_number;
use super::header::{Column, Header};
use super::other_rows::is_file_name;
use super::record::{Record, invalid};
use crate::model::names::quoted;
use crate::{Error, Layup, Notice, NoticeKind};

/// Plies are nearly always laid at multiples of this, so such a number in the wrong column is very likely one.
pub(super) const USUAL_ANGLE_STEP_DEG: f64 = 15.0;

pub(super) struct RowCheck<'a> {
    pub record: &'a Record,
    pub header: &'a Header,
    /// `None` for a workbook, whose cells cannot run into each other.
    pub separator: Option<char>,
}

impl RowCheck<'_> {
    /// Misreadings that are all but certain.
    pub fn faults(&self) -> Vec<Error> {
        let mut faults = Vec::new();
        let Some(separator) = self.separator else { return faults };
        if let Some(extra) = self.record.cells.iter().skip(self.header.width()).find(|cell| !cell.is_empty()) {
            let cause = format!("{} stands beyond the header's last column", quoted(extra));
            faults.push(invalid(cause, &format!("Put a cell that holds a {separator:?} in quotes.")));
        } else if separator == ',' && self.cell_after(Column::Quantity) == "000" {
            faults.push(invalid("the quantity seems to be split at a thousands separator", "Write it without one."));
        }
        let is_usual = |text: &str| {
            let angle = text.split_once('@').map_or(text, |(angle, _zone)| angle);
            angle.parse().is_ok_and(|angle: f64| angle.abs() <= 180.0 && angle % USUAL_ANGLE_STEP_DEG == 0.0)
        };
        if separator == ','
            && is_usual(self.header.cell(self.record, Column::Layup))
            && self.free_text_after(Column::Layup).is_some_and(is_usual)
        {
            let remedy = "Separate its plies with slashes, and write one ply as [0].";
            faults.push(invalid("the layup seems to run on into the next column", remedy));
        }
        faults
    }

    /// Misreadings that are only possible.
    pub fn doubts(&self) -> impl Iterator<Item = Notice> {
        [self.split_quantity(), self.split_layup(), self.swallowed_rows()].into_iter().flatten()
    }

    fn cell_after(&self, column: Column) -> &str {
        self.header.position(column).map_or("", |position| self.record.cell(position + 1))
    }

    /// The next cell, if it takes any text.
    fn free_text_after(&self, column: Column) -> Option<&str> {
        let next = self.header.position(column)? + 1;
        self.header.takes_any_text(next).then(|| self.record.cell(next))
    }

    /// Likewise, unless quotes show that the two cells are meant to be apart.
    fn possible_overflow_of(&self, column: Column) -> Option<&str> {
        let position = self.header.position(column)?;
        let are_set_apart = self.record.is_quoted(position) || self.record.is_quoted(position + 1);
        self.free_text_after(column).filter(|_| !are_set_apart)
    }

    /// As in `a.dxf,1,200`.
    fn split_quantity(&self) -> Option<Notice> {
        let quantity = self.header.cell(self.record, Column::Quantity);
        let next = self.possible_overflow_of(Column::Quantity)?;
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_first_group = quantity.len() <= 3 && is_digits(quantity) && !quantity.starts_with('0');
        let is_later_group = next.len() == 3 && is_digits(next);
        if self.separator? != ',' || !is_first_group || !is_later_group {
            return None;
        }
        let cause =
            format!("row {} is read with the quantity {quantity}, but may mean {quantity}{next}", self.record.number);
        let remedy = format!(
            "Write the quantity without a thousands separator or, if {quantity} is right, put {next} in quotes."
        );
        Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
    }

    /// As in `a.dxf;3;0;90`. A layup in brackets has a visible end.
    fn split_layup(&self) -> Option<Notice> {
        let layup = self.header.cell(self.record, Column::Layup);
        let next = self.possible_overflow_of(Column::Layup)?;
        let is_open_ended = !layup.is_empty() && !layup.contains([']', ')']);
        let further_plies: Layup = next.parse().ok()?;
        let is_plausible = |angle: &f64| angle.abs() <= 180.0 && angle % (USUAL_ANGLE_STEP_DEG / 2.0) == 0.0;
        if !matches!(self.separator?, ',' | ';')
            || !is_open_ended
            || !further_plies.angles_deg().iter().all(is_plausible)
        {
            return None;
        }
        let cause = format!(
            "row {} is read with the layup {}, which may run on into {}",
            self.record.number,
            quoted(layup),
            quoted(next)
        );
        let remedy = "Separate its plies with slashes, and put the whole layup in brackets, as in [0/90].";
        Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
    }

    /// Two ditto marks or inch signs make one cell of all that lies between them.
    fn swallowed_rows(&self) -> Option<Notice> {
        let separator = self.separator?;
        let quantity_position = self.header.position(Column::Quantity)?;
        let has_quantity = |line: &&str| {
            line.split(separator)
                .nth(quantity_position)
                .is_some_and(|cell| whole_number(cell.trim().trim_matches('"')).is_ok())
        };
        let rows = self.record.written.lines().filter(has_quantity).count();
        if rows < 2 {
            return None;
        }
        let cause = format!(
            "row {} has a cell in quotes that spans {rows} lines with a quantity, which are read as one row",
            self.record.number
        );
        let remedy = "If they are rows of their own, delete the quotation marks. Otherwise keep the cell on one line.";
        Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
    }

    /// For a record above the header, as sorting a sheet with its header leaves it.
    pub fn stray_row(&self) -> Option<Notice> {
        let names_drawing = is_file_name(self.header.cell(self.record, Column::Drawing));
        let has_quantity = whole_number(self.header.cell(self.record, Column::Quantity)).is_ok();
        let cause = format!("row {} stands above the header, and is not read", self.record.number);
        (names_drawing && has_quantity)
            .then(|| Notice::doubt(NoticeKind::UncertainRow, cause, "Move the header to the top."))
    }
}
