//! The drawing of a table's clamps may lie among the drawings of parts. A batch must not nest it, and the drop folder
//! must not move it away.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use preform_nest::job::Configuration;
use same_file::is_same_file;

pub struct KeepOutFiles<'a> {
    configuration: &'a Configuration,
    /// Those that the settings of each folder name.
    by_folder: HashMap<PathBuf, Vec<PathBuf>>,
}

impl<'a> KeepOutFiles<'a> {
    pub fn new(configuration: &'a Configuration) -> Self {
        Self { configuration, by_folder: HashMap::new() }
    }

    /// Whether the settings for `drawing` name that very file. Faulty settings are reported by the job.
    pub fn includes(&mut self, drawing: &Path) -> bool {
        let named = || {
            let overrides = self.configuration.overrides_for(Some(drawing));
            overrides.map(|overrides| overrides.settings().keep_out_files).unwrap_or_default()
        };
        let named = self.by_folder.entry(drawing.with_file_name("")).or_insert_with(named);
        named.iter().any(|named| is_same_file(named, drawing).unwrap_or(false))
    }
}
