//! One sheet's cells, whatever the format that they came from. Rows and columns count from 0.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::value::Value;
use crate::import::order::header::is_header;
use crate::import::order::near_miss::no_header;
use crate::import::order::record::{MOST_ROWS_ABOVE, Quirk, Record, Records, Source, too_large, trimmed};
use crate::{Error, ErrorKind, Notice, OrderSheet};

/// The memory that the cells of all sheets may take. A few bytes of a workbook can repeat a cell a million times.
pub(super) struct Budget {
    bytes_left: usize,
}

/// Room for the longest order with hundreds of columns, and little enough for a server that reads several at once.
const MOST_BYTES_OF_CELLS: usize = 100_000_000;

impl Default for Budget {
    fn default() -> Self {
        Self { bytes_left: MOST_BYTES_OF_CELLS }
    }
}

impl Budget {
    fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or_else(too_many_cells)?;
        Ok(())
    }
}

pub(super) fn too_many_cells() -> Error {
    let remedy = "Copy the order's sheet into a workbook of its own, or save it as CSV.";
    Error::new(ErrorKind::LimitExceeded, "the workbook's cells are over the limit of what can be held", remedy)
}

/// Cells that are shown as one.
pub(super) struct Merge {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl From<calamine::Dimensions> for Merge {
    fn from(corners: calamine::Dimensions) -> Self {
        // This sorts the corners, which a damaged file may have the wrong way round.
        let calamine::Dimensions { start, end } = calamine::Dimensions::new(corners.start, corners.end);
        Self { rows: start.0 as usize..end.0 as usize + 1, columns: start.1 as usize..end.1 as usize + 1 }
    }
}

#[derive(Default)]
pub(super) struct Grid {
    pub name: String,
    pub is_hidden: bool,
    pub merges: Vec<Merge>,
    pub hidden_rows: Vec<Range<usize>>,
    pub hidden_columns: Vec<Range<usize>>,
    /// What the format could not show of it.
    pub doubts: Vec<Notice>,
    /// Without the blank ones.
    rows: BTreeMap<usize, Record>,
    /// Whether it has further rows, which were not wanted.
    is_cut_off: bool,
}

impl Grid {
    pub fn new(name: &str, is_hidden: bool) -> Self {
        Self { name: name.into(), is_hidden, ..Self::default() }
    }

    /// Give the cells from the top, until this returns `false`. Of a sheet that is no order, only the top is wanted.
    pub fn put(&mut self, row: usize, column: usize, value: &Value, budget: &mut Budget) -> Result<bool, Error> {
        let text = trimmed(&value.text);
        if self.is_cut_off || text.is_empty() {
            return Ok(!self.is_cut_off);
        }
        if !self.rows.contains_key(&row) {
            let is_no_order = self.rows.len() == MOST_ROWS_ABOVE && !self.may_have_header();
            if is_no_order || self.rows.len() > MOST_ROWS_ABOVE + OrderSheet::MOST_ROWS {
                self.is_cut_off = true;
                return Ok(false);
            }
        }
        let record = self.rows.entry(row).or_insert_with(|| Record { number: row + 1, ..Record::default() });
        set(record, column, text, budget)?;
        record.quirks.extend(value.quirk.map(|quirk| (column, quirk)));
        Ok(true)
    }

    /// The text of a cell that is not empty.
    pub fn text_mut(&mut self, row: usize, column: usize) -> Option<&mut String> {
        self.rows.get_mut(&row)?.cells.get_mut(column).filter(|text| !text.is_empty())
    }

    /// Marks each cell that has one of these texts.
    pub fn mark_texts(&mut self, quirks_by_text: &HashMap<String, Quirk>) {
        for record in self.rows.values_mut() {
            let quirk_of = |(column, cell): (usize, &String)| Some((column, *quirks_by_text.get(cell)?));
            record.quirks.extend(record.cells.iter().enumerate().filter_map(quirk_of));
        }
    }

    pub fn strike_out(&mut self, row: usize, column: usize) {
        if let Some(record) = self.rows.get_mut(&row).filter(|record| !record.cell(column).is_empty()) {
            record.quirks.insert((column, Quirk::StruckOut));
        }
    }

    /// A header may be two rows high, so until merged cells are spread, its headings may be in different rows.
    pub fn may_have_header(&self) -> bool {
        is_header(self.top_rows().flat_map(|record| &record.cells))
    }

    /// Call it once all cells and merges are known.
    pub fn spread_merged_cells(&mut self, budget: &mut Budget) -> Result<(), Error> {
        std::mem::take(&mut self.merges).iter().try_for_each(|merge| self.spread(merge, budget))
    }

    /// Among the rows that are not blank.
    fn header_position(&self) -> Option<usize> {
        self.top_rows().position(|record| is_header(&record.cells))
    }

    pub fn has_header(&self) -> bool {
        self.header_position().is_some()
    }

    pub fn has_rows_below_header(&self) -> bool {
        self.header_position().is_some_and(|position| position + 1 < self.rows.len())
    }

    pub fn top_rows(&self) -> impl Iterator<Item = &Record> {
        self.rows.values().take(MOST_ROWS_ABOVE)
    }

    /// `notices` are about the choice of this sheet.
    pub fn into_records(mut self, mut notices: Vec<Notice>, budget: &mut Budget) -> Result<Records, Error> {
        notices.append(&mut self.doubts);
        if self.is_cut_off {
            return Err(too_large(OrderSheet::MOST_ROWS, "rows"));
        }
        for range in self.hidden_rows.iter().filter(|range| !range.is_empty()) {
            for (_, record) in self.rows.range_mut(range.clone()) {
                record.is_hidden = true;
            }
        }
        let position = self.header_position().ok_or_else(|| no_header(self.top_rows()))?;
        let width = self.rows.values().map(|record| record.cells.len()).max().unwrap_or(0);
        let mut rows = self.rows.into_values();
        let above_header = rows.by_ref().take(position).collect();
        let mut header = rows.next().unwrap_or_default();
        // Cells have no separators to slip over, so one beyond the last heading is simply in a column without one.
        header.cells.resize(width, String::new());
        for column in self.hidden_columns.iter().flat_map(|range| range.start..range.end.min(width)) {
            budget.spend(1)?;
            header.quirks.insert((column, Quirk::HiddenColumn));
        }
        Ok(Records { above_header, header, records: rows.collect(), source: Source::Sheet(self.name), notices })
    }

    /// The first cell's value goes for each of the rows. What the others held before is not shown, and does not count.
    fn spread(&mut self, merge: &Merge, budget: &mut Budget) -> Result<(), Error> {
        let first_column = merge.columns.start;
        let top = self.rows.get(&merge.rows.start);
        let text = top.map_or("", |top| top.cell(first_column)).to_owned();
        let is_of_cell = |(column, _): &(usize, Quirk)| *column == first_column;
        let quirks: Vec<(usize, Quirk)> = top.iter().flat_map(|top| &top.quirks).copied().filter(is_of_cell).collect();
        for (&row, record) in self.rows.range_mut(merge.rows.clone()) {
            budget.spend(merge.columns.len())?;
            for cell in record.cells.iter_mut().take(merge.columns.end).skip(first_column) {
                cell.clear();
            }
            set(record, first_column, &text, budget)?;
            if row > merge.rows.start && !text.is_empty() {
                record.quirks.extend(&quirks);
                record.quirks.insert((first_column, Quirk::MergedFromAbove));
            }
        }
        Ok(())
    }
}

fn set(record: &mut Record, column: usize, text: &str, budget: &mut Budget) -> Result<(), Error> {
    let new_cells = (column + 1).saturating_sub(record.cells.len());
    budget.spend(new_cells.max(1).saturating_mul(size_of::<String>()).saturating_add(text.len()))?;
    record.cells.resize(record.cells.len() + new_cells, String::new());
    record.cells[column] = text.into();
    Ok(())
}
