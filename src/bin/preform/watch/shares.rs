//! The folders for results and drawings that lie outside the drop folder's own file system or tree. Such
//! a folder may be a share. Once it has been seen it is waited for, and never created again locally.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::options::Options;
use super::state::{self, state_folder};
use crate::disk::durable::create_folder;

const FORMAT: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
struct Remembered {
    format: u32,
    /// By absolute path: how many levels above it its file system is mounted, where that can be told.
    folders: BTreeMap<String, Option<usize>>,
}

/// No `.json`, which is for journal entries.
fn file(root: &Path) -> PathBuf {
    state_folder(root).join("folders")
}

/// Fails while a folder that has been seen is away, and remembers those that are new.
pub fn require_present(options: &Options) -> io::Result<()> {
    let file = file(&options.root);
    let mut remembered = read(&file)?;
    let root = plain(&options.root)?;
    let known_before = remembered.folders.len();
    for folder in [&options.out, &options.done, &options.failed] {
        let path = plain(folder)?;
        let key = path.to_string_lossy().into_owned();
        let shown = folder.display();
        if let Some(&levels) = remembered.folders.get(&key) {
            let trouble = if !path.is_dir() {
                format!("the folder {shown} has vanished; bring it back or, if it is gone for good")
            } else if levels.is_some() && levels_to_mount(&path) != levels {
                format!("the share that holds {shown} is not mounted; mount it or, if it has moved for good")
            } else {
                continue;
            };
            return Err(io::Error::other(format!("{trouble}, delete {}", file.display())));
        }
        // Made at once, so that it is known before the share first goes down.
        if !path.starts_with(&root) {
            create_folder(&path)
                .map_err(|error| io::Error::other(format!("cannot create the folder {shown}: {error}")))?;
        }
        if path.is_dir() && is_elsewhere(&path, &root) {
            remembered.folders.insert(key, levels_to_mount(&path));
        }
    }
    if remembered.folders.len() > known_before {
        state::save(&options.root, &file, &Remembered { format: FORMAT, ..remembered })?;
    }
    Ok(())
}

/// One spelling for a folder, also for one that is away and cannot be asked.
fn plain(folder: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(folder)?.components() {
        if component == Component::ParentDir {
            plain = plain.canonicalize().unwrap_or(plain);
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}

fn read(file: &Path) -> io::Result<Remembered> {
    let bytes = match fs::read(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Remembered::default()),
        bytes => bytes?,
    };
    let remembered = serde_json::from_slice::<Remembered>(&bytes).ok().filter(|remembered| remembered.format <= FORMAT);
    remembered.ok_or_else(|| state::damaged(file))
}

fn is_elsewhere(folder: &Path, root: &Path) -> bool {
    let is_inside =
        matches!((folder.canonicalize(), root.canonicalize()), (Ok(folder), Ok(root)) if folder.starts_with(&root));
    !is_inside || device(folder) != device(root)
}

/// An empty mount point is a folder too, but on the file system of its parent. `None` on the root file system.
fn levels_to_mount(folder: &Path) -> Option<usize> {
    let own = device(folder)?;
    folder.canonicalize().ok()?.ancestors().skip(1).position(|above| device(above) != Some(own))
}

#[cfg(unix)]
fn device(path: &Path) -> Option<u64> {
    fs::metadata(path).ok().map(|metadata| std::os::unix::fs::MetadataExt::dev(&metadata))
}

/// A share that is down has no folder there at all.
#[cfg(not(unix))]
fn device(_: &Path) -> Option<u64> {
    None
}
