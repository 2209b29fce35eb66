//! Settings written down, so that a result can be traced to them and made again.

use super::key::{Getter, Group, Key, ValueKind};
use super::values::Settings;

impl Settings {
    /// The lines of a `preform.toml` with every setting that decides the tables and their tape. Equal settings give
    /// equal lines, however they were given.
    pub(crate) fn record(&self) -> Vec<String> {
        let deciding_keys = Key::all().iter().filter(|key| key.group != Group::Output);
        deciding_keys.filter_map(|key| Some(format!("{} = {}", key.name, toml_value(key, self)?))).collect()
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
