//! The results that earlier runs have left under a stem, and what their JSON says of them.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use preform_nest::job::{Format, folded_name};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::durable::folder_of;
use super::names::with_suffix;

/// What stands between the stem and `.layout` in the names of one table's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Infix {
    /// `.part2`, where each of several parts was nested.
    pub part: Option<usize>,
    /// `.table2`, in a plan.
    pub table: Option<usize>,
    /// `.last`, for the part-filled table of a quantity.
    pub is_last: bool,
}

impl Infix {
    /// From what follows the stem in a file's name; `None` if that is no table's file.
    pub fn of_ending(ending: &str) -> Option<Self> {
        let (infix, extension) = ending.split_once(".layout.")?;
        if Format::ALL.iter().all(|format| format.extension() != extension) {
            return None;
        }
        let is_last = infix.ends_with(".last");
        let numbered = infix.strip_suffix(".last").unwrap_or(infix);
        let number_after = |word: &str| numbered.strip_prefix(word)?.parse().ok();
        let parsed = Self { part: number_after(".part"), table: number_after(".table"), is_last };
        (parsed.text() == infix).then_some(parsed)
    }

    fn text(self) -> String {
        let part = self.part.map(|number| format!(".part{number}")).unwrap_or_default();
        let table = self.table.map(|number| format!(".table{number}")).unwrap_or_default();
        format!("{part}{table}{}", if self.is_last { ".last" } else { "" })
    }

    pub fn path(self, stem: &Path, format: Format) -> PathBuf {
        with_suffix(stem, &format!("{}.layout.{}", self.text(), format.extension()))
    }
}

/// The names in each folder, folded, as they were when it was first asked about. A batch would otherwise list a
/// folder once for each of its thousands of drawings.
#[derive(Default)]
pub struct Listings {
    by_folder: HashMap<PathBuf, BTreeSet<String>>,
}

impl Listings {
    /// Those that files under `stem` may have. Whether such a file is still there is for the caller to ask.
    pub fn infixes(&mut self, stem: &Path) -> BTreeSet<Infix> {
        // With a suffix, even a stem such as `.` is a file's name.
        let any_file = with_suffix(stem, ".x");
        let folder = folder_of(&any_file);
        let names = self.by_folder.entry(folder.into()).or_insert_with(|| {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            entries.map(|entry| folded_name(entry.file_name())).collect()
        });
        let prefix = folded_name(any_file.file_stem().unwrap_or_default());
        let endings = names.range(prefix.clone()..).map_while(|name| name.strip_prefix(&prefix));
        endings.filter_map(Infix::of_ending).collect()
    }
}

/// What a layout's or a plan's JSON says of its job.
#[derive(Deserialize)]
pub struct Record {
    /// As it was given, from whatever folder that run was in.
    pub input: PathBuf,
    /// Of a single part.
    #[serde(flatten)]
    single: Source,
    /// Of a plan.
    #[serde(default)]
    items: Vec<Source>,
    #[serde(default)]
    layouts: Vec<IgnoredAny>,
    #[serde(default)]
    outputs: HashMap<String, IgnoredAny>,
    /// Named, so that it is skipped and not kept for `single` to look through.
    #[serde(default, rename = "placements")]
    _placements: IgnoredAny,
}

#[derive(Deserialize)]
struct Source {
    part_number: Option<usize>,
    part: Option<PartRecord>,
    source: Option<DrawingRecord>,
}

#[derive(Deserialize)]
struct PartRecord {
    number: Option<usize>,
}

#[derive(Deserialize)]
struct DrawingRecord {
    sha256: String,
    size: Option<String>,
    #[serde(default)]
    layers: Vec<String>,
    #[serde(default)]
    ignored_layers: Vec<String>,
}

impl Record {
    /// `None` if the file is missing, or is no JSON of ours.
    pub fn read(json: &Path) -> Option<Self> {
        serde_json::from_reader(BufReader::new(File::open(json).ok()?)).ok()
    }

    pub fn parse(json: &str) -> Option<Self> {
        serde_json::from_str(json).ok()
    }

    fn sources(&self) -> &[Source] {
        if self.items.is_empty() { std::slice::from_ref(&self.single) } else { &self.items }
    }

    /// Whether both are of an input of the same file name, in whatever folder.
    pub fn is_namesake_of(&self, other: &Self) -> bool {
        self.input.file_name() == other.input.file_name()
    }

    /// That of the drawing, or of an order's first.
    pub fn sha256(&self) -> Option<&str> {
        Some(&self.sources().first()?.source.as_ref()?.sha256)
    }

    /// Whether that job wrote a PDF. Any other of that name is somebody's own, such as a printed report.
    pub fn has_pack(&self) -> bool {
        self.outputs.contains_key(Format::Pdf.extension())
    }

    pub fn distinct_tables(&self) -> usize {
        self.layouts.len()
    }

    /// What was taken from the drawing, such as `part 2, size 38`.
    pub fn selection(&self) -> String {
        let number = |source: &Source| source.part_number.or(source.part.as_ref()?.number);
        let mut numbers: Vec<String> =
            self.sources().iter().filter_map(number).map(|number| number.to_string()).collect();
        numbers.dedup();
        let mut words = vec![format!("{} {}", if numbers.len() == 1 { "part" } else { "parts" }, numbers.join(", "))];
        if let Some(drawing) = self.sources().first().and_then(|source| source.source.as_ref()) {
            words.extend(drawing.size.iter().map(|size| format!("size {size}")));
            words.extend(drawing.layers.iter().map(|layer| format!("layer {layer}")));
            words.extend(drawing.ignored_layers.iter().map(|layer| format!("without layer {layer}")));
        }
        words.join(", ")
    }
}
