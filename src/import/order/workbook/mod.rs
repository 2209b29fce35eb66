//! From a workbook to the records of its order.
//!
//! `book` tells the format and chooses the sheet. `xlsx`, `xls` and `ods` each fill a `grid` for every sheet, with each
//! cell's `value` as text. `xml` and `struck_text` are what two of them share.

mod book;
mod grid;
mod ods;
mod struck_text;
mod value;
mod xls;
mod xlsx;
mod xml;

pub(super) use book::read;
