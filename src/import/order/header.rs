//! Which column of an order is which.

use super::cells::{fibre_angle, whole_number, yes_or_no};
use super::record::{Record, invalid};
use crate::model::names::{composed, quoted};
use crate::{Error, Layup, Notice, NoticeKind, Unit};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Drawing,
    Quantity,
    UpTo,
    Name,
    Part,
    Size,
    Mirror,
    Layup,
    Layer,
    Units,
    FibreAngle,
}

impl Column {
    pub fn name(self) -> &'static str {
        HEADINGS.iter().find(|(column, _)| *column == self).map_or("", |(_, names)| names[0])
    }

    /// Whether a cell could be of this column; `None` if only a drawing can tell, or any text would do.
    pub fn could_hold(self, cell: &str) -> Option<bool> {
        match self {
            Self::UpTo => Some(whole_number(cell).is_ok()),
            Self::Mirror => Some(yes_or_no(cell).is_some()),
            Self::Layup => Some(cell.parse::<Layup>().is_ok()),
            Self::Units => Some(cell.parse::<Unit>().is_ok()),
            Self::FibreAngle => Some(fibre_angle(cell).is_some()),
            Self::Drawing | Self::Quantity | Self::Name | Self::Part | Self::Size | Self::Layer => None,
        }
    }
}

/// Each column's name, and other headings that can mean nothing else.
pub(super) const HEADINGS: [(Column, &[&str]); 11] = [
    (Column::Drawing, &["drawing", "zeichnung"]),
    (Column::Quantity, &["quantity", "qty", "anzahl", "menge", "stückzahl"]),
    (Column::UpTo, &["up_to", "bis_zu"]),
    (Column::Name, &["name"]),
    (Column::Part, &["part"]),
    (Column::Size, &["size"]),
    (Column::Mirror, &["mirror", "mirrored", "gespiegelt", "spiegeln"]),
    (Column::Layup, &["layup", "lagenaufbau"]),
    (Column::Layer, &["layer", "layers"]),
    (Column::Units, &["units"]),
    (
        Column::FibreAngle,
        &["fibre_angle", "fiber_angle", "fibre_direction", "fiber_direction", "faserwinkel", "faserrichtung"],
    ),
];

pub(super) const REQUIRED: [Column; 2] = [Column::Drawing, Column::Quantity];

/// Explanations that people write after a heading without brackets, in letters alone.
const BARE_EXPLANATIONS: [&str; 10] = ["yn", "yesno", "jn", "janein", "pcs", "stk", "stück", "deg", "degrees", "grad"];

/// Words in a quantity's explanation by which it may count something other than parts.
pub(super) const NOT_SINGLE_PARTS: [&str; 7] = ["pair", "paar", "set", "satz", "sätze", "dozen", "thousand"];

/// A heading that names a known column.
struct Heading {
    column: Column,
    /// What follows the name, as `pcs` does in `Quantity [pcs]`, in lower-case letters and digits.
    explanation: Option<String>,
}

impl Heading {
    fn read(text: &str) -> Option<Self> {
        let whole = letters(text);
        if let Some(column) = column_named(&whole) {
            return Some(Self { column, explanation: None });
        }
        if let Some((name, bracketed)) = text.split_once(['(', '[', '{']) {
            return Some(Self { column: column_named(&letters(name))?, explanation: Some(letters(bracketed)) });
        }
        BARE_EXPLANATIONS.iter().find_map(|&explanation| {
            let column = column_named(whole.strip_suffix(explanation)?)?;
            Some(Self { column, explanation: Some(explanation.into()) })
        })
    }
}

/// In lower case, and without blanks and marks.
pub(super) fn letters(text: &str) -> String {
    composed(text).to_lowercase().chars().filter(|character| character.is_alphanumeric()).collect()
}

fn column_named(name: &str) -> Option<Column> {
    let is_name = |known: &&str| known.chars().filter(|&character| character != '_').eq(name.chars());
    HEADINGS.iter().find(|(_, names)| names.iter().any(is_name)).map(|(column, _)| *column)
}

pub(super) fn is_known(heading: &str) -> bool {
    column_of(heading).is_some()
}

pub(super) fn is_required(heading: &str) -> bool {
    column_of(heading).is_some_and(|column| REQUIRED.contains(&column))
}

pub(super) fn is_header<'a>(cells: impl IntoIterator<Item = &'a String>) -> bool {
    let filled = cells.into_iter().filter(|cell| !cell.is_empty());
    let columns: Vec<Column> = filled.filter_map(|cell| column_of(cell)).collect();
    REQUIRED.iter().all(|required| columns.contains(required))
}

pub(super) fn column_of(heading: &str) -> Option<Column> {
    Heading::read(heading).map(|heading| heading.column)
}

pub(super) struct Header {
    /// For each position; `None` where the column is not read.
    columns: Vec<Option<Column>>,
    pub notices: Vec<Notice>,
}

impl Header {
    /// A plain heading goes before one with an explanation, so `Quantity (delivered)` can stand beside `Quantity`.
    /// Where a heading leaves its meaning open, the cells of `records` decide.
    pub fn read(header: &Record, records: &[&Record]) -> Result<Self, Error> {
        let headings: Vec<Option<Heading>> = header.cells.iter().map(|cell| Heading::read(cell)).collect();
        let mut result = Self { columns: vec![None; headings.len()], notices: Vec::new() };
        for (column, _) in HEADINGS {
            let positions = |is_explained: bool| -> Vec<usize> {
                let is_wanted =
                    |heading: &Heading| heading.column == column && heading.explanation.is_some() == is_explained;
                (0..headings.len()).filter(|&position| headings[position].as_ref().is_some_and(is_wanted)).collect()
            };
            let is_required = REQUIRED.contains(&column);
            match (&positions(false)[..], &positions(true)[..]) {
                ([], []) => {}
                (&[plain], _) => result.columns[plain] = Some(column),
                ([], &[explained]) => {
                    let explanation = headings[explained].as_ref().and_then(|heading| heading.explanation.as_deref());
                    result.take_explained(column, explained, explanation.unwrap_or_default(), header, records);
                }
                ([], &[first, ..]) if !is_required => {
                    result.doubt_unread(header.cell(first), "another heading is like it")
                }
                _ => {
                    let cause = format!("row {} has the column `{}` twice", header.number, column.name());
                    return Err(invalid(cause, "Delete or rename one."));
                }
            }
        }
        Ok(result)
    }

    /// An explanation may also say that the column holds something else, as `Size (mm)` does.
    fn take_explained(
        &mut self,
        column: Column,
        position: usize,
        explanation: &str,
        header: &Record,
        records: &[&Record],
    ) {
        let heading = header.cell(position);
        let mut cells = cells_under(position, records);
        let do_cells_fit = match column {
            Column::Size if explanation.parse::<Unit>().is_ok() => return,
            // It is often an article's number. That is safe to leave out: a drawing of several parts is then refused.
            Column::Part if !explains_format(explanation) => return,
            // As in `Units (sold)`.
            Column::Units if cells.clone().all(|cell| whole_number(cell).is_ok()) => return,
            // Only a drawing can tell whether these fit. A word that explains the format is evidence that they do.
            Column::Size | Column::Layer => explains_format(explanation),
            _ => cells.all(|cell| column.could_hold(cell) != Some(false)),
        };
        if !do_cells_fit {
            return self.doubt_unread(heading, "it may hold something else");
        }
        self.columns[position] = Some(column);
        let has_factor = explanation.contains(|character: char| character.is_ascii_digit());
        if column == Column::Quantity && (has_factor || NOT_SINGLE_PARTS.iter().any(|word| explanation.contains(word)))
        {
            let cause = format!("the column {} is read as a number of single parts", quoted(heading));
            let remedy = "Give the number of parts, under the heading `quantity`.";
            self.notices.push(Notice::doubt(NoticeKind::UncertainColumn, cause, remedy));
        }
    }

    fn doubt_unread(&mut self, heading: &str, why: &str) {
        let cause = format!("the column {} is not read, since {why}", quoted(heading));
        let remedy = "To have it read, shorten its heading to the first word. Otherwise give it another name.";
        self.notices.push(Notice::doubt(NoticeKind::UncertainColumn, cause, remedy));
    }

    /// Each with its position.
    pub fn read_columns(&self) -> impl Iterator<Item = (usize, Column)> {
        self.columns.iter().enumerate().filter_map(|(position, column)| Some((position, (*column)?)))
    }

    pub fn unread_positions(&self) -> impl Iterator<Item = usize> {
        (0..self.width()).filter(|&position| self.columns[position].is_none())
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&found| found == Some(column))
    }

    /// Empty if the order has no such column.
    pub fn cell<'r>(&self, record: &'r Record, column: Column) -> &'r str {
        self.position(column).map_or("", |position| record.cell(position))
    }

    /// Whether the column at this position takes any text, so that nothing would show a value that strayed into it.
    pub fn takes_any_text(&self, position: usize) -> bool {
        matches!(self.columns.get(position), Some(None | Some(Column::Name)))
    }
}

/// Those that are not empty.
pub(super) fn cells_under<'r>(position: usize, records: &'r [&Record]) -> impl Iterator<Item = &'r str> + Clone {
    records.iter().map(move |record| record.cell(position)).filter(|cell| !cell.is_empty())
}

fn explains_format(explanation: &str) -> bool {
    const WORDS: [&str; 7] = ["optional", "dxf", "svg", "pattern", "drawing", "cad", "orname"];
    WORDS.iter().any(|word| explanation.contains(word))
}
