//! Excel's workbooks since 2007. `calamine` reads the cells. It does not tell what is hidden, so we look that up.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx};

use super::book::{damaged, part};
use super::grid::{Budget, Grid, Merge};
use super::struck_text::StruckText;
use super::value::Value;
use super::xml::{Attributes, Step, walk};
use crate::Error;
use crate::import::archive::Member;
use crate::import::order::record::{Quirk, trimmed};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// `members` are the unpacked `bytes`.
pub(super) fn read(bytes: &[u8], members: &[Member], budget: &mut Budget) -> Result<Vec<Grid>, Error> {
    let mut book: Book<'_> = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let index = Index::read(members)?;
    let struck_in_shared_texts = struck_texts(part(members, "sharedStrings.xml").unwrap_or_default())?;
    let mut grids = Vec::new();
    for sheet in book.sheets_metadata().to_vec().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut grid = Grid::new(&sheet.name, sheet.visible != SheetVisible::Visible);
        read_cells(&mut book, &mut grid, index.awaits_calculation, budget)?;
        if grid.may_have_header() {
            grid.merges
                .extend(book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?.into_iter().map(Merge::from));
            read_styles(&mut book, &mut grid)?;
            let xml = index.paths.get(&sheet.name).and_then(|path| part(members, path));
            let xml = xml.ok_or_else(|| damaged("a sheet is missing"))?;
            read_hidden(xml, &mut grid)?;
            grid.mark_texts(&struck_in_shared_texts);
            grid.mark_texts(&struck_texts(xml)?);
        }
        grids.push(grid);
    }
    Ok(grids)
}

/// What the workbook says of its sheets.
struct Index {
    /// By the sheet's name.
    paths: HashMap<String, String>,
    /// Whether it asks to be worked out when it is opened. Its writer then gives every formula the value 0.
    awaits_calculation: bool,
}

impl Index {
    fn read(members: &[Member]) -> Result<Self, Error> {
        let mut targets: HashMap<String, String> = HashMap::new();
        walk(part(members, "workbook.xml.rels").unwrap_or_default(), |step| {
            if let Step::Open("Relationship", attributes) = step {
                targets.extend(attributes.get("Id").zip(attributes.get("Target")));
            }
            Ok(())
        })?;
        let mut index = Self { paths: HashMap::new(), awaits_calculation: false };
        walk(part(members, "workbook.xml").unwrap_or_default(), |step| {
            match step {
                Step::Open("sheet", attributes) => {
                    let path = attributes.get::<String>("id").and_then(|id| targets.remove(&id));
                    index.paths.extend(attributes.get("name").zip(path));
                }
                Step::Open("calcPr", attributes) => index.awaits_calculation = attributes.is_true("fullCalcOnLoad"),
                _ => {}
            }
            Ok(())
        })?;
        Ok(index)
    }
}

fn read_cells(
    book: &mut Book<'_>,
    grid: &mut Grid,
    awaits_calculation: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut cells = book.worksheet_cells_reader(&grid.name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let data = Data::from(cell.value);
        let lacks_value = data == Data::Empty || (awaits_calculation && data == Data::Float(0.0));
        let value = match cell.formula {
            Some(formula) if lacks_value => Value::not_stored(&formula),
            formula => Value::of(data, &formula.unwrap_or_default()),
        };
        let (row, column) = cell.pos;
        if !grid.put(row as usize, column as usize, &value, budget)? {
            break;
        }
    }
    Ok(())
}

/// What is struck out, and the zeros that a format such as `0000` puts before an article's number.
fn read_styles(book: &mut Book<'_>, grid: &mut Grid) -> Result<(), Error> {
    /// No number has more digits in a spreadsheet.
    const MOST_DIGITS: usize = 20;
    let mut cells = book.worksheet_cells_reader(&grid.name).map_err(damaged)?;
    while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
        let Some(style) = cells.styles().get(style) else { continue };
        if style.font.as_ref().is_some_and(|font| font.strikethrough) {
            grid.strike_out(row as usize, column as usize);
        }
        let format = style.number_format.as_ref().map_or("", |format| &format.format_code);
        if format.len() <= MOST_DIGITS
            && format.bytes().all(|byte| byte == b'0')
            && let Some(text) = grid.text_mut(row as usize, column as usize)
            && text.bytes().all(|byte| byte.is_ascii_digit())
        {
            *text = format!("{text:0>width$}", width = format.len());
        }
    }
    Ok(())
}

/// The texts that have runs of letters which are struck out. `calamine` gives only the letters, so a cell is
/// known by those.
fn struck_texts(xml: &[u8]) -> Result<HashMap<String, Quirk>, Error> {
    let mut found = HashMap::new();
    let mut text = String::new();
    let mut runs = StruckText::default();
    let mut is_run_struck = false;
    let mut is_in_letters = false;
    walk(xml, |step| {
        match step {
            Step::Open("strike", attributes) => {
                is_run_struck = attributes.is_true("val") || attributes.all("val").count() == 0
            }
            Step::Close("r") => is_run_struck = false,
            Step::Open("t", _) => is_in_letters = true,
            Step::Close("t") => is_in_letters = false,
            Step::Text(letters) if is_in_letters => {
                text.push_str(letters);
                runs.add(letters, is_run_struck);
            }
            // A shared text, or a cell's own.
            Step::Close("si" | "is") => {
                found.extend(std::mem::take(&mut runs).quirk().map(|quirk| (trimmed(&text).to_owned(), quirk)));
                text.clear();
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(found)
}

/// A filter hides rows in the same way as a person does.
fn read_hidden(xml: &[u8], grid: &mut Grid) -> Result<(), Error> {
    let is_hidden = |attributes: Attributes<'_>, size: &str| {
        attributes.is_true("hidden") || attributes.get(size).is_some_and(|size: f64| size == 0.0)
    };
    // The file counts from 1, and may leave a row's number out.
    let mut number: usize = 0;
    walk(xml, |step| {
        match step {
            Step::Open("row", attributes) => {
                number = attributes.get("r").unwrap_or(number.saturating_add(1));
                if is_hidden(attributes, "ht") {
                    grid.hidden_rows.push(number.saturating_sub(1)..number);
                }
            }
            Step::Open("col", attributes) if is_hidden(attributes, "width") => {
                let first: usize = attributes.get("min").unwrap_or(1);
                grid.hidden_columns.push(first.saturating_sub(1)..attributes.get("max").unwrap_or(first));
            }
            _ => {}
        }
        Ok(())
    })
}
