//! Settings written down, so that a result can be traced to them and made again.

use std::collections::BTreeMap;

use super::file::DRAWING_SECTION;
use super::key::{Getter, Group, Key, ValueKind};
use super::values::Settings;

impl Settings {
    /// The lines of a `preform.toml` with every setting that decides the tables and their tape. Equal settings give
    /// equal lines, however they were given.
    pub(crate) fn record(&self) -> Vec<String> {
        let deciding_keys = Key::all().iter().filter(|key| key.group != Group::Output);
        deciding_keys.filter_map(|key| Some(format!("{} = {}", key.name, toml_value(key, self)?))).collect()
    }

    /// A whole `preform.toml`: the [record](Self::record), and then a section for each drawing of `lines_by_drawing`.
    pub(crate) fn record_as_file(&self, lines_by_drawing: &BTreeMap<String, Vec<String>>) -> String {
        let mut lines = self.record();
        for (drawing, own_lines) in lines_by_drawing {
            lines.push(format!("\n[{DRAWING_SECTION}.{}]", in_quotes(drawing)));
            lines.extend_from_slice(own_lines);
        }
        lines.join("\n") + "\n"
    }
}

/// `None` if the key is not set.
fn toml_value(key: &Key, settings: &Settings) -> Option<String> {
    match key.get? {
        Getter::Names(get) => {
            let names: Vec<String> = get(settings).iter().map(|name| in_quotes(name)).collect();
            (!names.is_empty()).then(|| format!("[{}]", names.join(", ")))
        }
        Getter::Single(get) => {
            let text = get(settings)?;
            let is_bare = matches!(key.takes, ValueKind::Number(_) | ValueKind::WholeNumber(_) | ValueKind::Switch);
            Some(if is_bare && key.takes_word != Some(&text) { text } else { in_quotes(&text) })
        }
    }
}

/// TOML has all of JSON's escapes.
fn in_quotes(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
