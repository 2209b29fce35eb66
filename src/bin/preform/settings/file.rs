//! `preform.toml`: each key is a flag's name.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

use super::flags::Flags;
use super::keys;

const FILE_NAME: &str = "preform.toml";
const MOST_BYTES: u64 = 1_000_000;

/// Headings that may group the keys.
const SECTIONS: [&str; 6] = ["table", "tape", "search", "import", "output", "order"];

/// The nearest settings file in or above the drawing's folder.
pub fn nearest(drawing: &Path) -> io::Result<Option<PathBuf>> {
    let absolute = std::path::absolute(drawing.with_file_name(FILE_NAME))?;
    let folder = absolute.parent().unwrap_or(&absolute);
    // Going up through `..` would visit folders that are not above the drawing.
    let has_detour = folder.components().any(|component| component == std::path::Component::ParentDir);
    let folder = if has_detour { folder.canonicalize().unwrap_or_else(|_| folder.into()) } else { folder.into() };
    for candidate in folder.ancestors().map(|folder| folder.join(FILE_NAME)) {
        match candidate.symlink_metadata() {
            Ok(_) => return Ok(Some(candidate)),
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

/// The settings in the file, or what is wrong with it and on which line.
pub fn read(path: &Path) -> Result<Flags, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    read.map_err(|error| format!("cannot read the settings file: {error}. Check its path and permissions."))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!("a settings file has at most {MOST_BYTES} bytes. Check that this is the right file."));
    }
    let mut flags = parse(&decode(&bytes))?;
    flags.output.out = flags.output.out.map(|out| path.parent().unwrap_or(Path::new("")).join(out));
    Ok(flags)
}

/// As Notepad saves it: UTF-8 or UTF-16 with or without a byte order mark, or ANSI.
fn decode(bytes: &[u8]) -> String {
    let unmarked = match bytes {
        [1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    unmarked.decode(bytes).0.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n")
}

fn parse(text: &str) -> Result<Flags, String> {
    let at = |offset: usize, fault: &str| {
        format!("line {}: {fault}.", 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
    };
    let document = DeTable::parse(text).map_err(|error| {
        let advice = r"Write `key = value`, with text in quotes, paths like 'C:\jobs' in single quotes, and numbers with a decimal point";
        at(error.span().map_or(0, |span| span.start), &format!("{}. {advice}", error.message().trim()))
    })?;
    let mut entries = Vec::new();
    for (key, value) in document.get_ref() {
        match value.get_ref() {
            DeValue::Table(section) if SECTIONS.contains(&key.get_ref().as_ref()) => entries.extend(section),
            _ => entries.push((key, value)),
        }
    }
    entries.sort_by_key(|(key, _)| key.span().start);
    let mut arguments: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (key, value) in entries {
        let name = key.get_ref().replace('_', "-");
        let checked = to_arguments(&name, value.get_ref()).map_err(|fault| at(key.span().start, &fault))?;
        if arguments.insert(name, checked).is_some() {
            return Err(at(key.span().start, &format!("`{}` is set twice", key.get_ref())));
        }
    }
    keys::to_flags(arguments.into_values().flatten()).map_err(|error| error.to_string())
}

fn number_text(value: &DeValue<'_>) -> Option<String> {
    match value {
        DeValue::Integer(integer) => Some(integer.to_string()),
        DeValue::Float(float) => Some(float.to_string()),
        _ => None,
    }
}

fn to_arguments(name: &str, value: &DeValue<'_>) -> Result<Vec<String>, String> {
    let command = keys::command();
    let Some(flag) = command.get_arguments().find(|flag| flag.get_long() == Some(name)) else {
        let known: Vec<&str> = command.get_arguments().filter_map(clap::Arg::get_long).collect();
        return Err(format!("unknown key `{name}`. The keys are: {}", known.join(", ")));
    };
    let values: Vec<&DeValue<'_>> = match value {
        DeValue::Array(list) if keys::may_repeat(flag) => list.iter().map(|item| item.get_ref()).collect(),
        single => vec![single],
    };
    let to_argument = |value: &DeValue<'_>| {
        let text = match value {
            DeValue::String(text) if text.is_empty() => return Err(format!("`{name}` is empty")),
            DeValue::String(text) if text.contains(char::is_control) => {
                return Err(format!(
                    "`{name}` holds a control character; put a path with backslashes in single quotes"
                ));
            }
            DeValue::String(text) => text.to_string(),
            DeValue::Boolean(boolean) => boolean.to_string(),
            DeValue::Array(angles) if name == "layup" => {
                let angles: Option<Vec<String>> = angles.iter().map(|angle| number_text(angle.get_ref())).collect();
                angles.ok_or("`layup` takes text in quotes, or a list of numbers")?.join(",")
            }
            other => number_text(other).ok_or_else(|| format!("`{name}` takes a single value"))?,
        };
        keys::argument(flag, &text)
    };
    values.into_iter().map(to_argument).collect()
}
