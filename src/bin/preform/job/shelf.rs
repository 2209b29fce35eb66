//! Where the drawings of an order are.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use preform_nest::{Drawing, ImportOptions};

use super::names::{self, folded};
use crate::settings::flags::ImportFlags;
use crate::settings::{Settings, Sources};

/// Errors are in words, for the row that names the drawing.
pub trait Shelf {
    /// What a row means by `written`, and its settings with the row's `flags` on top.
    fn find(&mut self, written: &str, flags: ImportFlags) -> Result<(PathBuf, Settings), String>;

    fn read(&mut self, found: &Path, options: &ImportOptions) -> Result<Drawing, String>;
}

/// The order's own folder.
pub struct Folder<'a> {
    /// `None` for standard input.
    pub order: Option<&'a Path>,
    pub sources: &'a Sources,
}

impl Shelf for Folder<'_> {
    fn find(&mut self, written: &str, flags: ImportFlags) -> Result<(PathBuf, Settings), String> {
        let path = find(self.order.and_then(Path::parent).unwrap_or(Path::new("")), written);
        let settings =
            self.sources.resolve_in_order(self.order, &path, flags).map_err(|failure| failure.to_string())?;
        if !path.is_file() && !names::literal(&path).is_file() {
            return Err(format!(
                "there is no such file. Give its path from the order's folder; it was looked for as {}.",
                path.display()
            ));
        }
        Ok((path, settings))
    }

    fn read(&mut self, found: &Path, options: &ImportOptions) -> Result<Drawing, String> {
        Drawing::from_file(names::literal(found), options).map_err(|error| error.to_string())
    }
}

/// An order from Windows may spell a name in another letter case. That counts if only one file fits.
fn find(folder: &Path, written: &str) -> PathBuf {
    let exact = folder.join(written);
    if exact.exists() {
        return exact;
    }
    let mut path = folder.to_path_buf();
    for component in Path::new(written).components() {
        let mut name = component.as_os_str().to_owned();
        if matches!(component, Component::Normal(_)) && !path.join(&name).exists() {
            let entries = path.join(".").read_dir().into_iter().flatten().flatten();
            let alike: Vec<OsString> =
                entries.map(|entry| entry.file_name()).filter(|found| folded(found) == folded(&name)).collect();
            let [only] = &alike[..] else { return exact };
            name.clone_from(only);
        }
        path.push(name);
    }
    path
}
