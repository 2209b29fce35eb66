//! The drawings that the arguments stand for, and names that keep their results apart.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::input::file_of;
use crate::failure::Failure;
use crate::job::names::{self, folded, with_suffix};

pub struct Input {
    pub path: PathBuf,
    /// Its folder, relative to the one that was named.
    subfolder: PathBuf,
    /// Set if a folder could not be searched.
    pub failure: Option<Failure>,
}

pub struct Batch {
    pub inputs: Vec<Input>,
    pub has_folder: bool,
    pub skipped_dwg: usize,
}

impl Batch {
    pub fn collect(arguments: &[PathBuf]) -> Self {
        let mut batch = Self { inputs: Vec::new(), has_folder: false, skipped_dwg: 0 };
        for argument in arguments {
            let before = batch.inputs.len();
            let is_folder = file_of(argument).is_some_and(Path::is_dir);
            if is_folder {
                batch.has_folder = true;
                batch.walk(argument);
            }
            if batch.inputs.len() == before {
                let failure = is_folder.then_some(Failure::NoDrawings);
                batch.inputs.push(Input { path: argument.clone(), subfolder: PathBuf::new(), failure });
            }
        }
        batch
    }

    fn walk(&mut self, root: &Path) {
        for entry in WalkDir::new(root)
            .min_depth(1)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| !names::is_private(entry.file_name()))
        {
            let (path, failure) = match entry {
                Ok(entry) if names::is_drawing(entry.path()) && !entry.path().is_dir() => (entry.into_path(), None),
                Ok(entry) => {
                    self.skipped_dwg += usize::from(names::extension(entry.path()) == "dwg");
                    continue;
                }
                Err(error) => {
                    (error.path().unwrap_or(root).into(), Some(Failure::Folder(names::describe_walk_error(&error))))
                }
            };
            let subfolder =
                path.strip_prefix(root).ok().and_then(Path::parent).map(Path::to_path_buf).unwrap_or_default();
            self.inputs.push(Input { path, subfolder, failure });
        }
    }
}

/// Hands out what the output paths begin with.
pub struct Namer {
    /// How many inputs have each path less its extension.
    twins: HashMap<String, usize>,
    taken: HashSet<String>,
    inputs: HashSet<PathBuf>,
}

impl Namer {
    pub fn new(inputs: &[Input]) -> Self {
        let mut twins = HashMap::new();
        for input in inputs {
            *twins.entry(folded(input.path.with_extension(""))).or_default() += 1;
        }
        let inputs = inputs.iter().filter_map(|input| input.path.canonicalize().ok()).collect();
        Self { twins, taken: HashSet::new(), inputs }
    }

    /// `part.dxf` gives `part`, or `part.dxf` if there is a `part.svg` too, or `part-2` if that is taken.
    /// `infixes` are what the job may put between the stem and `.layout`.
    pub fn stem(&mut self, input: &Input, out: Option<&Path>, infixes: &[String]) -> PathBuf {
        let name = names::unreserved(file_of(&input.path).and_then(Path::file_name).unwrap_or("stdin".as_ref()));
        let name = Path::new(&name);
        let folder =
            out.map_or_else(|| input.path.parent().unwrap_or(Path::new("")).into(), |out| out.join(&input.subfolder));
        let plain = folder.join(name.file_stem().unwrap_or_default());
        let has_twin = self.twins.get(&folded(input.path.with_extension(""))).is_some_and(|&count| count > 1);
        let wanted = if has_twin || is_result_of_twin(&plain, &input.path) { folder.join(name) } else { plain };
        let mut stem = wanted.clone();
        for number in 2.. {
            let key = folded(std::path::absolute(&stem).as_ref().unwrap_or(&stem));
            let keys: Vec<String> = infixes.iter().map(|infix| format!("{key}{infix}")).collect();
            if !keys.iter().any(|key| self.taken.contains(key)) {
                self.taken.extend(keys);
                break;
            }
            stem = with_suffix(&wanted, &format!("-{number}"));
        }
        stem
    }

    pub fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }
}

/// The drawing that a `.layout.json` says it was made from.
pub fn recorded_input(json: &Path) -> Option<PathBuf> {
    let mut head = Vec::new();
    std::fs::File::open(json).ok()?.take(16_384).read_to_end(&mut head).ok()?;
    let head = String::from_utf8_lossy(&head);
    serde_json::Deserializer::from_str(head.split_once("\"input\":")?.1).into_iter().next()?.ok()
}

/// Whether the results under `stem` are from a drawing beside `input` that differs only in its extension.
fn is_result_of_twin(stem: &Path, input: &Path) -> bool {
    recorded_input(&with_suffix(stem, ".layout.json")).is_some_and(|earlier| {
        names::extension(&earlier) != names::extension(input)
            && earlier.file_name().is_some_and(|name| input.with_file_name(name).is_file())
    })
}
