//! The paths that a report lists under `outputs`.

use std::path::Path;

/// Paths by key, in the order in which the keys were first given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outputs {
    entries: Vec<(String, String)>,
}

impl Outputs {
    pub fn insert(&mut self, key: &str, path: &Path) {
        let path = path.display().to_string();
        match self.entries.iter_mut().find(|(known, _)| known == key) {
            Some((_, earlier)) => *earlier = path,
            None => self.entries.push((key.into(), path)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &String)> {
        self.entries.iter().map(|(key, path)| (key, path))
    }
}
