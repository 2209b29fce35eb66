//! The files in which a watcher remembers things: JSON, in a hidden folder of the drop folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::disk::durable::{sync_folders_of, write_durably};
use crate::disk::names::with_suffix;

/// Holds the lock, the journal and the list of shares.
pub fn state_folder(root: &Path) -> PathBuf {
    root.join(".preform")
}

/// Replaces `file`, which is in the state folder, in one step that survives a power cut.
pub fn save(root: &Path, file: &Path, content: &impl Serialize) -> io::Result<()> {
    // Writing must not bring back a drop folder that has vanished.
    fs::metadata(state_folder(root))?;
    let draft = with_suffix(file, ".new");
    write_durably(&draft, |sink| sink.write_all(&serde_json::to_vec(content)?))?;
    fs::rename(draft, file)?;
    sync_folders_of([file])
}

pub fn damaged(file: &Path) -> io::Error {
    io::Error::other(format!("{} is damaged or from a later release; use that release, or delete it", file.display()))
}
