//! What one row of an order says.

use super::cells::{self, NotWhole, whole_number, without_zero_decimals, yes_or_no};
use super::fields::Field;
use super::header::{Column, Header};
use super::record::{Record, invalid};
use crate::model::names::quoted;
use crate::{Error, Layup, Unit};

/// One row of an order. What it leaves empty is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderRow {
    /// Counting from 1, as a spreadsheet does.
    pub row: usize,
    /// The drawing's path, with forward slashes.
    pub drawing: String,
    /// At least 1, unless the row has `up_to`.
    pub quantity: usize,
    /// How many may be made, if that is more than the quantity.
    pub up_to: Option<usize>,
    /// What to call the item.
    pub name: Option<String>,
    /// Which of the drawing's parts: a number, a name or `all`.
    pub part: Option<String>,
    /// Which size of a graded pattern.
    pub size: Option<String>,
    /// Whether the part is mirrored.
    pub mirror: bool,
    /// Rows share a table only if this is the same, unless layups are mixed.
    pub layup: Option<Layup>,
    /// Whether the layup's cell says `none`, so that no layup from the settings applies either.
    pub has_no_layup: bool,
    /// The layers to read. In the cell, `|` separates them.
    pub layers: Vec<String>,
    /// The unit of the drawing's coordinates.
    pub units: Option<Unit>,
    /// The 0° fibre direction, as the setting `fibre-angle` takes it: a number of degrees, `drawn` or `none`.
    pub fibre_angle: Option<String>,
    /// Its cells in the columns that the product does not know, from the left.
    pub fields: Vec<Field>,
}

impl OrderRow {
    /// The row, or everything that is wrong with it.
    pub(super) fn read(record: &Record, header: &Header, fields: Vec<Field>) -> Result<Self, Vec<Error>> {
        let cell = |column: Column| header.cell(record, column);
        let filled = |column: Column| Some(cell(column)).filter(|text| !text.is_empty());
        let mut faults = Vec::new();
        if cell(Column::Drawing).is_empty() {
            faults.push(invalid("it names no drawing", "Give the drawing's path, or delete the row."));
        }
        let up_to = or_collect(filled(Column::UpTo).map(up_to).transpose(), &mut faults);
        let quantity = or_collect(count("quantity", cell(Column::Quantity)), &mut faults);
        // A spreadsheet's formula gives 0 for a cell that is meant to be empty.
        if let Some(most) = up_to.filter(|most| (1..quantity).contains(most)) {
            let cause = format!("up_to is {most}, which is less than the quantity {quantity}");
            faults.push(invalid(cause, "Give the most parts that may be made, the quantity included."));
        }
        let mirror = or_collect(mirror(cell(Column::Mirror)), &mut faults);
        let units = or_collect(filled(Column::Units).map(unit).transpose(), &mut faults);
        let fibre_angle = or_collect(filled(Column::FibreAngle).map(fibre_angle).transpose(), &mut faults);
        let has_no_layup = cell(Column::Layup).eq_ignore_ascii_case("none");
        let layup = filled(Column::Layup).filter(|_| !has_no_layup).map(layup);
        let layup = or_collect(layup.transpose(), &mut faults);
        if !faults.is_empty() {
            return Err(faults);
        }
        let layers = cell(Column::Layer).split('|').map(str::trim).filter(|layer| !layer.is_empty());
        Ok(Self {
            row: record.number,
            drawing: cell(Column::Drawing).replace('\\', "/"),
            quantity,
            up_to: up_to.filter(|&most| most > quantity),
            name: filled(Column::Name).map(String::from),
            // A part's number is the only number among these. The others are names, and stay as they were typed.
            part: filled(Column::Part).map(|part| without_zero_decimals(part).unwrap_or(part.into())),
            size: filled(Column::Size).map(String::from),
            mirror,
            layup,
            has_no_layup,
            layers: layers.map(String::from).collect(),
            units,
            fibre_angle,
            fields,
        })
    }
}

/// The value, or a stand-in for it once its fault is among `faults`.
fn or_collect<T: Default>(value: Result<T, Error>, faults: &mut Vec<Error>) -> T {
    value.unwrap_or_else(|fault| {
        faults.push(fault);
        T::default()
    })
}

fn up_to(text: &str) -> Result<usize, Error> {
    if text.starts_with('+') {
        let cause = format!("the up_to {} could mean so many in all, or so many more", quoted(text));
        return Err(invalid(cause, "Give the most parts that may be made, the quantity included, without a sign."));
    }
    count("up_to", text)
}

/// `column` is what the message calls the number.
fn count(column: &str, text: &str) -> Result<usize, Error> {
    whole_number(text).map_err(|fault| {
        let (why, remedy) = match fault {
            NotWhole::Ambiguous => ("could mean two numbers", "Write it without a separator."),
            NotWhole::TooLarge => ("is too large", "Give the number of parts."),
            NotWhole::Malformed => ("is not a whole number", "Give the number of parts in digits."),
        };
        invalid(format!("the {column} {} {why}", quoted(text)), remedy)
    })
}

fn mirror(text: &str) -> Result<bool, Error> {
    yes_or_no(text)
        .ok_or_else(|| invalid(format!("the mirror {} is neither yes nor no", quoted(text)), "Write one of those."))
}

fn layup(text: &str) -> Result<Layup, Error> {
    // No setting mends a cell, so the error is worded anew without them.
    text.parse().map_err(|error: Error| invalid(error.cause(), error.remedy()))
}

fn unit(text: &str) -> Result<Unit, Error> {
    text.parse().map_err(|_| {
        invalid(format!("the unit {} is none of mm, cm, m, in, ft, pt and px", quoted(text)), "Write one of those.")
    })
}

fn fibre_angle(text: &str) -> Result<String, Error> {
    cells::fibre_angle(text).ok_or_else(|| {
        invalid(
            format!("the fibre angle {} cannot be read", quoted(text)),
            "Write degrees from -360 to 360, or `drawn`.",
        )
    })
}
