//! An order's drawings as files.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use crate::job::input::Input;
use crate::job::paths::{folded_name, literal_path};
use crate::job::settings::{Configuration, Settings};
use crate::{Error, ErrorKind};

#[derive(Debug)]
pub(super) struct Folder {
    path: PathBuf,
    configuration: Option<Configuration>,
    /// The order's own file, if it has one.
    order: Option<PathBuf>,
    /// Drawings in one folder have the same settings, and an order may have thousands of them.
    settings_by_folder: HashMap<PathBuf, Result<Settings, Error>>,
}

impl Folder {
    pub fn new(path: PathBuf) -> Self {
        Self { path, configuration: None, order: None, settings_by_folder: HashMap::new() }
    }

    pub fn configured(configuration: Configuration, order: Option<&Path>) -> Self {
        let path = order.and_then(Path::parent).unwrap_or(Path::new(""));
        Self { configuration: Some(configuration), order: order.map(PathBuf::from), ..Self::new(path.into()) }
    }

    pub fn has(&self, name: &str) -> bool {
        literal_path(&self.find(name)).is_file()
    }

    pub fn open(&self, name: &str) -> Result<Input, Error> {
        let path = self.find(name);
        if !literal_path(&path).is_file() {
            let remedy = format!("Give its path from the order's folder; it was looked for as {}.", path.display());
            return Err(Error::new(ErrorKind::Unreadable, "there is no such file", remedy));
        }
        Input::from_file(path)
    }

    pub fn own_settings(&mut self, name: &str) -> Result<Option<Settings>, Error> {
        let Some(configuration) = &self.configuration else { return Ok(None) };
        let path = self.find(name);
        let known = self.settings_by_folder.entry(path.with_file_name(""));
        known.or_insert_with(|| configuration.settings_in_order(self.order.as_deref(), &path)).clone().map(Some)
    }

    /// An order from Windows may spell a name in another letter case, and macOS may store its accents otherwise.
    fn find(&self, name: &str) -> PathBuf {
        let exact = self.path.join(name);
        if exact.exists() {
            return exact;
        }
        let mut path = self.path.clone();
        for component in Path::new(name).components() {
            match component {
                Component::Normal(step) if !path.join(step).exists() => {
                    let [only] = &entries_like(&path, &folded_name(step))[..] else { return exact };
                    path.push(only);
                }
                _ => path.push(component),
            }
        }
        path
    }
}

fn entries_like(folder: &Path, folded: &str) -> Vec<OsString> {
    // The empty path, which stands for the current folder, cannot be listed without the dot.
    let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).filter(|name| folded_name(name) == folded).collect()
}
