//! What is not read, and may yet bear on what is made: a field that looks like a column of the order, or a layup in the
//! title. To carry it along in silence would give the wrong parts.

use std::collections::HashMap;

use super::cells::whole_number;
use super::header::{Column, Header, NOT_SINGLE_PARTS, cells_under, column_of, is_known, letters};
use super::misreading::USUAL_ANGLE_STEP_DEG;
use super::near_miss;
use super::record::{Quirk, Record, column_letters};
use crate::model::names::quoted;
use crate::{Layup, Notice, NoticeKind};

/// More columns would not be an order, but another kind of table.
const MOST_EXAMINED: usize = 200;

const WORDS_FOR_SETS: [&str; 6] = ["sets", "noofsets", "numberofsets", "kits", "sätze", "anzahlsätze"];
const WORDS_FOR_UNIT: [&str; 6] = ["uom", "unit", "unitofmeasure", "einheit", "mengeneinheit", "me"];
const WORDS_FOR_CANCELLED: [&str; 6] = ["cancelled", "canceled", "onhold", "storniert", "storno", "entfällt"];
const WORDS_FOR_LEFT: [&str; 4] = ["l", "lh", "left", "links"];
const WORDS_FOR_RIGHT: [&str; 4] = ["r", "rh", "right", "rechts"];

/// With one of these, a second quantity counts further parts, and is no note of what is in stock.
const WORDS_FOR_FURTHER_PARTS: [&str; 8] = ["mirror", "spiegel", "left", "right", "links", "rechts", "total", "gesamt"];

pub(super) fn in_fields(header: &Header, headings: &Record, items: &[&Record]) -> Vec<Notice> {
    let unknown = header.unread_positions().filter(|&position| !is_known(headings.cell(position)));
    let fields = unknown.take(MOST_EXAMINED).map(|position| Suspect { header, headings, items, position });
    fields.filter(|field| field.cells().next().is_some()).filter_map(|field| field.doubt()).collect()
}

/// A column that is not read, and has something in it.
struct Suspect<'a> {
    header: &'a Header,
    headings: &'a Record,
    items: &'a [&'a Record],
    position: usize,
}

impl Suspect<'_> {
    fn heading(&self) -> &str {
        self.headings.cell(self.position)
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        cells_under(self.position, self.items)
    }

    fn doubt(&self) -> Option<Notice> {
        let (what, remedy) = if let Some(name) = self.meant_column().map(Column::name) {
            let remedy = format!("To have it read, head it `{name}`. Otherwise give it a name that is less alike.");
            (format!("may be meant for `{name}`"), remedy)
        } else if let Some(name) = self.continued_column().map(Column::name) {
            (
                format!("may belong to `{name}` beside it"),
                format!("Give `{name}` one column, and this one a heading of its own."),
            )
        } else if self.counts_parts() {
            let remedy = "Give each row's whole number of single parts under `quantity`, and rename this column.";
            ("may change how many parts are meant".into(), remedy.into())
        } else if self.has_both_hands_of_one_drawing() {
            let remedy = "Add the column `mirror`, with yes in the rows that are the drawing's mirror image.";
            ("asks for a left and a right part from one drawing".into(), remedy.into())
        } else if let Some(row) = self.cancelled_row() {
            (format!("seems to cancel row {row}"), "Delete the rows that are not to be made.".into())
        } else {
            return None;
        };
        let name = if self.heading().is_empty() { column_letters(self.position) } else { quoted(self.heading()) };
        Some(Notice::doubt(NoticeKind::UncertainColumn, format!("the column {name} is not read, but {what}"), remedy))
    }

    /// Only one that the order lacks.
    fn meant_column(&self) -> Option<Column> {
        let by_words = near_miss::related(self.heading()).filter(|&column| self.fits(column));
        let by_cells = self.cells().any(is_surely_a_layup).then_some(Column::Layup);
        let mut suspects = near_miss::misspelt(self.heading()).into_iter().chain(by_words).chain(by_cells);
        suspects.find(|&column| self.header.position(column).is_none())
    }

    fn fits(&self, column: Column) -> bool {
        self.cells().all(|cell| column.could_hold(cell) == Some(true))
    }

    /// As under a heading that is merged over two columns.
    fn continued_column(&self) -> Option<Column> {
        let has_own_heading = !self.heading().is_empty() && !self.headings.has(self.position, Quirk::OnlySubheading);
        let (_, left) = self.header.read_columns().find(|&(position, _)| position + 1 == self.position)?;
        let do_cells_fit = if left == Column::Quantity { self.has_counts() } else { self.fits(left) };
        (!has_own_heading && do_cells_fit).then_some(left)
    }

    fn has_counts(&self) -> bool {
        self.cells().all(|cell| whole_number(cell).is_ok())
    }

    fn counts_parts(&self) -> bool {
        let heading = letters(self.heading());
        let is_sets = WORDS_FOR_SETS.contains(&heading.as_str()) && self.cells().any(|cell| cell != "1");
        let is_further_quantity = near_miss::related(self.heading()).any(|column| column == Column::Quantity)
            && WORDS_FOR_FURTHER_PARTS.iter().any(|word| heading.contains(word));
        let is_several = |cell: &str| NOT_SINGLE_PARTS.iter().any(|word| letters(cell).starts_with(word));
        let is_unit_of_several = WORDS_FOR_UNIT.contains(&heading.as_str()) && self.cells().any(is_several);
        ((is_sets || is_further_quantity) && self.has_counts()) || is_unit_of_several
    }

    fn cancelled_row(&self) -> Option<usize> {
        let is_cancelled = |item: &&&Record| WORDS_FOR_CANCELLED.contains(&letters(item.cell(self.position)).as_str());
        let is_made = |item: &&&Record| whole_number(self.header.cell(item, Column::Quantity)) != Ok(0);
        Some(self.items.iter().filter(is_made).find(is_cancelled)?.number)
    }

    fn has_both_hands_of_one_drawing(&self) -> bool {
        if self.header.position(Column::Mirror).is_some() {
            return false;
        }
        let mut is_left_by_part: HashMap<[&str; 2], bool> = HashMap::new();
        self.items.iter().any(|item| {
            let hand = letters(item.cell(self.position));
            let is_left = WORDS_FOR_LEFT.contains(&hand.as_str());
            let part = [Column::Drawing, Column::Part].map(|column| self.header.cell(item, column));
            (is_left || WORDS_FOR_RIGHT.contains(&hand.as_str()))
                && *is_left_by_part.entry(part).or_insert(is_left) != is_left
        })
    }
}

/// Several plies at the usual angles, which a date or an article's number hardly ever is.
fn is_surely_a_layup(cell: &str) -> bool {
    let Ok(layup) = cell.parse::<Layup>() else { return false };
    let angles = layup.angles_deg();
    cell.contains(['/', '[']) && angles.len() > 1 && angles.iter().all(|angle| angle % USUAL_ANGLE_STEP_DEG == 0.0)
}

/// For a row that is no item, such as `Layup: [0/90]s` above the header. The value may be in the next cell.
pub(super) fn in_remark(record: &Record) -> Option<Notice> {
    let pieces = record.cells.iter().flat_map(|cell| cell.split(':')).map(str::trim);
    let pieces: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).collect();
    let is_setting = |&[label, value]: &[&str; 2]| match column_of(label) {
        Some(column @ (Column::Layup | Column::Mirror | Column::FibreAngle | Column::Units)) => {
            column.could_hold(value) == Some(true)
        }
        _ => WORDS_FOR_SETS.contains(&letters(label).as_str()) && whole_number(value).is_ok_and(|sets| sets > 1),
    };
    let [label, value] = pieces.array_windows().copied().find(is_setting)?;
    let cause = format!("row {} gives {} as {}, which is not read there", record.number, quoted(label), quoted(value));
    let remedy = "Put it into each row's own columns, and take it out of that row.";
    Some(Notice::doubt(NoticeKind::UncertainRow, cause, remedy))
}
