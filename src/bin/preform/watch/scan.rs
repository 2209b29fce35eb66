//! What lies in the drop folder, and how long it has lain unchanged.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use preform_nest::Drawing;
use preform_nest::job::literal_path;
use serde::{Deserialize, Serialize};
use walkdir::{DirEntry, WalkDir};

use super::lock;
use super::options::{DEFAULT_FOLDERS, Options};
use crate::disk::keep_out::KeepOutFiles;
use crate::disk::names;

/// Changes when a file does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    modified_ns: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(literal_path(path))?;
        let modified = metadata.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
        metadata
            .is_file()
            .then_some(Self { bytes: metadata.len(), modified_ns: modified.as_nanos() as u64 })
            .ok_or(io::ErrorKind::NotFound.into())
    }

    pub fn age(&self) -> Duration {
        SystemTime::now().duration_since(UNIX_EPOCH + Duration::from_nanos(self.modified_ns)).unwrap_or_default()
    }
}

/// A drawing that waits.
pub struct Arrival {
    pub stamp: Stamp,
    pub unchanged_since: Instant,
    pub due: Instant,
    pub crashes: u32,
    /// Whether it waits on something that only a person can mend.
    pub is_blocked: bool,
    /// The last reason for waiting that was logged.
    pub logged: String,
}

impl Arrival {
    fn new(stamp: Stamp, now: Instant, settle: Duration) -> Self {
        Self { stamp, unchanged_since: now, due: now + settle, crashes: 0, is_blocked: false, logged: String::new() }
    }
}

/// By path relative to the drop folder.
pub type Queue = BTreeMap<PathBuf, Arrival>;

/// Brings `queue` up to date. An error is about a part of the tree; the rest was scanned.
pub fn scan(options: &Options, queue: &mut Queue) -> io::Result<()> {
    let own_folders = own_folders(options);
    let is_excluded = |entry: &DirEntry| {
        let is_own = || entry.path().canonicalize().is_ok_and(|path| own_folders.contains(&path));
        names::is_private(entry.file_name())
            || (entry.file_type().is_dir() && (is_own() || lock::is_watched(entry.path())))
    };
    let mut known = std::mem::take(queue);
    let mut keep_out_files = KeepOutFiles::new(&options.configuration);
    let now = Instant::now();
    let mut outcome = Ok(());
    for entry in WalkDir::new(&options.root).min_depth(1).into_iter().filter_entry(|entry| !is_excluded(entry)) {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            Err(error) => {
                outcome = Err(io::Error::other(names::describe_walk_error(&error)));
                continue;
            }
        };
        // A DWG cannot be read, but whoever dropped it should be told so.
        if (names::is_drawing(&path) || names::is_archive(&path) || names::extension(&path) == "dwg")
            && !keep_out_files.includes(&path)
            && let (Ok(stamp), Ok(relative)) = (Stamp::of(&path), path.strip_prefix(&options.root))
        {
            let unchanged = known.remove(relative).filter(|arrival| arrival.stamp == stamp);
            queue.insert(relative.into(), unchanged.unwrap_or_else(|| Arrival::new(stamp, now, options.settle)));
        }
    }
    outcome
}

/// The default folders count even when flags have moved them: they may hold an earlier run's drawings.
fn own_folders(options: &Options) -> Vec<PathBuf> {
    let defaults = DEFAULT_FOLDERS.map(|name| options.root.join(name));
    let folders = defaults.iter().chain([&options.out, &options.done, &options.failed]);
    folders.filter_map(|folder| folder.canonicalize().ok()).collect()
}

/// The file's content, up to just past the size limit. Fails while another program has locked it.
pub fn snapshot(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(literal_path(path))?;
    if let Err(TryLockError::WouldBlock) = file.try_lock_shared() {
        return Err(io::Error::new(io::ErrorKind::WouldBlock, "another program has locked it"));
    }
    let mut bytes = Vec::new();
    file.take(Drawing::MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
