//! The columns of an order.

use super::cells::{whole_number, yes_or_no};
use super::csv::{self, Cells, Row, invalid};
use crate::import::Unit;
use crate::import::format::quoted;
use crate::{Error, ErrorKind, Layup, Notice, NoticeKind};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Drawing,
    Quantity,
    Name,
    Part,
    Size,
    Mirror,
    Layup,
    Layer,
    Units,
}

/// Each column's name, and other headings that can mean nothing else.
const HEADINGS: [(Column, &[&str]); 9] = [
    (Column::Drawing, &["drawing", "zeichnung"]),
    (Column::Quantity, &["quantity", "qty", "anzahl", "menge", "stückzahl"]),
    (Column::Name, &["name"]),
    (Column::Part, &["part"]),
    (Column::Size, &["size"]),
    (Column::Mirror, &["mirror", "mirrored", "gespiegelt", "spiegeln"]),
    (Column::Layup, &["layup", "lagenaufbau"]),
    (Column::Layer, &["layer", "layers"]),
    (Column::Units, &["units"]),
];

fn column(heading: &str) -> Option<Column> {
    let letters: String = heading.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    HEADINGS.iter().find(|(_, names)| names.contains(&letters.as_str())).map(|(column, _)| *column)
}

/// One row of an order. What it leaves empty is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderRow {
    /// Counting from 1, as a spreadsheet does.
    pub row: usize,
    /// The drawing's path, with forward slashes.
    pub drawing: String,
    /// At least 1.
    pub quantity: usize,
    /// What to call the item.
    pub name: Option<String>,
    /// Which of the drawing's parts: a number, a name or `all`.
    pub part: Option<String>,
    /// Which size of a graded pattern.
    pub size: Option<String>,
    /// Whether the part is mirrored.
    pub mirror: bool,
    /// Rows share a table only if this is the same.
    pub layup: Option<Layup>,
    /// The layers to read; the cell parts them with `|`.
    pub layers: Vec<String>,
    /// The unit of the drawing's coordinates.
    pub units: Option<Unit>,
}

/// An order as a spreadsheet saved it. It names drawings, and opens none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrderSheet {
    /// Those that are sound.
    pub rows: Vec<OrderRow>,
    /// Each other row's number, and what is wrong with it. Add those of the drawings, and refuse the order
    /// with [`Self::require_sound`].
    pub faults: Vec<(usize, String)>,
    /// What was passed over.
    pub notices: Vec<Notice>,
}

impl OrderSheet {
    /// A larger file is refused.
    pub const MOST_BYTES: usize = 4_000_000;

    /// Blank ones do not count.
    pub const MOST_ROWS: usize = 2000;

    /// Reads CSV with commas, semicolons or tabs, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// If the bytes are no order at all. A row that is wrong is no error: see [`Self::faults`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let too_large = |limit: String| {
            Error::new(ErrorKind::LimitExceeded, format!("the order is over the limit of {limit}"), "Split it.")
        };
        if bytes.len() > Self::MOST_BYTES {
            return Err(too_large(format!("{} bytes", Self::MOST_BYTES)));
        }
        let is_header = |cells: &[String]| {
            [Column::Drawing, Column::Quantity]
                .iter()
                .all(|&wanted| cells.iter().any(|cell| column(cell) == Some(wanted)))
        };
        let Cells { header, rows, separator, guessed_encoding } = csv::read(bytes, is_header, Self::MOST_ROWS)?;
        if rows.len() > Self::MOST_ROWS {
            return Err(too_large(format!("{} rows", Self::MOST_ROWS)));
        }
        let columns: Vec<Option<Column>> = header.cells.iter().map(|heading| column(heading)).collect();
        if let Some((_, names)) =
            HEADINGS.iter().find(|(wanted, _)| columns.iter().filter(|&&found| found == Some(*wanted)).count() > 1)
        {
            return Err(invalid(
                format!("row {} has the column `{}` twice", header.number, names[0]),
                "Delete or rename one.",
            ));
        }

        let mut sheet = Self { rows: Vec::new(), faults: Vec::new(), notices: Vec::new() };
        if let Some(encoding) = guessed_encoding {
            let cause = format!("the order was read as {encoding}");
            let remedy = "If a name looks wrong, save it as CSV UTF-8.";
            sheet.notices.push(Notice::note(NoticeKind::AssumedEncoding, cause).with_remedy(remedy));
        }
        let unknown = header.cells.iter().filter(|heading| !heading.is_empty() && column(heading).is_none());
        let unknown: Vec<String> = unknown.take(20).map(|heading| quoted(heading)).collect();
        if !unknown.is_empty() {
            sheet.notices.push(Notice::note(
                NoticeKind::LeftOut,
                format!("the order's other columns are not read: {}", unknown.join(", ")),
            ));
        }
        for row in rows.iter().filter(|row| row.cells != header.cells) {
            match parse(row, &columns, separator) {
                Ok(row) if row.quantity == 0 => {
                    sheet.notices.push(Notice::note(
                        NoticeKind::LeftOut,
                        format!("row {} has the quantity 0, and is left out", row.row),
                    ));
                }
                Ok(row) => sheet.rows.push(row),
                Err(fault) => sheet.faults.push((row.number, fault)),
            }
        }
        if sheet.rows.is_empty() && sheet.faults.is_empty() {
            return Err(invalid("the order has no row with a quantity", "Add one below the header."));
        }
        Ok(sheet)
    }

    /// Refuses an order that has [`Self::faults`], and lists them all.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidOrder`].
    pub fn require_sound(&self) -> Result<(), Error> {
        let mut faults: Vec<&(usize, String)> = self.faults.iter().collect();
        faults.sort_by_key(|(row, _)| *row);
        let list: Vec<String> =
            faults.iter().map(|(row, fault)| format!("row {row}: {}", fault.trim_end_matches('.'))).collect();
        if list.is_empty() { Ok(()) } else { Err(invalid(list.join(". "), "Correct the order; nothing was planned.")) }
    }
}

fn parse(row: &Row, columns: &[Option<Column>], separator: u8) -> Result<OrderRow, String> {
    let position = |wanted: Column| columns.iter().position(|&found| found == Some(wanted));
    let cell =
        |wanted: Column| position(wanted).and_then(|position| row.cells.get(position)).map_or("", String::as_str);
    let optional = |wanted: Column| Some(cell(wanted).to_string()).filter(|text| !text.is_empty());
    let mut faults = Vec::new();
    if let Some(extra) = row.cells.iter().skip(columns.len()).find(|cell| !cell.is_empty()) {
        faults.push(format!(
            "{} stands beyond the header's last column; put a cell that holds a {:?} in quotes",
            quoted(extra),
            char::from(separator)
        ));
    } else if separator == b','
        && position(Column::Quantity).and_then(|position| row.cells.get(position + 1)).is_some_and(|next| next == "000")
    {
        faults.push("the quantity seems to be split at a thousands separator; write it without one".into());
    }
    let is_angle = |text: &str| text.parse::<f64>().is_ok_and(|angle| angle.abs() <= 180.0 && angle % 15.0 == 0.0);
    if let Some(at) = position(Column::Layup).filter(|_| separator == b',' && is_angle(cell(Column::Layup)))
        && matches!(columns.get(at + 1), Some(None | Some(Column::Name)))
        && row.cells.get(at + 1).is_some_and(|next| is_angle(next))
    {
        faults.push(
            "the layup seems to run on into the next column; part its plies with slashes, and write one ply as [0]"
                .into(),
        );
    }
    if cell(Column::Drawing).is_empty() {
        faults.push("it names no drawing".into());
    }
    let mut blame =
        |what: &str, wanted: Column, why: &str| faults.push(format!("the {what} {} {why}", quoted(cell(wanted))));
    let quantity = whole_number(cell(Column::Quantity)).map_err(|why| blame("quantity", Column::Quantity, why));
    let mirror = yes_or_no(cell(Column::Mirror)).map_err(|why| blame("mirror", Column::Mirror, why));
    let units = optional(Column::Units).map(|text| text.parse::<Unit>()).transpose();
    let units = units.map_err(|_| blame("unit", Column::Units, "is none of mm, cm, m, in, ft, pt and px"));
    let layup = optional(Column::Layup).map(|text| text.parse::<Layup>()).transpose();
    let layup = layup.map_err(|error| faults.push(error.to_string()));
    let (Ok(quantity), Ok(mirror), Ok(units), Ok(layup), []) = (quantity, mirror, units, layup, &faults[..]) else {
        return Err(faults.join("; "));
    };
    // A spreadsheet writes the number 2 as 2.0.
    let plain = |text: String| match whole_number(&text) {
        Ok(number) if text.contains(['.', ',']) => number.to_string(),
        _ => text,
    };
    Ok(OrderRow {
        row: row.number,
        drawing: cell(Column::Drawing).replace('\\', "/"),
        quantity,
        name: optional(Column::Name),
        part: optional(Column::Part).map(plain),
        size: optional(Column::Size).map(plain),
        mirror,
        layup,
        layers: cell(Column::Layer)
            .split('|')
            .map(|layer| plain(layer.trim().into()))
            .filter(|layer| !layer.is_empty())
            .collect(),
        units,
    })
}
