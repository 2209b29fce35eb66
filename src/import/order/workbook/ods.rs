//! LibreOffice's workbooks, by the OpenDocument standard. We read them ourselves: `calamine` gives neither their merged
//! nor their hidden cells, and makes every copy of a repeated cell before a limit could apply.

use std::collections::HashSet;
use std::ops::Range;

use super::book::{damaged, encrypted, part};
use super::grid::{Budget, Grid, Merge};
use super::struck_text::StruckText;
use super::value::Value;
use super::xml::{Attributes, Step, walk};
use crate::Error;
use crate::import::archive::Member;
use crate::import::order::record::{Quirk, trimmed};

pub(super) fn is_spreadsheet(members: &[Member]) -> bool {
    part(members, "mimetype").is_some_and(|kind| kind.starts_with(b"application/vnd.oasis.opendocument.spreadsheet"))
}

pub(super) fn read(members: &[Member], budget: &mut Budget) -> Result<Vec<Grid>, Error> {
    if String::from_utf8_lossy(part(members, "manifest.xml").unwrap_or_default()).contains(":encryption-data") {
        return Err(encrypted());
    }
    let mut reader = Content::default();
    walk(part(members, "content.xml").ok_or_else(|| damaged("it has no content"))?, |step| reader.take(step, budget))?;
    Ok(reader.grids)
}

/// Where the reading stands.
#[derive(Default)]
struct Content {
    grids: Vec<Grid>,
    /// The names of the style that is being defined, and of those that hide a sheet or strike a cell out.
    style: String,
    hiding_styles: HashSet<String>,
    striking_styles: HashSet<String>,
    /// The columns whose own style strikes out, and how many columns have been described.
    struck_columns: Vec<Range<usize>>,
    described_columns: usize,
    /// An element stands for several rows or columns if they are alike.
    rows: Range<usize>,
    row_cells: Vec<Cell>,
    columns: Range<usize>,
    cell: Option<Cell>,
    /// How many elements are open whose text is not the cell's, such as a comment.
    foreign_depth: usize,
}

#[derive(Default)]
struct Cell {
    columns: Range<usize>,
    /// What its attributes say; `None` if its paragraphs are its value.
    value: Option<Value>,
    paragraphs: Vec<String>,
    is_in_paragraph: bool,
    has_failed: bool,
    is_struck_out: bool,
    /// For each span of its text that is open, whether it is struck out.
    spans: Vec<bool>,
    runs: StruckText,
}

impl Content {
    fn take(&mut self, step: Step<'_>, budget: &mut Budget) -> Result<(), Error> {
        match step {
            Step::Open(..) if self.foreign_depth > 0 => self.foreign_depth += 1,
            Step::Close(_) if self.foreign_depth > 0 => self.foreign_depth -= 1,
            Step::Text(_) if self.foreign_depth > 0 => {}
            Step::Close("table-cell" | "covered-table-cell") => {
                self.row_cells.extend(self.cell.take().map(Cell::finished).filter(Cell::is_filled));
            }
            Step::Close("table-row") => self.put_row(budget)?,
            step if self.cell.is_some() => self.take_in_cell(step),
            Step::Open(name, attributes) => self.open(name, attributes),
            Step::Close(_) | Step::Text(_) => {}
        }
        Ok(())
    }

    fn take_in_cell(&mut self, step: Step<'_>) {
        /// A longer run of blanks says nothing more.
        const MOST_BLANKS: usize = 8;
        let Some(cell) = &mut self.cell else { return };
        match step {
            Step::Open("p" | "h", _) => {
                cell.paragraphs.push(String::new());
                cell.is_in_paragraph = true;
            }
            Step::Close("p" | "h") => cell.is_in_paragraph = false,
            Step::Open(..) if !cell.is_in_paragraph => self.foreign_depth = 1,
            Step::Open("s", attributes) => cell.append(&" ".repeat(attributes.get("c").unwrap_or(1).min(MOST_BLANKS))),
            Step::Open("span", attributes) => {
                let style: String = attributes.get("style-name").unwrap_or_default();
                cell.spans.push(self.striking_styles.contains(&style));
            }
            Step::Close("span") => cell.spans.truncate(cell.spans.len().saturating_sub(1)),
            Step::Open("tab", _) => cell.append("\t"),
            Step::Open("line-break", _) => cell.append("\n"),
            Step::Text(text) if cell.is_in_paragraph => cell.append(text),
            Step::Open(..) | Step::Close(_) | Step::Text(_) => {}
        }
    }

    fn open(&mut self, name: &str, attributes: Attributes<'_>) {
        let text = |name: &str| attributes.get::<String>(name).unwrap_or_default();
        let has_line = |name: &str| !matches!(text(name).as_str(), "" | "none");
        match name {
            "style" => self.style = text("name"),
            "table-properties" if text("display") == "false" => {
                self.hiding_styles.insert(self.style.clone());
            }
            "text-properties" if has_line("text-line-through-style") || has_line("text-line-through-type") => {
                self.striking_styles.insert(self.style.clone());
            }
            // The copies of sheets that other files are linked to, and what is drawn over the cells.
            "dde-links" | "shapes" | "tracked-changes" => self.foreign_depth = 1,
            "table" => {
                self.grids.push(Grid::new(&text("name"), self.hiding_styles.contains(&text("style-name"))));
                self.rows = 0..0;
                self.described_columns = 0;
                self.struck_columns.clear();
            }
            _ => self.open_in_sheet(name, attributes),
        }
    }

    fn open_in_sheet(&mut self, name: &str, attributes: Attributes<'_>) {
        let Some(grid) = self.grids.last_mut() else { return };
        // No sheet has more rows, so a larger count is damage.
        const LARGEST_COUNT: usize = 1 << 24;
        let span =
            |start: usize, count: &str| start..start + attributes.get(count).unwrap_or(1).clamp(1, LARGEST_COUNT);
        let is_hidden = attributes.all("visibility").any(|visibility| visibility != "visible");
        let strikes = |style: &str| attributes.get::<String>(style).map(|style| self.striking_styles.contains(&style));
        match name {
            "table-column" => {
                let columns = span(self.described_columns, "number-columns-repeated");
                self.described_columns = columns.end;
                grid.hidden_columns.extend(is_hidden.then(|| columns.clone()));
                self.struck_columns.extend((strikes("default-cell-style-name") == Some(true)).then_some(columns));
            }
            "table-row" => {
                self.rows = span(self.rows.end, "number-rows-repeated");
                self.columns = 0..0;
                grid.hidden_rows.extend(is_hidden.then(|| self.rows.clone()));
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = span(self.columns.end, "number-columns-repeated");
                let rows = span(self.rows.start, "number-rows-spanned");
                let columns = span(self.columns.start, "number-columns-spanned");
                if rows.len() > 1 || columns.len() > 1 {
                    grid.merges.push(Merge { rows, columns });
                }
                let next = self.struck_columns.partition_point(|struck| struck.end <= self.columns.start);
                let by_column =
                    self.struck_columns.get(next).is_some_and(|struck| struck.contains(&self.columns.start));
                self.cell = Some(Cell {
                    columns: self.columns.clone(),
                    value: stated_value(attributes),
                    has_failed: attributes.all("value-type").any(|kind| kind == "error"),
                    is_struck_out: strikes("style-name").unwrap_or(by_column),
                    ..Cell::default()
                });
            }
            _ => {}
        }
    }

    fn put_row(&mut self, budget: &mut Budget) -> Result<(), Error> {
        let cells = std::mem::take(&mut self.row_cells);
        let Some(grid) = self.grids.last_mut().filter(|_| !cells.is_empty()) else { return Ok(()) };
        for row in self.rows.clone() {
            for cell in &cells {
                let Some(value) = &cell.value else { continue };
                for column in cell.columns.clone() {
                    if !grid.put(row, column, value, budget)? {
                        return Ok(());
                    }
                    if cell.is_struck_out {
                        grid.strike_out(row, column);
                    }
                }
            }
        }
        Ok(())
    }
}

fn stated_value(attributes: Attributes<'_>) -> Option<Value> {
    let formula: String = attributes.get("formula").unwrap_or_default();
    // It begins with the name of its language, as in `of:=1+1`.
    let formula = formula.split_once('=').map_or("", |(_, formula)| formula);
    let Some(kind) = attributes.get::<String>("value-type") else {
        // LibreOffice states no type for a formula whose value is the empty text, but it writes the paragraph.
        return (!formula.is_empty()).then(|| Value::not_stored(formula));
    };
    match kind.as_str() {
        "float" | "percentage" | "currency" => Some(Value::number(attributes.get("value")?, formula)),
        "date" => Some(Value::iso_date(&attributes.get::<String>("date-value")?)),
        "time" => Some(Value::with_quirk(attributes.get::<String>("time-value")?, Quirk::Date)),
        "boolean" => Some(Value::truth(attributes.is_true("boolean-value"))),
        _ => attributes.get::<String>("string-value").map(Value::text),
    }
}

impl Cell {
    fn append(&mut self, text: &str) {
        self.runs.add(text, self.spans.last() == Some(&true));
        if let Some(paragraph) = self.paragraphs.last_mut() {
            paragraph.push_str(text);
        }
    }

    /// The paragraphs are what the cell shows. That is the better text for a time, and for a number with zeros
    /// before it.
    fn finished(mut self) -> Self {
        let is_shown = !self.paragraphs.is_empty();
        let shown = std::mem::take(&mut self.paragraphs).join("\n");
        let value = match self.value.take() {
            _ if self.has_failed => Value::with_quirk(shown, Quirk::FailedFormula),
            None => Value { text: shown, quirk: self.runs.quirk() },
            Some(stated) if is_shown && stated.quirk == Some(Quirk::NoStoredValue) => Value::text(shown),
            // A time is stated as a duration, such as `PT08H30M00S`.
            Some(stated) if is_shown && stated.quirk == Some(Quirk::Date) && stated.text.starts_with('P') => {
                Value::with_quirk(shown, Quirk::Date)
            }
            Some(stated) if is_shown && shown.trim_start_matches('0') == stated.text => Value { text: shown, ..stated },
            Some(stated) => stated,
        };
        Self { value: Some(value), ..self }
    }

    fn is_filled(&self) -> bool {
        self.value.as_ref().is_some_and(|value| !trimmed(&value.text).is_empty())
    }
}
