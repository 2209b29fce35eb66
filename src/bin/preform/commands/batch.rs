//! The drawings that the arguments of `nest` stand for.

use std::path::{Path, PathBuf};

use preform_nest::ErrorKind;
use preform_nest::job::Configuration;
use walkdir::WalkDir;

use super::input::file_of;
use crate::disk::keep_out::KeepOutFiles;
use crate::disk::names;
use crate::failure::Failure;

pub struct Entry {
    pub path: PathBuf,
    /// Its folder, relative to the one that was named.
    pub subfolder: PathBuf,
    /// Set if it is a folder that could not be searched, or that holds no drawing.
    pub failure: Option<Failure>,
}

#[derive(Default)]
pub struct Batch {
    /// At least one for each argument.
    pub entries: Vec<Entry>,
    pub has_folder: bool,
    pub skipped_dwg: usize,
}

impl Batch {
    pub fn collect(arguments: &[PathBuf], configuration: &Configuration) -> Self {
        let mut batch = Self::default();
        for argument in arguments {
            let itself = |failure| Entry { path: argument.clone(), subfolder: PathBuf::new(), failure };
            if !file_of(argument).is_some_and(Path::is_dir) {
                batch.entries.push(itself(None));
                continue;
            }
            batch.has_folder = true;
            let entries_before = batch.entries.len();
            batch.walk(argument, KeepOutFiles::new(configuration));
            if batch.entries.len() == entries_before {
                let failure = Failure::new("no_drawings", "the folder holds no DXF or SVG drawing", "Check its path.");
                batch.entries.push(itself(Some(failure)));
            }
        }
        batch
    }

    fn walk(&mut self, root: &Path, mut keep_out_files: KeepOutFiles<'_>) {
        let walk = WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter();
        for found in walk.filter_entry(|entry| !names::is_private(entry.file_name())) {
            match found {
                Ok(entry) if names::is_drawing(entry.path()) && !entry.path().is_dir() => {
                    if !keep_out_files.includes(entry.path()) {
                        self.add(root, entry.path(), None);
                    }
                }
                Ok(entry) => self.skipped_dwg += usize::from(names::extension(entry.path()) == "dwg"),
                Err(error) => {
                    let cause = format!("cannot read the folder: {}", names::describe_walk_error(&error));
                    let failure = Failure::new(ErrorKind::Unreadable.code(), cause, "Check its path and permissions.");
                    self.add(root, error.path().unwrap_or(root), Some(failure));
                }
            }
        }
    }

    fn add(&mut self, root: &Path, path: &Path, failure: Option<Failure>) {
        let subfolder = path.strip_prefix(root).ok().and_then(Path::parent).unwrap_or(Path::new(""));
        self.entries.push(Entry { path: path.into(), subfolder: subfolder.into(), failure });
    }
}
