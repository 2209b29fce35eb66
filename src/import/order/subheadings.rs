//! Headers that are several rows high, as where `Laminate` stands over `Layup` and `Fibre angle`.

use super::header::{column_of, is_known, is_required};
use super::other_rows::is_file_name;
use super::record::{Quirk, Record};

/// Gives one heading for each column, and takes the header's lower rows and its repeats out of `below`.
pub(super) fn joined(above: &[Record], mut header: Record, below: &mut Vec<Record>) -> Record {
    // A sheet that is set up for printing repeats its header.
    below.retain(|record| !record.repeats(&header));
    if let Some(upper) = above.last().filter(|upper| upper.number + 1 == header.number) {
        complete_from_above(&mut header, upper);
    }
    let mut last_row = header.number;
    while below.first().is_some_and(|next| next.number == last_row + 1 && continues(&header, next)) {
        let lower = below.remove(0);
        below.retain(|record| !record.repeats(&lower));
        last_row = lower.number;
        join_lower(&mut header, &lower);
    }
    header
}

/// That row is mostly a title, so only what makes a known heading is taken from it.
fn complete_from_above(header: &mut Record, upper: &Record) {
    for (position, heading) in header.cells.iter_mut().enumerate() {
        let whole = format!("{} {heading}", upper.cell(position));
        if !is_known(heading) && is_known(&whole) && !is_required(&whole) && !whole.contains(':') {
            *heading = whole.trim().into();
        }
    }
}

/// In a workbook, `Drawing` is mostly merged over both rows. Saved as CSV, that leaves an empty cell under it.
fn continues(header: &Record, next: &Record) -> bool {
    let required = || (0..header.cells.len()).filter(|&position| is_required(header.cell(position)));
    if required().any(|position| next.has(position, Quirk::MergedFromAbove)) {
        return true;
    }
    let has_gap = required().any(|position| next.cell(position).is_empty());
    let filled: Vec<&String> = next.cells.iter().filter(|cell| !cell.is_empty()).collect();
    // A single other word heads a section of the rows.
    let has_headings = filled.len() > 1 || filled.iter().any(|cell| is_known(cell) || cell.starts_with('('));
    has_gap
        && has_headings
        && !(0..next.cells.len()).any(|position| is_value(header.cell(position), next.cell(position)))
}

/// Such a cell shows that its row is an item, even if an unfinished one.
fn is_value(heading: &str, cell: &str) -> bool {
    let fits_column = column_of(heading).is_some_and(|column| column.could_hold(cell) == Some(true));
    !cell.is_empty() && (fits_column || is_file_name(cell) || cell.starts_with(|first: char| first.is_ascii_digit()))
}

fn join_lower(header: &mut Record, lower: &Record) {
    header.cells.resize(header.cells.len().max(lower.cells.len()), String::new());
    for (position, subheading) in lower.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let heading = header.cell(position);
        if heading.is_empty() && !is_known(subheading) {
            header.quirks.insert((position, Quirk::OnlySubheading));
        }
        header.cells[position] = one_heading(header.cell(position), subheading);
    }
}

fn one_heading(upper: &str, lower: &str) -> String {
    let run_together = format!("{upper} {lower}");
    if upper.is_empty() || upper == lower {
        lower.into()
    } else if is_known(&run_together) {
        run_together
    } else if is_known(lower) && !is_required(upper) {
        lower.into()
    } else if is_known(upper) {
        // Such a word as `pairs` explains the heading.
        format!("{upper} ({lower})")
    } else {
        run_together
    }
}
