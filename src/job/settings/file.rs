//! `preform.toml`: each key is the name of a setting.

use std::collections::HashSet;
use std::path::Path;

use toml::de::DeValue;

use super::key::{Group, Key, ValueKind};
use super::overrides::{Overrides, known_key};
use crate::import::toml_text::{self, Entry, SyntaxFault, TomlText, entries_of, invalid};
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Layup, Notice, NoticeKind};

/// What messages call it.
const WHAT: &str = "settings file";

/// A section such as `[drawing."parts/plate.dxf"]` is for one drawing of an order.
pub(super) const DRAWING_SECTION: &str = "drawing";

impl Overrides {
    /// Reads the content of a `preform.toml`, in any encoding that Notepad saves.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`](crate::ErrorKind::InvalidSetting), with the line.
    pub fn from_toml(bytes: &[u8]) -> Result<Self, Error> {
        parse(bytes, Path::new(""))
    }

    /// Reads a `preform.toml`. A path that it names is relative to the file.
    ///
    /// # Errors
    /// As [`Self::from_toml`], with the file's path; also if it cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let subject = path.display().to_string();
        let parsed =
            toml_text::read(path, WHAT).and_then(|bytes| parse(&bytes, path.parent().unwrap_or(Path::new(""))));
        let mut overrides = parsed.map_err(|error| error.about(&subject))?;
        overrides.notices = overrides.notices.iter().map(|notice| notice.about(&subject)).collect();
        overrides.file = Some(path.into());
        Ok(overrides)
    }
}

fn parse(bytes: &[u8], folder: &Path) -> Result<Overrides, Error> {
    let text = TomlText::decode(bytes, WHAT)?;
    let document = text.parse(syntax_error)?;
    let mut entries = Vec::new();
    let mut drawing_sections = Vec::new();
    for entry in entries_of(&document) {
        let is_section_name = Group::ALL.iter().any(|group| group.name() == entry.name);
        match entry.value {
            DeValue::Table(section) if is_section_name => entries.extend(entries_of(section)),
            DeValue::Table(sections) if entry.name == DRAWING_SECTION => drawing_sections.extend(entries_of(sections)),
            _ => entries.push(entry),
        }
    }
    let mut reader = EntryReader::new(folder);
    reader.read(entries, &text)?;
    for section in drawing_sections {
        reader.read_drawing_section(section, &text)?;
    }
    // A guess that bears only on comments does no harm.
    if let Some(encoding) = text.decoded.guessed_encoding.filter(|_| reader.has_accents) {
        let note = Notice::note(NoticeKind::AssumedEncoding, format!("the settings were read as {encoding}"));
        reader.overrides.notices.push(note.with_remedy("If a name looks wrong, save them as UTF-8."));
    }
    Ok(reader.overrides)
}

fn syntax_error(fault: SyntaxFault<'_>) -> Error {
    let remedy = "Write `key = value`, with text in quotes, paths like 'C:\\jobs' in single quotes, \
                  and numbers with a decimal point.";
    invalid(fault.message, remedy)
}

struct EntryReader<'a> {
    /// That of the file.
    folder: &'a Path,
    overrides: Overrides,
    /// TOML allows a key once in each section, and in two spellings. A list would then silently grow.
    seen: HashSet<&'static str>,
    /// Whether some value has a character beyond ASCII.
    has_accents: bool,
}

impl<'a> EntryReader<'a> {
    fn new(folder: &'a Path) -> Self {
        Self { folder, overrides: Overrides::default(), seen: HashSet::new(), has_accents: false }
    }

    /// From the top of the file, so that its first fault is the one that is named.
    fn read(&mut self, mut entries: Vec<Entry<'_, '_>>, text: &TomlText) -> Result<(), Error> {
        entries.sort_by_key(|entry| entry.offset);
        for entry in entries {
            self.add(entry.name, entry.value).map_err(|error| text.at(entry.offset, error))?;
        }
        Ok(())
    }

    /// The name of `section` is that of the drawing.
    fn read_drawing_section(&mut self, section: Entry<'_, '_>, text: &TomlText) -> Result<(), Error> {
        let DeValue::Table(settings) = section.value else { return Err(not_for_a_drawing(section, text)) };
        let is_allowed = |name: &str| Key::named(name).is_some_and(Key::may_differ_in_an_order);
        if let Some(stray) = entries_of(settings).find(|entry| !is_allowed(entry.name)) {
            return Err(not_for_a_drawing(stray, text));
        }
        let mut reader = Self::new(self.folder);
        reader.read(entries_of(settings).collect(), text)?;
        self.has_accents |= reader.has_accents;
        // An order's rows are read with forward slashes too.
        self.overrides.of_drawings.insert(section.name.replace('\\', "/"), reader.overrides);
        Ok(())
    }

    fn add(&mut self, name: &str, value: &DeValue<'_>) -> Result<(), Error> {
        if name == Overrides::UNSET {
            return items(value).into_iter().try_for_each(|item| self.overrides.add(name, text_of(name, item)?));
        }
        let key = known_key(name)?;
        if !self.seen.insert(key.name) {
            return Err(invalid(format!("`{name}` is set twice"), Remedy::new("Give it once.").by(&[key.name])));
        }
        let values = if key.takes.is_list() { items(value) } else { vec![value] };
        for value in values {
            let text = text_of(key.name, value)?;
            self.has_accents |= !text.is_ascii();
            match key.takes {
                ValueKind::Folder | ValueKind::File | ValueKind::Files if !key.is_unset_by(text.as_ref()) => {
                    self.overrides.add(key.name, self.folder.join(text))?
                }
                _ => self.overrides.add(key.name, text)?,
            }
        }
        Ok(())
    }
}

fn not_for_a_drawing(entry: Entry<'_, '_>, text: &TomlText) -> Error {
    let cause = format!("{} is no setting of a single drawing", quoted(entry.name));
    let remedy = format!(
        "Put the drawing's name in quotes, as in [{DRAWING_SECTION}.\"plate.dxf\"], and under it only import settings \
         and a layup."
    );
    text.at(entry.offset, invalid(cause, remedy))
}

/// A single value stands for a list of one.
fn items<'v, 'i>(value: &'v DeValue<'i>) -> Vec<&'v DeValue<'i>> {
    match value {
        DeValue::Array(list) => list.iter().map(|item| item.get_ref()).collect(),
        single => vec![single],
    }
}

/// The value as it would be typed after a flag.
fn text_of(name: &str, value: &DeValue<'_>) -> Result<String, Error> {
    match value {
        DeValue::String(text) if text.is_empty() => {
            Err(invalid(format!("`{name}` is empty"), "Give a value, or delete the line."))
        }
        DeValue::String(text) if text.contains(char::is_control) => {
            Err(invalid(format!("`{name}` holds a control character"), "Put a path with backslashes in single quotes."))
        }
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Boolean(boolean) => Ok(boolean.to_string()),
        DeValue::Array(_) if name == "layup" => layup_of_plies(value),
        other => number_text(other)
            .ok_or_else(|| invalid(format!("`{name}` takes a single value"), "Give a number, or text in quotes.")),
    }
}

fn layup_of_plies(list: &DeValue<'_>) -> Result<String, Error> {
    let ply = |item: &DeValue<'_>| match item {
        DeValue::String(partial) if partial.contains('@') => Some(partial.to_string()),
        angle => number_text(angle),
    };
    let plies: Option<Vec<String>> = items(list).into_iter().map(ply).collect();
    let plies = plies.ok_or_else(|| {
        let remedy = "Give text in quotes, or a list of numbers and partial plies, such as [0, '45@pad'].";
        invalid("`layup` is a list of something else than numbers", remedy)
    })?;
    // `[22, 5]` is plainly two plies, but its text with a comma would not be.
    let with_commas = plies.join(",");
    Ok(if with_commas.parse::<Layup>().is_ok() { with_commas } else { plies.join("/") })
}

fn number_text(value: &DeValue<'_>) -> Option<String> {
    match value {
        DeValue::Integer(integer) => Some(integer.to_string()),
        DeValue::Float(float) => Some(float.to_string()),
        _ => None,
    }
}
