//! Headers that are several rows high, as where `Laminate` stands over `Layup` and `Fibre angle`.

use super::cells::whole_number;
use super::header::{is_known, is_required};
use super::record::{Quirk, Record};

/// Takes the lower rows of the header out of `records`, and gives one heading for each column.
pub(super) fn joined(mut header: Record, records: &mut Vec<Record>) -> Record {
    while records.first().is_some_and(|next| continues(&header, next)) {
        let lower = records.remove(0);
        header.cells.resize(header.cells.len().max(lower.cells.len()), String::new());
        for (heading, subheading) in header.cells.iter_mut().zip(lower.cells) {
            // Under a known heading, such a word as `pcs` only explains it.
            let is_better = is_known(&subheading) || !(subheading.is_empty() || is_known(heading));
            if is_better && *heading != subheading && !is_required(heading) {
                *heading = subheading;
            }
        }
    }
    header
}

/// In a workbook, `Drawing` is mostly merged over both rows. Saved as CSV, that leaves an empty cell under it.
fn continues(header: &Record, next: &Record) -> bool {
    let required = || (0..header.cells.len()).filter(|&position| is_required(header.cell(position)));
    let is_merged = required().any(|position| next.has(position, Quirk::MergedFromAbove));
    let has_gap = required().any(|position| next.cell(position).is_empty());
    let has_quantity = required().any(|position| whole_number(next.cell(position)).is_ok());
    is_merged || (has_gap && !has_quantity && next.cells.iter().any(|cell| is_known(cell)))
}
