//! Orders as spreadsheets save them: `table` finds the cells, and `sheet` what they say.

mod cells;
mod sheet;
mod table;

pub use sheet::{OrderRow, OrderSheet};
