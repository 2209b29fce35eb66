//! Excel's workbooks before 2007. `calamine` reads the cells. It does not tell what is hidden, so we look that up in
//! the file's records, which Microsoft describes in \[MS-XLS\].

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions};

use super::book::{damaged, encrypted, unsupported};
use super::grid::{Budget, Grid, Merge, too_many_cells};
use super::value::Value;
use crate::{Error, Notice, NoticeKind};

/// The types of the records that are looked at.
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const FONT: u16 = 0x0031;
const CONTINUE: u16 = 0x003c;
const COLUMNS: u16 = 0x007d;
const SHEET: u16 = 0x0085;
const SHARED_TEXTS: u16 = 0x00fc;
const CELL_WITH_SHARED_TEXT: u16 = 0x00fd;
const ROW: u16 = 0x0208;

/// Where a value stands in its record's data, in bytes.
const SHEET_START_AT: usize = 0;
const FONT_FLAGS_AT: usize = 2;
const ROW_OR_FIRST_COLUMN_AT: usize = 0;
const LAST_COLUMN_AT: usize = 2;
const COLUMN_FLAGS_AT: usize = 8;
const ROW_FLAGS_AT: usize = 12;
const TEXT_NUMBER_AT: usize = 6;

/// The bits that hide a row, that hide columns, and that strike out.
const HIDDEN_ROW: u16 = 0x0020;
const HIDDEN_COLUMNS: u16 = 0x0001;
const STRIKING_FONT: u16 = 0x0008;

/// `calamine` holds all sheets at once, with their empty cells and with a copy of a shared text for each use. These keep
/// that to some hundred megabytes in any file that a spreadsheet writes.
const MOST_CELLS: usize = 4_000_000;
const MOST_BYTES_OF_COPIES: usize = 2_000_000_000;

pub(super) fn read(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Grid>, Error> {
    let stream = workbook_stream(bytes)?;
    if records(&stream).any(|record| record.kind == PASSWORD) {
        return Err(encrypted());
    }
    if most_bytes_of_copies(&stream) > MOST_BYTES_OF_COPIES {
        return Err(too_many_cells());
    }
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut book = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => too_many_cells(),
        error => damaged(error),
    })?;
    let starts = records(&stream).filter(|record| record.kind == SHEET).map(|record| record.long_at(SHEET_START_AT));
    let sheets = book.sheets_metadata().to_vec();
    let strikes_out =
        records(&stream).any(|record| record.kind == FONT && record.word_at(FONT_FLAGS_AT) & STRIKING_FONT != 0);
    let mut grids = Vec::new();
    for (sheet, start) in sheets.iter().zip(starts).filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet) {
        let mut grid = Grid::new(&sheet.name, sheet.visible != SheetVisible::Visible);
        read_cells(&mut book, &mut grid, budget)?;
        grid.merges.extend(book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?.into_iter().map(Merge::from));
        read_hidden(stream.get(start..).unwrap_or_default(), &mut grid);
        grid.doubts.extend(strikes_out.then(struck_out_somewhere));
        grids.push(grid);
    }
    Ok(grids)
}

fn struck_out_somewhere() -> Notice {
    let cause = "the workbook may have text that is struck out, which is read like any other";
    Notice::doubt(NoticeKind::UncertainSheet, cause, "Save it as xlsx or ods, where such cells can be found.")
}

/// The file is a container, in which Office also keeps encrypted xlsx files and CAD programs their models.
fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut container = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if container.is_stream("EncryptedPackage") {
        return Err(encrypted());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| container.is_stream(name));
    let name = name.ok_or_else(|| unsupported("a program's own document that is no workbook"))?;
    let mut stream = Vec::new();
    container.open_stream(name).map_err(damaged)?.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

fn read_cells(book: &mut Xls<Cursor<&[u8]>>, grid: &mut Grid, budget: &mut Budget) -> Result<(), Error> {
    let cells = book.worksheet_range(&grid.name).map_err(damaged)?;
    let formulas = book.worksheet_formula(&grid.name).map_err(damaged)?;
    let (first_row, first_column) = cells.start().unwrap_or_default();
    for (row, column, data) in cells.used_cells() {
        let row = first_row + row as u32;
        let column = first_column + column as u32;
        let value = Value::of(data.clone(), formulas.get_value((row, column)).map_or("", String::as_str));
        if !grid.put(row as usize, column as usize, &value, budget)? {
            break;
        }
    }
    Ok(())
}

/// `sheet` begins with the sheet's first record. Its rows come before any chart, whose end would be taken for its own.
fn read_hidden(sheet: &[u8], grid: &mut Grid) {
    for record in records(sheet).take_while(|record| record.kind != END) {
        let first = usize::from(record.word_at(ROW_OR_FIRST_COLUMN_AT));
        match record.kind {
            ROW if record.word_at(ROW_FLAGS_AT) & HIDDEN_ROW != 0 => grid.hidden_rows.push(first..first + 1),
            COLUMNS if record.word_at(COLUMN_FLAGS_AT) & HIDDEN_COLUMNS != 0 => {
                grid.hidden_columns.push(first..usize::from(record.word_at(LAST_COLUMN_AT)) + 1);
            }
            _ => {}
        }
    }
}

/// The copies cannot take more than all shared texts together, times the uses of the most used one.
fn most_bytes_of_copies(stream: &[u8]) -> usize {
    let mut from_texts = records(stream).skip_while(|record| record.kind != SHARED_TEXTS);
    let first = from_texts.next();
    let pieces = first.into_iter().chain(from_texts.take_while(|record| record.kind == CONTINUE));
    let text_bytes: usize = pieces.map(|record| record.data.len()).sum();
    let mut uses: HashMap<usize, usize> = HashMap::new();
    for record in records(stream).filter(|record| record.kind == CELL_WITH_SHARED_TEXT) {
        *uses.entry(record.long_at(TEXT_NUMBER_AT)).or_default() += 1;
    }
    text_bytes.saturating_mul(uses.into_values().max().unwrap_or(0))
}

struct BinaryRecord<'a> {
    kind: u16,
    data: &'a [u8],
}

impl BinaryRecord<'_> {
    /// 0 beyond the end.
    fn word_at(&self, offset: usize) -> u16 {
        self.data.get(offset..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u16::from_le_bytes(bytes))
    }

    fn long_at(&self, offset: usize) -> usize {
        usize::from(self.word_at(offset)) | usize::from(self.word_at(offset + 2)) << 16
    }
}

/// Each has its type and its length before its data.
fn records(mut rest: &[u8]) -> impl Iterator<Item = BinaryRecord<'_>> {
    std::iter::from_fn(move || {
        let (kind, after_kind) = rest.split_first_chunk()?;
        let (length, after_length) = after_kind.split_first_chunk()?;
        let (data, after_data) = after_length.split_at_checked(u16::from_le_bytes(*length).into())?;
        rest = after_data;
        Some(BinaryRecord { kind: u16::from_le_bytes(*kind), data })
    })
}
