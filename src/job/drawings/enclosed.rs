//! The drawings that came with an order, as in an upload or an archive.

use crate::job::input::Input;
use crate::job::paths::folded_name;
use crate::model::names::{quoted, quoted_list};
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// How many unused drawings a note names.
const MOST_NAMED: usize = 20;

#[derive(Debug)]
pub(super) struct Enclosed {
    entries: Vec<Entry>,
    /// An archive keeps the folders of its files, and an upload may not.
    is_archive: bool,
    doubts: Vec<Notice>,
}

#[derive(Debug)]
struct Entry {
    input: Input,
    /// Its name as `comparable` gives it.
    path: String,
    /// Likewise, what the first row that took it called it.
    taken_as: Option<String>,
}

impl Enclosed {
    pub fn new(inputs: Vec<Input>, is_archive: bool) -> Self {
        let entry = |input: Input| Entry { path: comparable(input.name()), input, taken_as: None };
        Self { entries: inputs.into_iter().map(entry).collect(), is_archive, doubts: Vec::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        !self.fitting(name).is_empty()
    }

    pub fn open(&mut self, name: &str) -> Result<Input, Error> {
        let wanted = comparable(name);
        let fitting = self.fitting(name);
        let [position] = fitting[..] else {
            if fitting.is_empty() {
                return Err(missing(self.is_archive));
            }
            let names = quoted_list(fitting.iter().map(|&position| self.entries[position].input.name()));
            return Err(unclear(self.is_archive).with_detail(&format!("there are {names}")));
        };
        let entry = &mut self.entries[position];
        if self.is_archive && entry.taken_as.is_none() && entry.path != wanted {
            self.doubts.push(found_elsewhere(name, entry.input.name()));
        }
        // Two rows that name different files must not get the same one.
        if *entry.taken_as.get_or_insert_with(|| wanted.clone()) != wanted {
            return Err(unclear(self.is_archive));
        }
        Ok(entry.input.clone())
    }

    /// The positions of the entries that fit `name` best.
    fn fitting(&self, name: &str) -> Vec<usize> {
        let wanted = comparable(name);
        let mut fitting = self.positions(|entry| entry.input.name() == name);
        if fitting.is_empty() {
            fitting = self.positions(|entry| entry.path == wanted);
        }
        // Clients send a file's name without its folders, or with more of them. Folders that both name must agree.
        if fitting.is_empty() {
            fitting =
                self.positions(|entry| ends_with_path(&wanted, &entry.path) || ends_with_path(&entry.path, &wanted));
        }
        fitting
    }

    fn positions(&self, fits: impl Fn(&Entry) -> bool) -> Vec<usize> {
        (0..self.entries.len()).filter(|&position| fits(&self.entries[position])).collect()
    }

    pub fn notices(&self) -> Vec<Notice> {
        self.doubts.iter().cloned().chain(self.unused()).collect()
    }

    fn unused(&self) -> Option<Notice> {
        let unused = self.entries.iter().filter(|entry| entry.taken_as.is_none());
        let names: Vec<String> = unused.take(MOST_NAMED).map(|entry| quoted(entry.input.name())).collect();
        let cause = format!("files that no row asks for are not read: {}", names.join(", "));
        (!names.is_empty()).then(|| Notice::note(NoticeKind::LeftOut, cause))
    }
}

/// Browsers send a quotation mark as %22.
fn comparable(name: &str) -> String {
    folded_name(name.replace('\\', "/").trim_start_matches("./")).replace("%22", "\"")
}

fn ends_with_path(longer: &str, shorter: &str) -> bool {
    longer.strip_suffix(shorter).is_some_and(|folders| folders.ends_with('/'))
}

fn missing(is_archive: bool) -> Error {
    if is_archive {
        let remedy = "Pack it with the order, and give its path from the order's folder.";
        return Error::new(ErrorKind::Unreadable, "the archive has no such file", remedy);
    }
    let remedy = "Send it with the order, under the name that the row gives it.";
    Error::new(ErrorKind::Unreadable, "the request has no such file", remedy)
}

fn unclear(is_archive: bool) -> Error {
    let remedy = if is_archive {
        "Give its exact path from the order's folder."
    } else {
        "Send each drawing once, named exactly as in the order."
    };
    Error::new(ErrorKind::Unreadable, "it is not clear which file this is", remedy)
}

/// It may be an old version in a folder of its own.
fn found_elsewhere(wanted: &str, found: &str) -> Notice {
    let cause = format!("the archive has no {}, so its {} is read for that", quoted(wanted), quoted(found));
    Notice::doubt(NoticeKind::UncertainRow, cause, "Give the drawing's path from the order's folder.")
}
