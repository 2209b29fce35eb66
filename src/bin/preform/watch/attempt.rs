//! One try at one settled drawing.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use super::journal::Entry;
use super::scan::{Arrival, Stamp, snapshot};
use super::worker::{Launcher, Reply, Verdict};
use super::{Options, shares, versions};
use crate::console::counted;
use crate::job::Format;
use crate::job::names::{self, with_suffix};
use preform_nest::printable;

/// One crash may be the machine's fault, such as a shortage of memory.
const MOST_CRASHES: u32 = 3;

pub enum Outcome {
    /// It was nested or failed, with the message and the details to log.
    Finished {
        is_failure: bool,
        message: String,
        details: Value,
    },
    /// It may yet become readable.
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
    pub relative: &'a Path,
    pub arrival: &'a mut Arrival,
}

impl Attempt<'_> {
    /// An error is no fault of the drawing, which stays where it is.
    pub fn run(mut self) -> io::Result<Outcome> {
        let (options, path) = (self.options, self.path());
        let folders = self.folders;
        let take_turn = || folders.lock().unwrap_or_else(PoisonError::into_inner);
        let turn = take_turn();
        options.sources.resolve_unattended(Some(&path)).map_err(|failure| io::Error::other(failure.to_string()))?;
        shares::require_present(self.options)?;
        let bytes = match snapshot(&path) {
            _ if self.has_changed(None) => return Ok(Outcome::Replaced),
            Ok(bytes) => bytes,
            Err(error) if !is_about_the_file(&error) => return Err(error),
            Err(error) if self.has_patience() => {
                return Ok(Outcome::Waiting(format!("cannot read the file yet: {error}")));
            }
            Err(error) => {
                return self.fail(
                    None,
                    "unreadable",
                    &format!("cannot read the file: {error}. Close it, check its permissions and drop it again."),
                    None,
                );
            }
        };
        let names = versions::choose(&path, &self.mirrored(&options.out), &self.mirrored(&options.done))?;
        drop(turn);
        let reply = self.launcher.nest(&path, &bytes, &names.stem, self.stop)?;
        let _turn = take_turn();
        match reply {
            Reply::Interrupted => Ok(Outcome::Interrupted),
            Reply::Crashed(how) => self.crashed(&bytes, &how),
            Reply::Verdict(Verdict::BadSettings(message), _) => Err(io::Error::other(message)),
            Reply::Verdict(Verdict::Refused { message, may_be_copying: true, .. }, _) if self.has_patience() => {
                Ok(Outcome::Waiting(message))
            }
            Reply::Verdict(Verdict::Refused { code, message, picture, .. }, _) => {
                self.fail(Some(&bytes), &code, &message, Some(picture))
            }
            Reply::Verdict(Verdict::Nested { counts, repeats, warnings, notices, doubts }, files) => {
                let layouts: Vec<String> = files
                    .iter()
                    .filter(|(path, _)| names::extension(path) == Format::Dxf.extension())
                    .map(|(path, _)| path.display().to_string())
                    .collect();
                let mut parts: Vec<String> = counts.iter().map(|&count| counted(count, "part")).collect();
                for (part, repeat) in parts.iter_mut().zip(repeats.iter().flatten()) {
                    *part = format!("{repeat} x {part}");
                }
                let mut message =
                    format!("{} in {}, {}", parts.join(", "), layouts.join(", "), counted(warnings.len(), "warning"));
                if doubts > 0 {
                    message += &format!("; CHECK THE DRAWING: {}", counted(doubts, "doubt"));
                }
                let details = json!({"counts": counts, "repeats": repeats, "layouts": layouts, "warnings": warnings, "notices": notices, "moved_to": names.archive.display().to_string()});
                self.publish(
                    Some(&bytes),
                    &names.archive,
                    &files,
                    Outcome::Finished { is_failure: false, message, details },
                )
            }
        }
    }

    fn path(&self) -> PathBuf {
        self.options.root.join(self.relative)
    }

    fn mirrored(&self, folder: &Path) -> PathBuf {
        folder.join(self.relative.parent().unwrap_or(Path::new("")))
    }

    /// A single pass has not watched the file, so there its time stamp tells how long it has lain.
    fn has_patience(&self) -> bool {
        let lain = if self.options.once { self.arrival.stamp.age() } else { Default::default() };
        self.arrival.unchanged_since.elapsed().max(lain) < self.options.patience
    }

    /// The content is compared too, since some shares have coarse or cached time stamps.
    fn has_changed(&self, bytes: Option<&[u8]>) -> bool {
        let has_same_content = bytes.is_none_or(|bytes| snapshot(&self.path()).is_ok_and(|now| now == bytes));
        !(has_same_content && Stamp::of(&self.path()).is_ok_and(|stamp| stamp == self.arrival.stamp))
    }

    fn crashed(&mut self, bytes: &[u8], how: &str) -> io::Result<Outcome> {
        self.arrival.crashes += 1;
        let crashes = self.arrival.crashes;
        if crashes < MOST_CRASHES {
            return Ok(Outcome::Waiting(format!("nesting crashed ({how}), try {crashes} of {MOST_CRASHES}")));
        }
        let message = format!(
            "nesting this drawing crashed {crashes} times ({how}). Export it again in a simpler form, and report it as a bug."
        );
        self.fail(Some(bytes), "crashed", &message, None)
    }

    fn fail(&self, bytes: Option<&[u8]>, code: &str, message: &str, picture: Option<String>) -> io::Result<Outcome> {
        let folder = self.mirrored(&self.options.failed);
        let archive = versions::choose(&self.path(), &folder, &folder)?.archive;
        let reason = printable(&format!("{}: {message}", self.relative.display())) + "\r\n";
        let picture = picture.map(|picture| (with_suffix(&archive, ".error.svg"), picture.into_bytes()));
        let files: Vec<_> =
            picture.into_iter().chain([(with_suffix(&archive, ".error.txt"), reason.into_bytes())]).collect();
        let details = json!({"error": {"code": code, "message": message}, "moved_to": archive.display().to_string()});
        self.publish(bytes, &archive, &files, Outcome::Finished { is_failure: true, message: message.into(), details })
    }

    fn publish(
        &self,
        bytes: Option<&[u8]>,
        archive: &Path,
        files: &[(PathBuf, Vec<u8>)],
        outcome: Outcome,
    ) -> io::Result<Outcome> {
        let root = &self.options.root;
        let explain = |error: io::Error| {
            let target = files.last().map_or(archive, |(path, _)| path);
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
        Ok(if entry.resolve(root).map_err(explain)? { outcome } else { Outcome::Replaced })
    }
}

/// A lock or missing permission, as against trouble with the disk or the network.
fn is_about_the_file(error: &io::Error) -> bool {
    const WINDOWS_SHARING_AND_LOCK_VIOLATIONS: [i32; 2] = [32, 33];
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy)
        || (cfg!(windows)
            && error.raw_os_error().is_some_and(|code| WINDOWS_SHARING_AND_LOCK_VIOLATIONS.contains(&code)))
}
