//! Orders as spreadsheets save them: `csv` finds the cells, and `sheet` what they say.

mod cells;
mod csv;
mod sheet;

pub use sheet::{OrderRow, OrderSheet};
