//! Publishes a drawing's results and moves it away, exactly once, wherever the process is killed.
//!
//! An entry is written before anything else is touched. Until it is `Committed`, a restart undoes
//! the work; from then on it completes it. Every step can be repeated. A step is on the disk, names
//! included, before the one that relies on it begins.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use preform_nest::job::literal_path;
use serde::{Deserialize, Serialize};

use super::scan::Stamp;
use super::state::{self, state_folder};
use super::verdict::NewFile;
use crate::disk::durable::{
    create_folder, folder_of, remove, sync_folders_of, temporary_beside, unique_id, write_durably,
};

/// Entries outlive upgrades: a later release must still finish version 1.
const FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Phase {
    /// Results are being written under temporary names.
    Staging,
    /// They are complete, and being renamed.
    Committed,
    /// Only the drawing is left to move.
    Published,
}

/// Relative to the drop folder if it is inside, so that the folder may be mounted elsewhere.
#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum StoredPath {
    Text(String),
    Raw(OsString),
}

impl StoredPath {
    fn new(root: &Path, path: &Path) -> io::Result<Self> {
        let stored = match path.strip_prefix(root) {
            Ok(inside) => inside.into(),
            Err(_) => std::path::absolute(path)?,
        };
        Ok(stored.into_os_string().into_string().map_or_else(Self::Raw, Self::Text))
    }

    fn under(&self, root: &Path) -> PathBuf {
        match self {
            Self::Text(text) => root.join(text),
            Self::Raw(raw) => root.join(raw),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    format: u32,
    id: String,
    phase: Phase,
    drawing: StoredPath,
    stamp: Stamp,
    archive: StoredPath,
    /// In the order in which they appear.
    results: Vec<StoredPath>,
}

/// A result under its temporary name and its final one.
struct Rename {
    temporary: PathBuf,
    path: PathBuf,
}

impl Entry {
    /// Writes the results under temporary names. On an error, [`Self::unfinished`] finds what is left.
    pub fn stage(root: &Path, drawing: &Path, stamp: Stamp, archive: &Path, results: &[NewFile]) -> io::Result<Self> {
        let entry = Self {
            format: FORMAT,
            id: unique_id(),
            phase: Phase::Staging,
            drawing: StoredPath::new(root, drawing)?,
            stamp,
            archive: StoredPath::new(root, archive)?,
            results: results.iter().map(|file| StoredPath::new(root, &file.path)).collect::<io::Result<_>>()?,
        };
        entry.save(root)?;
        // Find out now, and not after publishing, whether the drawing can be moved there.
        write_durably(&entry.archive_copy(root), |_| Ok(()))?;
        remove(&entry.archive_copy(root))?;
        for (Rename { temporary, .. }, file) in entry.renames(root).zip(results) {
            write_durably(&temporary, |sink| sink.write_all(&file.content))?;
        }
        // After the commit, a result that is missing counts as published and collected.
        sync_folders_of(results.iter().map(|file| &file.path))?;
        Ok(entry)
    }

    /// The entries that were interrupted, or could not be completed yet.
    pub fn unfinished(root: &Path) -> io::Result<Vec<Self>> {
        let mut entries = Vec::new();
        for file in fs::read_dir(state_folder(root))? {
            let path = file?.path();
            match path.extension().and_then(|extension| extension.to_str()) {
                Some("new") => remove(&path)?,
                Some("json") => {
                    let entry =
                        serde_json::from_slice::<Self>(&fs::read(&path)?).ok().filter(|entry| entry.format <= FORMAT);
                    entries.push(entry.ok_or_else(|| state::damaged(&path))?);
                }
                _ => {}
            }
        }
        Ok(entries)
    }

    pub fn drawing(&self, root: &Path) -> PathBuf {
        self.drawing.under(root)
    }

    pub fn commit(&mut self, root: &Path) -> io::Result<()> {
        self.advance(root, Phase::Committed)
    }

    /// Completes a committed entry and undoes any other. Returns whether it was completed.
    pub fn resolve(mut self, root: &Path) -> io::Result<bool> {
        if self.phase == Phase::Committed && self.publish(root)? {
            self.advance(root, Phase::Published)?;
        }
        if self.phase == Phase::Published {
            self.move_drawing(root)?;
            sync_folders_of(
                [self.archive.under(root), self.drawing(root)].iter().filter(|path| folder_of(path).is_dir()),
            )?;
        } else {
            for Rename { temporary, .. } in self.renames(root) {
                remove(&temporary)?;
            }
            remove(&self.archive_copy(root))?;
        }
        remove(&self.path(root))?;
        Ok(self.phase == Phase::Published)
    }

    fn path(&self, root: &Path) -> PathBuf {
        state_folder(root).join(format!("{}.json", self.id))
    }

    fn save(&self, root: &Path) -> io::Result<()> {
        state::save(root, &self.path(root), self)
    }

    fn advance(&mut self, root: &Path, phase: Phase) -> io::Result<()> {
        self.phase = phase;
        self.save(root)
    }

    fn renames<'a>(&'a self, root: &'a Path) -> impl Iterator<Item = Rename> + 'a {
        let paths = self.results.iter().map(|result| result.under(root));
        paths.enumerate().map(|(number, path)| Rename { temporary: temporary_beside(&path, &self.id, number), path })
    }

    /// False if the results' folder was deleted meanwhile, so that the drawing is nested again. A single
    /// result that is gone has been published, and the machine may have collected it.
    fn publish(&self, root: &Path) -> io::Result<bool> {
        for Rename { temporary, path } in self.renames(root) {
            if !folder_of(&path).try_exists()? {
                return Ok(false);
            }
            if temporary.try_exists()? {
                fs::rename(temporary, path)?;
            }
        }
        sync_folders_of(self.renames(root).map(|rename| rename.path))?;
        Ok(true)
    }

    /// Where the drawing is copied to on its way to another file system.
    fn archive_copy(&self, root: &Path) -> PathBuf {
        temporary_beside(&self.archive.under(root), &self.id, self.results.len())
    }

    /// The drawing is first renamed out of reach, so that a new file under its name is never taken for it.
    fn move_drawing(&self, root: &Path) -> io::Result<()> {
        let drawing = self.drawing(root);
        let archive = self.archive.under(root);
        let claimed = drawing.with_file_name(format!(".preform-{}.claimed", self.id));
        let drawing = literal_path(&drawing);
        let is_present = |path: &Path| path.symlink_metadata().is_ok();
        if !is_present(&claimed) {
            // It has been moved already, or another file has taken its place.
            if is_present(&archive) || !Stamp::of(&drawing).is_ok_and(|stamp| stamp == self.stamp) {
                return Ok(());
            }
            fs::rename(&drawing, &claimed)?;
        }
        // A new file slipped in just before the rename, and gets its name back.
        if Stamp::of(&claimed)? != self.stamp && !is_present(&drawing) {
            return fs::rename(claimed, drawing);
        }
        // An earlier run was killed between copying it and removing the original.
        if is_present(&archive) {
            sync_folders_of([&archive])?;
            return remove(&claimed);
        }
        create_folder(folder_of(&archive))?;
        // A link is copied, since a relative one would point nowhere from its new folder.
        if !claimed.is_symlink() {
            match fs::rename(&claimed, &archive) {
                Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {}
                outcome => return outcome,
            }
        }
        let copy = self.archive_copy(root);
        write_durably(&copy, |sink| io::copy(&mut fs::File::open(&claimed)?, sink).map(drop))?;
        fs::rename(copy, &archive)?;
        // Until the copy has its name for good, the original is the only one.
        sync_folders_of([&archive])?;
        remove(&claimed)
    }
}
