//! One try at one settled drawing.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use preform_nest::job::Format;
use preform_nest::{ErrorKind, printable};

use super::journal::Entry;
use super::log::Details;
use super::options::Options;
use super::scan::{Arrival, Stamp, snapshot};
use super::verdict::{Nested, NewFile, Refusal, Verdict};
use super::worker::{Launcher, Reply};
use super::{shares, versions};
use crate::describe::counted;
use crate::disk::names::{self, with_suffix};
use crate::failure::Failure;

/// One crash may be the machine's fault, such as a shortage of memory.
const MOST_CRASHES: u32 = 3;

/// How a try ends.
pub enum Ending {
    /// The drawing was nested or failed, and has left the drop folder.
    Finished {
        message: String,
        details: Box<Details>,
    },
    /// It may yet become readable. With the reason.
    Waiting(String),
    /// It changed during the job.
    Replaced,
    Interrupted,
}

pub struct Attempt<'a> {
    pub options: &'a Options,
    pub launcher: &'a Launcher,
    pub stop: &'a AtomicBool,
    /// Tries run side by side only while they nest; this is held for all that touches the folders.
    pub folders: &'a Mutex<()>,
    /// The drawing's path from the drop folder.
    pub relative: &'a Path,
    pub arrival: &'a mut Arrival,
}

impl<'a> Attempt<'a> {
    /// An error is no fault of the drawing, which stays where it is.
    pub fn run(mut self) -> io::Result<Ending> {
        let path = self.path();
        let turn = self.take_turn();
        self.options.settings_for(Some(&path)).map_err(|failure| io::Error::other(failure.to_string()))?;
        shares::require_present(self.options)?;
        let content = snapshot(&path);
        if self.has_changed(None) {
            return Ok(Ending::Replaced);
        }
        let bytes = match content {
            Ok(bytes) => bytes,
            Err(error) => return self.unreadable(error),
        };
        let names =
            versions::choose(&path, &self.mirrored_in(&self.options.out), &self.mirrored_in(&self.options.done))?;
        drop(turn);

        let reply = self.launcher.nest(&path, &bytes, &names.stem, self.stop)?;
        let _turn = self.take_turn();
        let (verdict, files) = match reply {
            Reply::Judged { verdict, files } => (verdict, files),
            Reply::Crashed(how) => return self.crashed(&bytes, &how),
            Reply::Interrupted => return Ok(Ending::Interrupted),
        };
        match verdict {
            Verdict::BadSettings(failure) => Err(io::Error::other(failure.to_string())),
            Verdict::Refused(Refusal { failure, may_be_copying: true, .. }) if self.has_patience() => {
                Ok(Ending::Waiting(failure.to_string()))
            }
            Verdict::Refused(Refusal { failure, picture, .. }) => self.fail(Some(&bytes), failure, picture),
            Verdict::Nested(nested) => {
                self.publish(Some(&bytes), &names.archive, &files, success(nested, &files, &names.archive))
            }
        }
    }

    fn take_turn(&self) -> MutexGuard<'a, ()> {
        self.folders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn path(&self) -> PathBuf {
        self.options.root.join(self.relative)
    }

    /// The subfolder of `folder` that stands for the drawing's own.
    fn mirrored_in(&self, folder: &Path) -> PathBuf {
        folder.join(self.relative.parent().unwrap_or(Path::new("")))
    }

    /// A single pass has not watched the file, so there its time stamp tells how long it has lain.
    fn has_patience(&self) -> bool {
        let by_stamp = if self.options.once { self.arrival.stamp.age() } else { Duration::ZERO };
        self.arrival.unchanged_since.elapsed().max(by_stamp) < self.options.patience
    }

    /// The content is compared too, since some shares have coarse or cached time stamps.
    fn has_changed(&self, bytes: Option<&[u8]>) -> bool {
        let has_same_content = bytes.is_none_or(|bytes| snapshot(&self.path()).is_ok_and(|now| now == bytes));
        let has_same_stamp = Stamp::of(&self.path()).is_ok_and(|stamp| stamp == self.arrival.stamp);
        !(has_same_content && has_same_stamp)
    }

    fn unreadable(&self, error: io::Error) -> io::Result<Ending> {
        if !is_about_the_file(&error) {
            return Err(error);
        }
        if self.has_patience() {
            return Ok(Ending::Waiting(format!("cannot read the file yet: {error}")));
        }
        let remedy = "Close it, check its permissions and drop it again.";
        self.fail(
            None,
            Failure::new(ErrorKind::Unreadable.code(), format!("cannot read the file: {error}"), remedy),
            None,
        )
    }

    fn crashed(&mut self, bytes: &[u8], how: &str) -> io::Result<Ending> {
        self.arrival.crashes += 1;
        let crashes = self.arrival.crashes;
        if crashes < MOST_CRASHES {
            return Ok(Ending::Waiting(format!("nesting crashed ({how}), try {crashes} of {MOST_CRASHES}")));
        }
        let cause = format!("nesting this drawing crashed {crashes} times ({how})");
        let remedy = "Export it again in a simpler form, and report it as a bug.";
        self.fail(Some(bytes), Failure::new("crashed", cause, remedy), None)
    }

    fn fail(&self, bytes: Option<&[u8]>, failure: Failure, picture: Option<String>) -> io::Result<Ending> {
        let folder = self.mirrored_in(&self.options.failed);
        let archive = versions::choose(&self.path(), &folder, &folder)?.archive;
        let beside =
            |ending: &str, text: String| NewFile { path: with_suffix(&archive, ending), content: text.into_bytes() };
        let mut files = Vec::new();
        files.extend(picture.map(|picture| beside(".error.svg", picture)));
        files.push(beside(".error.txt", printable(&format!("{}: {failure}", self.relative.display())) + "\r\n"));
        let message = failure.to_string();
        let details = Details::Failed { error: failure, moved_to: archive.display().to_string() };
        self.publish(bytes, &archive, &files, Ending::Finished { message, details: Box::new(details) })
    }

    /// Writes `files` and moves the drawing to `archive`, which gives `ending`, unless the drawing has changed.
    fn publish(&self, bytes: Option<&[u8]>, archive: &Path, files: &[NewFile], ending: Ending) -> io::Result<Ending> {
        let root = &self.options.root;
        let explain = |error: io::Error| {
            let target = files.last().map_or(archive, |file| &file.path);
            io::Error::other(format!(
                "cannot write {} or move the drawing to {}: {error}",
                target.display(),
                archive.display()
            ))
        };
        shares::require_present(self.options)?;
        let mut entry = Entry::stage(root, &self.path(), self.arrival.stamp, archive, files).map_err(explain)?;
        if !self.has_changed(bytes) {
            entry.commit(root).map_err(explain)?;
        }
        let is_published = entry.resolve(root).map_err(explain)?;
        Ok(if is_published { ending } else { Ending::Replaced })
    }
}

fn success(nested: Nested, files: &[NewFile], archive: &Path) -> Ending {
    let Nested { counts, repeats, warnings, notices, doubt_count, alerts } = nested;
    let for_machine = files.iter().filter(|file| names::extension(&file.path) == Format::Dxf.extension());
    let layouts: Vec<String> = for_machine.map(|file| file.path.display().to_string()).collect();
    let mut tables: Vec<String> = counts.iter().map(|&count| counted(count, "part")).collect();
    for (table, repeat) in tables.iter_mut().zip(repeats.iter().flatten()) {
        *table = format!("{repeat} x {table}");
    }
    let mut message =
        format!("{} in {}, {}", tables.join(", "), layouts.join(", "), counted(warnings.len(), "warning"));
    if doubt_count > 0 {
        let subject = if names::is_archive(archive) { "ORDER" } else { "DRAWING" };
        message += &format!("; CHECK THE {subject}: {}", counted(doubt_count, "doubt"));
    }
    for alert in alerts {
        message += &format!(" | {alert}");
    }
    let details =
        Details::Done { counts, repeats, layouts, warnings, notices, moved_to: archive.display().to_string() };
    Ending::Finished { message, details: Box::new(details) }
}

/// A lock or missing permission, as against trouble with the disk or the network.
fn is_about_the_file(error: &io::Error) -> bool {
    const WINDOWS_SHARING_AND_LOCK_VIOLATIONS: [i32; 2] = [32, 33];
    let is_held_on_windows =
        cfg!(windows) && error.raw_os_error().is_some_and(|code| WINDOWS_SHARING_AND_LOCK_VIOLATIONS.contains(&code));
    is_held_on_windows
        || matches!(
            error.kind(),
            io::ErrorKind::WouldBlock | io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy
        )
}
