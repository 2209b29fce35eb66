//! A whole order, read from its file.

use std::collections::BTreeSet;

use super::fields::FieldColumns;
use super::header::Header;
use super::misreading::RowCheck;
use super::other_rows::{SortedRows, items_among};
use super::record::{Records, Source, invalid, too_large};
use super::row::OrderRow;
#[cfg(feature = "workbook")]
use super::workbook;
use super::{concealed, converted, csv, overlooked, subheadings};
use crate::import::encoding::{PlainText, decode_plain_text, other_readings};
use crate::import::format::{may_be_workbook, require_no_other_archive};
use crate::model::error::RowError;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// The file that an order came in, which may be an archive.
#[derive(Clone, Debug)]
pub(crate) struct OrderFile {
    #[cfg_attr(not(feature = "pdf"), expect(dead_code))]
    pub name: String,
    pub sha256: String,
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
    /// What was passed over, and doubts about rows and columns that may be meant otherwise.
    pub notices: Vec<Notice>,
    /// That of the workbook's sheet which was read; `None` for CSV.
    pub sheet_name: Option<String>,
    /// The sheet's own `faults`, with their causes and remedies apart.
    pub(crate) row_errors: Vec<RowError>,
}

impl OrderSheet {
    /// A larger CSV file is refused. A workbook may be as large as a [drawing](crate::Drawing::MOST_BYTES).
    pub const MOST_BYTES: usize = 4_000_000;

    /// Blank ones do not count.
    pub const MOST_ROWS: usize = 2000;

    /// Reads CSV with commas, semicolons or tabs, in UTF-8, UTF-16 or a Windows code page. With the feature
    /// `workbook` it also reads xlsx, xls and ods, and takes the first sheet that has the header.
    ///
    /// # Errors
    /// If the bytes are no order at all. A row that is wrong is no error: see [`Self::faults`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if may_be_workbook(bytes) {
            return Self::from_records(workbook::read(bytes)?);
        }
        require_no_other_archive(bytes)?;
        if bytes.len() > Self::MOST_BYTES {
            return Err(too_large(Self::MOST_BYTES, "bytes"));
        }
        Self::from_text(decode_plain_text(bytes))
    }

    /// As [`Self::from_bytes`], but a code page is chosen by which of the order's drawings exist. A few short names
    /// are too little for any guess, and a wrong one would refuse a sound order.
    pub(crate) fn from_bytes_and_drawings(bytes: &[u8], exists: impl Fn(&str) -> bool) -> Result<Self, Error> {
        let guessed = Self::from_bytes(bytes)?;
        if guessed.sheet_name.is_some() {
            return Ok(guessed);
        }
        let drawings_found = |sheet: &Self| sheet.names_beyond_ascii().into_iter().filter(|name| exists(name)).count();
        let name_count = guessed.names_beyond_ascii().len();
        let mut most_found = drawings_found(&guessed);
        let mut best = guessed;
        let mut others = other_readings(bytes).filter_map(|reading| Self::from_text(reading).ok());
        while most_found < name_count
            && let Some(other) = others.next()
        {
            let found = drawings_found(&other);
            if found > most_found {
                most_found = found;
                best = other;
            }
        }
        Ok(best)
    }

    /// The first few names of drawings that another code page might spell otherwise.
    pub(crate) fn names_beyond_ascii(&self) -> BTreeSet<&str> {
        /// Looking for a missing file lists its folder, which must not happen for each row in each code page.
        const MOST_TRIED: usize = 20;
        let names = self.rows.iter().map(|row| row.drawing.as_str());
        names.filter(|name| !name.is_ascii()).take(MOST_TRIED).collect()
    }

    fn from_text(reading: PlainText) -> Result<Self, Error> {
        Self::from_records(csv::read(reading, Self::MOST_ROWS)?)
    }

    fn from_records(read: Records) -> Result<Self, Error> {
        let Records { above_header, header: headings, mut records, source, mut notices } = read;
        let (separator, sheet_name) = match source {
            Source::Csv { separator } => (Some(separator), None),
            Source::Sheet(name) => (None, Some(name)),
        };
        let on_sheet = |error: Error| about_sheet(error, sheet_name.as_deref());
        if records.len() > Self::MOST_ROWS {
            return Err(on_sheet(too_large(Self::MOST_ROWS, "rows")));
        }
        let headings = subheadings::joined(&above_header, headings, &mut records);
        let SortedRows { mut items, on_other_rows } = items_among(&records, &headings).map_err(on_sheet)?;
        let header = Header::read(&headings, &items).map_err(on_sheet)?;
        let fields = FieldColumns::new(&header, &headings, &items);
        let check = |record| RowCheck { record, header: &header, separator };
        notices.extend(header.notices.iter().chain(&fields.notices).cloned());
        notices.extend(above_header.iter().filter_map(|record| check(record).stray_row()));
        notices.extend(overlooked::in_fields(&header, &headings, &items));
        notices.extend(above_header.iter().filter_map(overlooked::in_remark));
        notices.extend(on_other_rows);

        let mut sheet = Self { rows: Vec::new(), faults: Vec::new(), notices, sheet_name, row_errors: Vec::new() };
        for record in &items {
            sheet.add_row(&check(record), &fields);
        }
        if sheet.rows.is_empty() && sheet.faults.is_empty() {
            return Err(about_sheet(without_quantity(), sheet.sheet_name.as_deref()));
        }
        items.retain(|record| sheet.rows.binary_search_by_key(&record.number, |row| row.row).is_ok());
        sheet.notices.extend(concealed::doubts(&items, &header, &headings));
        Ok(sheet)
    }

    /// Whether the bytes begin as an order in CSV does. The order may still have faults.
    pub(crate) fn is_recognised(bytes: &[u8]) -> bool {
        /// Far more than a title and a header take, and little enough to decode in no time.
        const HEAD_BYTES: usize = 64_000;
        csv::has_header(&bytes[..bytes.len().min(HEAD_BYTES)])
    }

    fn add_row(&mut self, check: &RowCheck<'_>, fields: &FieldColumns) {
        let RowCheck { record, header, .. } = *check;
        let number = record.number;
        let lost_values = converted::faults(record, header);
        if !lost_values.is_empty() {
            // What else is wrong with the row would only follow from these.
            return self.add_faults(number, lost_values);
        }
        let mut faults = check.faults();
        match OrderRow::read(record, header, fields.of(record)) {
            Err(own_faults) => faults.extend(own_faults),
            Ok(_) if !faults.is_empty() => {}
            Ok(row) => {
                self.notices.extend(check.doubts().chain(converted::doubts(record, header)));
                if row.quantity > 0 || row.up_to.is_some() {
                    self.rows.push(row);
                } else {
                    let cause = format!("row {number} has the quantity 0, and is left out");
                    self.notices.push(Notice::note(NoticeKind::LeftOut, cause));
                }
            }
        }
        self.add_faults(number, faults);
    }

    fn add_faults(&mut self, row: usize, faults: Vec<Error>) {
        if let Some(error) = faults.into_iter().reduce(Error::and) {
            self.faults.push((row, error.to_string()));
            self.row_errors.push(RowError { row, error });
        }
    }

    /// Refuses an order that has [`Self::faults`], and lists them all.
    ///
    /// # Errors
    /// [`InvalidOrder`](crate::ErrorKind::InvalidOrder).
    pub fn require_sound(&self) -> Result<(), Error> {
        if self.faults.is_empty() {
            return Ok(());
        }
        let to_error =
            |(row, fault): &(usize, String)| RowError { row: *row, error: invalid(fault.trim_end_matches('.'), "") };
        Err(Error::of_rows(self.faults.iter().map(to_error).collect()))
    }
}

fn without_quantity() -> Error {
    invalid("the order has no row with a quantity", "Add one below the header.")
}

/// The same error, said of the workbook's sheet if there is one.
pub(crate) fn about_sheet(error: Error, sheet_name: Option<&str>) -> Error {
    match sheet_name {
        Some(name) => error.about(&format!("sheet {}", quoted(name))),
        None => error,
    }
}

#[cfg(not(feature = "workbook"))]
mod workbook {
    use super::Records;
    use crate::{Error, ErrorKind};

    pub fn read(_: &[u8]) -> Result<Records, Error> {
        let cause = "the order is a workbook, and this program was built without the feature `workbook`";
        Err(Error::new(ErrorKind::UnsupportedFormat, cause, "Save its sheet as CSV."))
    }
}
