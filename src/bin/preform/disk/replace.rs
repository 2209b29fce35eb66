//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::durable::{remove, sync_folders_of, temporary_beside, unique_id, write_durably};
use crate::failure::Failure;

/// Writes one text file, unless that would replace `input`.
pub fn write_text(path: &Path, text: &str, inputs: &[&Path]) -> Result<(), Failure> {
    if inputs.iter().any(|input| same_file::is_same_file(path, input).unwrap_or(false)) {
        return Err(Failure::would_overwrite(path));
    }
    replace_set(&[path.into()], &[], |_, sink| writeln!(sink, "{text}"))
}

/// Replaces a set of files whole or not at all, and removes the `outdated` ones with it. `content` writes the file
/// at a position of `paths`.
///
/// The new files appear in order, and the earlier ones go in the reverse order. So the last file, which is the
/// machine's, never lies beside files of another set.
pub fn replace_set(
    paths: &[PathBuf],
    outdated: &[PathBuf],
    content: impl Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let id = unique_id();
    let staged = paths.iter().enumerate().map(|(number, path)| temporary_beside(path, &id, number)).collect();
    let mut swap = Swap { id, paths, outdated, staged, renames: Vec::new() };
    let outcome = swap.stage(content).and_then(|()| swap.run());
    if outcome.is_err() {
        swap.undo();
    }
    outcome
}

fn blame(path: &Path) -> impl FnOnce(io::Error) -> Failure {
    move |error| Failure::cannot_write(path, &error)
}

struct Swap<'a> {
    id: String,
    paths: &'a [PathBuf],
    outdated: &'a [PathBuf],
    /// The temporary name of each of `paths`.
    staged: Vec<PathBuf>,
    /// Those that were done.
    renames: Vec<Rename>,
}

struct Rename {
    from: PathBuf,
    to: PathBuf,
}

impl Swap<'_> {
    fn stage(&self, content: impl Fn(usize, &mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        for (number, path) in self.paths.iter().enumerate() {
            write_durably(&self.staged[number], |sink| content(number, sink)).map_err(blame(path))?;
        }
        Ok(())
    }

    fn run(&mut self) -> Result<(), Failure> {
        let set_aside = self.set_earlier_files_aside()?;
        for (number, path) in self.paths.iter().enumerate() {
            self.rename(self.staged[number].clone(), path.clone()).map_err(blame(path))?;
        }
        if let Some(last) = self.paths.last().or(self.outdated.last()) {
            sync_folders_of(self.paths.iter().chain(self.outdated)).map_err(blame(last))?;
        }
        for path in set_aside {
            // The new set stands, and a hidden leftover does no harm.
            let _ = remove(&path);
        }
        Ok(())
    }

    /// Returns their hidden names.
    fn set_earlier_files_aside(&mut self) -> Result<Vec<PathBuf>, Failure> {
        // One file replaces its forerunner in a single rename.
        let is_one_rename = self.paths.len() == 1 && self.outdated.is_empty();
        let mut set_aside = Vec::new();
        for path in self.outdated.iter().chain(self.paths).rev() {
            if path.is_dir() {
                return Err(blame(path)(ErrorKind::IsADirectory.into()));
            }
            if !is_one_rename && path.symlink_metadata().is_ok() {
                let aside = temporary_beside(path, &self.id, self.paths.len() + set_aside.len());
                self.rename(path.clone(), aside.clone()).map_err(blame(path))?;
                set_aside.push(aside);
            }
        }
        Ok(set_aside)
    }

    fn rename(&mut self, from: PathBuf, to: PathBuf) -> io::Result<()> {
        fs::rename(&from, &to)?;
        self.renames.push(Rename { from, to });
        Ok(())
    }

    /// The error that led here is the one to report. What cannot be put back keeps its hidden name, and is not lost.
    fn undo(&self) {
        for Rename { from, to } in self.renames.iter().rev() {
            let _ = fs::rename(to, from);
        }
        for path in &self.staged {
            let _ = remove(path);
        }
    }
}
