//! The drawing of a table's clamps may lie among the drawings of parts. A batch must not nest it, and the drop folder
//! must not move it away.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use preform_nest::job::Configuration;
use same_file::is_same_file;

pub struct KeepOutFiles<'a> {
    configuration: &'a Configuration,
    /// The one that the settings of each folder name.
    by_folder: HashMap<PathBuf, Option<PathBuf>>,
}

impl<'a> KeepOutFiles<'a> {
    pub fn new(configuration: &'a Configuration) -> Self {
        Self { configuration, by_folder: HashMap::new() }
    }

    /// Whether the settings for `drawing` name that very file. Faulty settings are reported by the job.
    pub fn includes(&mut self, drawing: &Path) -> bool {
        let named = || self.configuration.overrides_for(Some(drawing)).ok()?.settings().keep_out_file;
        let named = self.by_folder.entry(drawing.with_file_name("")).or_insert_with(named);
        named.as_ref().is_some_and(|named| is_same_file(named, drawing).unwrap_or(false))
    }
}
