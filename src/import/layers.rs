use std::collections::BTreeMap;

use super::ImportOptions;
use super::format::quoted;
use crate::{Error, ErrorKind};

/// The `--layer` choice, and which layers the drawing turned out to have.
pub(super) struct LayerChoice {
    wanted: Vec<String>,
    seen: BTreeMap<String, String>,
}

impl LayerChoice {
    pub fn new(options: &ImportOptions) -> Self {
        Self { wanted: options.layers.clone(), seen: Default::default() }
    }

    pub fn takes_all(&self) -> bool {
        self.wanted.is_empty()
    }

    pub fn takes(&mut self, name: &str) -> bool {
        if self.takes_all() {
            return true;
        }
        let folded = fold_case(name);
        let taken = self.wanted.iter().any(|wanted| fold_case(wanted) == folded);
        self.seen.entry(folded).or_insert_with(|| name.into());
        taken
    }

    pub fn require_all_found(&self) -> Result<(), Error> {
        let Some(missing) = self.wanted.iter().find(|wanted| !self.seen.contains_key(&fold_case(wanted))) else {
            return Ok(());
        };
        let names: Vec<String> = self.seen.values().take(30).map(|name| quoted(name)).collect();
        let remedy = match names.is_empty() {
            true => "It has no layers; leave --layer out.".into(),
            false => format!("Its layers are {}.", names.join(", ")),
        };
        Err(Error::new(
            ErrorKind::NoSuchLayer,
            format!("the drawing has nothing on a layer {}", quoted(missing)),
            remedy,
        ))
    }
}

/// Upper case, so that "ß" matches "SS".
pub(super) fn fold_case(name: &str) -> String {
    name.trim().to_uppercase()
}
