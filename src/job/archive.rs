//! A ZIP with one order and its drawings. It is unpacked into memory only.

use super::deadline::Deadline;
use super::drawings::Drawings;
use super::input::Input;
use super::paths::folded_name;
use crate::import::archive::{Archive, Member, is_zip, too_large};
use crate::import::encoding::file_name_readings;
use crate::import::may_be_faulty_order;
use crate::model::names::{quoted, quoted_list};
use crate::{Drawing, Error, ErrorKind, Notice, NoticeKind, OrderSheet};

/// A file of these kinds is looked into for an order's header.
pub(super) const TEXT_EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];
pub(super) const WORKBOOK_EXTENSIONS: [&str; 6] = ["xlsx", "xlsm", "xls", "ods", "xlsb", "numbers"];

/// Each may be as large again as the archive when it is unpacked.
const MOST_WORKBOOKS: usize = 20;

/// What macOS, Windows and office programs leave in a folder, in lower case.
const LITTER_BEGINNINGS: [&str; 7] = ["__macosx", "._", ".ds_store", "thumbs.db", "desktop.ini", "~$", ".~lock."];

pub(super) struct JobArchive {
    /// The order's path in the archive.
    pub order_name: String,
    pub sheet: OrderSheet,
    pub drawings: Drawings,
}

impl JobArchive {
    /// `None` if the input is no ZIP, or one that is a workbook itself.
    pub fn open(input: &Input, most_bytes: usize, deadline: &Deadline<'_>) -> Result<Option<Self>, Error> {
        if !is_zip(input.bytes()) {
            return Ok(None);
        }
        if input.bytes().len() > Drawing::MOST_BYTES {
            return Err(too_large(Drawing::MOST_BYTES, "bytes"));
        }
        let archive = Archive::open(input.bytes())?;
        if archive.is_document() {
            return Ok(None);
        }
        let readings = readings(archive.unpack(most_bytes)?);
        let Found { position, doubts } = find_order(&readings[0], deadline)?;
        let order = &readings[0][position];
        let mut choices: Vec<Drawings> = readings.iter().map(|files| drawings_beside(files, position)).collect();
        let mut sheet =
            OrderSheet::from_bytes_and_drawings(order.bytes(), |name| choices.iter().any(|one| one.has(name)))
                .map_err(|error| error.about(order.name()))?;

        let names = sheet.names_beyond_ascii();
        let missing = |drawings: &Drawings| names.iter().filter(|name| !drawings.has(name)).count();
        let best = (0..choices.len()).min_by_key(|&choice| missing(&choices[choice])).unwrap_or(0);
        sheet.notices.extend(doubts);
        sheet.notices.extend(unread_settings(&readings[best]));
        let order_name = readings[best][position].name().into();
        Ok(Some(Self { order_name, sheet, drawings: choices.swap_remove(best) }))
    }
}

/// The files under their names, once for each way in which those can be read. Windows does not say in which code page
/// it has stored them, so the order's rows must tell. There is at least one reading.
fn readings(members: Vec<Member>) -> Vec<Vec<Input>> {
    let members: Vec<Member> = members.into_iter().filter(|member| !is_litter(member)).collect();
    let stored_names: Vec<&[u8]> = members.iter().map(|member| member.name.as_slice()).collect();
    let all_names = file_name_readings(&stored_names);
    let files: Vec<Input> = members.into_iter().map(|member| Input::new("", member.bytes)).collect();
    let named = |(file, name): (&Input, String)| file.clone().renamed(name.replace('\\', "/").trim_start_matches("./"));
    all_names.into_iter().map(|names| files.iter().zip(names).map(named).collect()).collect()
}

fn is_litter(member: &Member) -> bool {
    let name = String::from_utf8_lossy(&member.name).to_lowercase();
    name.split(['/', '\\']).any(|step| LITTER_BEGINNINGS.iter().any(|litter| step.starts_with(litter)))
}

/// The order among an archive's files.
struct Found {
    position: usize,
    /// About other files that may have been meant.
    doubts: Vec<Notice>,
}

fn find_order(files: &[Input], deadline: &Deadline<'_>) -> Result<Found, Error> {
    let is_among = |file: &Input, extensions: &[&str]| extensions.contains(&file.extension().as_str());
    if files.iter().filter(|file| is_among(file, &WORKBOOK_EXTENSIONS)).count() > MOST_WORKBOOKS {
        return Err(too_large(MOST_WORKBOOKS, "workbooks"));
    }
    let mut orders = Vec::new();
    let mut spreadsheets = Vec::new();
    let mut doubts = Vec::new();
    for (position, file) in files.iter().enumerate() {
        deadline.require_wanted("reading its archive")?;
        if is_among(file, &TEXT_EXTENSIONS) && OrderSheet::is_recognised(file.bytes()) {
            orders.push(position);
        } else if is_among(file, &WORKBOOK_EXTENSIONS) || file.extension() == "csv" {
            let Err(error) = OrderSheet::from_bytes(file.bytes()) else {
                orders.push(position);
                continue;
            };
            spreadsheets.push(position);
            doubts.extend(may_be_faulty_order(&error).then(|| passed_over(file, &error)));
        }
    }
    let names = |positions: &[usize]| quoted_list(positions.iter().map(|&position| files[position].name()));
    match (&orders[..], &spreadsheets[..]) {
        // Reading the only spreadsheet will tell why it is no order.
        (&[position], _) | ([], &[position]) => Ok(Found { position, doubts }),
        ([], _) => {
            let remedy = "Pack one order, with the columns `drawing` and `quantity`, together with its drawings.";
            let error = Error::new(ErrorKind::InvalidOrder, "the archive has no order", remedy);
            Err(if spreadsheets.is_empty() {
                error
            } else {
                error.with_detail(&format!("none can be read from {}", names(&spreadsheets)))
            })
        }
        _ => {
            let cause = format!("the archive has several orders: {}", names(&orders));
            Err(Error::new(ErrorKind::InvalidOrder, cause, "Pack each with its drawings as an archive of its own."))
        }
    }
}

fn passed_over(file: &Input, error: &Error) -> Notice {
    let cause = format!("the archive's {} may be the order that is meant, but {}", quoted(file.name()), error.cause());
    Notice::doubt(NoticeKind::UncertainSheet, cause, "Pack only the order that is to be made.")
}

/// All files but the order, each named by its path from the order's folder.
fn drawings_beside(files: &[Input], order: usize) -> Drawings {
    let mut folder: Vec<&str> = files[order].name().split('/').collect();
    folder.pop();
    let from_folder = |file: &Input| {
        let steps: Vec<&str> = file.name().split('/').collect();
        let shared = folder.iter().zip(&steps).take_while(|(own, other)| own == other).count();
        file.clone().renamed("../".repeat(folder.len() - shared) + &steps[shared..].join("/"))
    };
    let others = files.iter().enumerate().filter(|&(position, _)| position != order);
    Drawings::in_archive(others.map(|(_, file)| from_folder(file)).collect())
}

/// Whoever sends a job must not set the shop's table or its folders. But the same files, unpacked, would give
/// another result.
fn unread_settings(files: &[Input]) -> Option<Notice> {
    let is_settings =
        |file: &&Input| file.name().rsplit('/').next().map(folded_name).as_deref() == Some("preform.toml");
    let cause =
        format!("the settings in the archive's {} are not applied", quoted(files.iter().find(is_settings)?.name()));
    let remedy = "Give them in the order's columns or beside the archive, and take that file out.";
    Some(Notice::doubt(NoticeKind::UnusedSetting, cause, remedy))
}
