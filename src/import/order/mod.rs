//! Orders as spreadsheets save them. `csv` finds the cells, `header` which column is which, and `row` what the
//! `cells` of one row say. `misreading` doubts a row that may have been meant otherwise, and `sheet` runs them all.

mod cells;
mod csv;
mod header;
mod misreading;
mod record;
mod row;
mod sheet;

pub(crate) use cells::could_be_thousands;
pub(super) use cells::without_zero_decimals;
pub use row::OrderRow;
pub use sheet::OrderSheet;
