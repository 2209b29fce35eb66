//! Which kind of workbook it is, and which of its sheets is the order.

use std::fmt::Display;
use std::panic::catch_unwind;

use super::grid::{Budget, Grid};
use super::{ods, xls, xlsx};
use crate::import::archive::{Archive, Member, is_zip, too_large};
use crate::import::order::near_miss::{has_near_header, no_header};
use crate::import::order::other_rows::looks_like_item;
use crate::import::order::record::Records;
use crate::model::names::{quoted, quoted_list};
use crate::{Drawing, Error, ErrorKind, Notice, NoticeKind};

/// Packed and unpacked. It is far more than an order takes, since a workbook may hold pictures and other sheets.
const MOST_BYTES: usize = Drawing::MOST_BYTES;

pub(in crate::import::order) fn read(bytes: &[u8]) -> Result<Records, Error> {
    if bytes.len() > MOST_BYTES {
        return Err(too_large(MOST_BYTES, "bytes"));
    }
    let mut budget = Budget::default();
    let mut grids = grids(bytes, &mut budget)?;
    for grid in grids.iter_mut().filter(|grid| grid.may_have_header()) {
        grid.spread_merged_cells(&mut budget)?;
    }
    // A blank form or a hidden sheet is not what its author sees as the order.
    let orders = grids.iter().enumerate().filter(|(_, grid)| grid.has_header());
    let Some((chosen, _)) = orders.min_by_key(|(_, grid)| (!grid.has_rows_below_header(), grid.is_hidden)) else {
        return Err(without_header(&grids));
    };
    let order = grids.remove(chosen);
    let notices = notices_on_choice(&order, &grids);
    order.into_records(notices, &mut budget)
}

fn grids(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Grid>, Error> {
    let members = if is_zip(bytes) { Some(Archive::open(bytes)?.unpack(MOST_BYTES)?) } else { None };
    // A damaged file must be refused, even where the library that reads it has not foreseen the damage.
    let guarded = std::panic::AssertUnwindSafe(|| match &members {
        None => xls::read(bytes, budget),
        Some(members) if part(members, "workbook.xml").is_some() => xlsx::read(bytes, members, budget),
        Some(members) if ods::is_spreadsheet(members) => ods::read(members, budget),
        Some(members) if part(members, "workbook.bin").is_some() => Err(unsupported("a binary workbook (xlsb)")),
        Some(members) if part(members, "Document.iwa").is_some() => Err(unsupported("a document of Apple's Numbers")),
        Some(_) => Err(unsupported("a document or an archive that is no workbook")),
    });
    catch_unwind(guarded).unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

fn without_header(grids: &[Grid]) -> Error {
    let names = quoted_list(grids.iter().map(|grid| &grid.name));
    no_header(grids.iter().flat_map(Grid::top_rows)).with_detail(&format!("its sheets: {names}"))
}

fn notices_on_choice(order: &Grid, others: &[Grid]) -> Vec<Notice> {
    let name = quoted(&order.name);
    let mut notices = Vec::new();
    let has_order = |grid: &Grid| {
        let goes_on_without_header = grid.top_rows().next().is_some_and(looks_like_item);
        grid.has_rows_below_header() || has_near_header(grid.top_rows()) || goes_on_without_header
    };
    let is_rival = |grid: &&Grid| has_order(grid) && (order.is_hidden || !grid.is_hidden);
    let rivals: Vec<&str> = others.iter().filter(is_rival).map(|grid| grid.name.as_str()).collect();
    if !rivals.is_empty() {
        let cause = format!("only the sheet {name} is read, but there are orders on {} too", quoted_list(rivals));
        let remedy = "Hide the sheets that are not to be made, or save each order as a file of its own.";
        notices.push(Notice::doubt(NoticeKind::UncertainSheet, cause, remedy));
    } else if !others.is_empty() {
        notices.push(Notice::note(NoticeKind::LeftOut, format!("of the workbook's sheets, only {name} is read")));
    }
    if order.is_hidden {
        let cause = format!("the order is read from the hidden sheet {name}");
        notices.push(Notice::doubt(NoticeKind::UncertainSheet, cause, "Show that sheet, and check it."));
    }
    notices
}

/// The content of the member whose path is `path`, or ends with it. Office ignores the letter case.
pub(super) fn part<'a>(members: &'a [Member], path: &str) -> Option<&'a [u8]> {
    let path = path.trim_start_matches('/').to_lowercase();
    let is_it = |member: &&Member| {
        let name = String::from_utf8_lossy(&member.name).to_lowercase().replace('\\', "/");
        name.strip_suffix(&path).is_some_and(|folders| folders.is_empty() || folders.ends_with('/'))
    };
    // A chart has parts of the same names, in a folder of its own.
    members.iter().filter(is_it).min_by_key(|member| member.name.len()).map(|member| member.bytes.as_slice())
}

pub(super) fn unsupported(what: &str) -> Error {
    let remedy = "Save the order as xlsx, xls, ods or CSV.";
    Error::new(ErrorKind::UnsupportedFormat, format!("the file is {what}"), remedy)
}

pub(super) fn encrypted() -> Error {
    Error::new(ErrorKind::UnsupportedFormat, "the workbook is encrypted", "Save a copy without a password.")
}

pub(super) fn damaged(why: impl Display) -> Error {
    let remedy = "Open it in the spreadsheet program and save it again.";
    Error::new(ErrorKind::Malformed, format!("the workbook is damaged: {why}"), remedy)
}
