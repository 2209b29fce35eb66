//! Names that keep the results of a batch apart.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use preform_nest::job::folded_name;

use super::batch::Entry;
use super::input::file_of;
use crate::disk::Record;
use crate::disk::names::{self, with_suffix};

/// Hands out stems, with which the paths of a drawing's files begin.
pub struct Namer {
    /// How many drawings have each folded path, less its extension.
    namesakes: HashMap<String, usize>,
    /// Each stem that was handed out, folded and absolute, with each of its infixes.
    taken: HashSet<String>,
}

impl Namer {
    pub fn new(entries: &[Entry]) -> Self {
        let mut namesakes = HashMap::new();
        for entry in entries {
            *namesakes.entry(folded_name(entry.path.with_extension(""))).or_default() += 1;
        }
        Self { namesakes, taken: HashSet::new() }
    }

    /// `part.dxf` gives `part`, or `part.dxf` if there is a `part.svg` too, or `part-2` if that is taken.
    /// `infixes` are what the job may put between the stem and `.layout`.
    pub fn stem(&mut self, entry: &Entry, out: Option<&Path>, infixes: &[String]) -> PathBuf {
        let wanted = self.wanted_stem(entry, out);
        let mut stem = wanted.clone();
        for number in 2.. {
            let folded = folded_name(std::path::absolute(&stem).as_ref().unwrap_or(&stem));
            let claims: Vec<String> = infixes.iter().map(|infix| format!("{folded}{infix}")).collect();
            if !claims.iter().any(|claim| self.taken.contains(claim)) {
                self.taken.extend(claims);
                break;
            }
            stem = with_suffix(&wanted, &format!("-{number}"));
        }
        stem
    }

    fn wanted_stem(&self, entry: &Entry, out: Option<&Path>) -> PathBuf {
        let name = names::unreserved(file_of(&entry.path).and_then(Path::file_name).unwrap_or("stdin".as_ref()));
        let folder = match out {
            Some(out) => out.join(&entry.subfolder),
            None => entry.path.parent().unwrap_or(Path::new("")).into(),
        };
        let without_extension = folder.join(Path::new(&name).file_stem().unwrap_or_default());
        let has_namesake =
            self.namesakes.get(&folded_name(entry.path.with_extension(""))).is_some_and(|&count| count > 1);
        if has_namesake || holds_results_of_namesake(&without_extension, &entry.path) {
            folder.join(name)
        } else {
            without_extension
        }
    }
}

/// Whether the results under `stem` are from a drawing beside `drawing` that differs only in its extension.
fn holds_results_of_namesake(stem: &Path, drawing: &Path) -> bool {
    let Some(Record { input: earlier, .. }) = Record::read(&with_suffix(stem, ".layout.json")) else { return false };
    let is_beside = earlier.file_name().is_some_and(|name| drawing.with_file_name(name).is_file());
    is_beside && names::extension(&earlier) != names::extension(drawing)
}
