//! Orders as spreadsheets save them. `sheet` runs these steps.
//!
//! 1. `csv` or `workbook` finds the cells, and gives a `record` for each row.
//! 2. `header` tells which column is which, with any `subheadings`. The other columns are `fields`.
//!    A field whose heading is a `near_miss`, or whose cells matter, is doubted as `overlooked`.
//! 3. `other_rows` picks out totals and remarks.
//! 4. `row` reads what the `cells` of an item say. `misreading` doubts a row that may have been meant otherwise, and
//!    `converted` finds what the spreadsheet has changed. `concealed` doubts what a workbook hides.

mod cells;
mod concealed;
mod converted;
mod csv;
mod fields;
mod header;
mod misreading;
mod near_miss;
mod other_rows;
mod overlooked;
mod record;
mod row;
mod sheet;
mod subheadings;
#[cfg(feature = "workbook")]
mod workbook;

pub(crate) use cells::could_be_thousands;
pub(super) use cells::without_zero_decimals;
pub use fields::Field;
pub(crate) use near_miss::may_be_faulty_order;
pub use row::OrderRow;
pub use sheet::OrderSheet;
pub(crate) use sheet::{OrderFile, about_sheet};
