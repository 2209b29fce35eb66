//! Names that overwrite nothing: `part`, then `part.v2`, `part.v3`. The highest is the newest.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use preform_nest::job::folded_name;

use crate::disk::names::{ARCHIVE_EXTENSION, DRAWING_EXTENSIONS, extension, unreserved, with_suffix};

/// Leaves room for the longest suffix within the 255 bytes of a file name.
const LONGEST_STEM: usize = 200;

pub struct Names {
    /// What the results' paths begin with.
    pub stem: PathBuf,
    /// Where the drawing goes.
    pub archive: PathBuf,
}

/// Names for `drawing` with results in `results` and the drawing itself in `archive`.
pub fn choose(drawing: &Path, results: &Path, archive: &Path) -> io::Result<Names> {
    let mut stem: OsString = unreserved(drawing.file_stem().unwrap_or_default());
    if stem.len() > LONGEST_STEM {
        let text = stem.to_string_lossy();
        stem = text[..text.floor_char_boundary(LONGEST_STEM)].into();
    }
    let dotted = format!(".{}", drawing.extension().unwrap_or_default().to_string_lossy());
    let whole = with_suffix(Path::new(&stem), &dotted);
    let result_names = list(results)?;
    let archived_names = list(archive)?;
    let folded_stem = folded_name(&stem);
    let folded_whole = folded_name(&whole);
    let newest_result = |stem: &str| result_names.iter().filter_map(|name| version_of(name, stem, is_result)).max();
    let newest_drawing = |extension: &str| {
        archived_names
            .iter()
            .filter_map(|name| version_of(name, &folded_stem, |rest| is_drawing(rest, extension)))
            .max()
    };

    // `part.svg` after `part.dxf` is another drawing, not a new version, and its results keep the extension.
    let newest_own_drawing = newest_drawing(&extension(drawing));
    let has_namesake =
        DRAWING_EXTENSIONS.iter().chain([&ARCHIVE_EXTENSION]).any(|other| newest_drawing(other).is_some());
    let keeps_extension = newest_result(&folded_whole).is_some() || (newest_own_drawing.is_none() && has_namesake);
    let newest = newest_own_drawing.max(newest_result(if keeps_extension { &folded_whole } else { &folded_stem }));
    let suffix = newest.map(|version| format!(".v{}", u128::from(version) + 1)).unwrap_or_default();
    let result_stem = results.join(if keeps_extension { whole.as_os_str() } else { &stem });
    Ok(Names {
        stem: with_suffix(&result_stem, &suffix),
        archive: with_suffix(&archive.join(&stem), &(suffix + &dotted)),
    })
}

/// Whether [`choose`] could give both drawings the same names, if neither's results are there yet.
pub fn may_clash(first: &Path, second: &Path) -> bool {
    // A stem that was cut to its longest keeps this many characters, of up to four bytes each.
    const SURE_TO_BE_KEPT: usize = LONGEST_STEM / 4;
    let root = |drawing: &Path| {
        let name = folded_name(drawing.file_name().unwrap_or_default());
        name.trim_start_matches('_').chars().take_while(|&own| own != '.').take(SURE_TO_BE_KEPT).collect::<String>()
    };
    root(first) == root(second)
}

fn list(folder: &Path) -> io::Result<Vec<String>> {
    match folder.read_dir() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        entries => entries?.map(|entry| Ok(folded_name(entry?.file_name()))).collect(),
    }
}

fn numbered(word: &str, prefix: &str) -> Option<u64> {
    word.strip_prefix(prefix)?.parse().ok()
}

/// The version of `stem` that the file `name` belongs to, if `is_ours` accepts the rest of the name.
fn version_of(name: &str, stem: &str, is_ours: impl Fn(&[&str]) -> bool) -> Option<u64> {
    let words: Vec<&str> = name.strip_prefix(stem)?.strip_prefix('.')?.split('.').collect();
    let version = numbered(words[0], "v");
    is_ours(&words[usize::from(version.is_some())..]).then_some(version.unwrap_or(1))
}

fn is_result(rest: &[&str]) -> bool {
    let is_infix = |word: &&str| *word == "last" || numbered(word, "part").or(numbered(word, "table")).is_some();
    match rest {
        ["plan", "json" | "pdf"] => true,
        [infixes @ .., "layout", _] | [infixes @ .., "layout", "tape", _] => infixes.iter().all(is_infix),
        _ => false,
    }
}

fn is_drawing(rest: &[&str], extension: &str) -> bool {
    matches!(rest, [found] | [found, "error", _] if *found == extension)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_of_the_same_drawing_count_as_versions() {
        assert_eq!(version_of("a.layout.dxf", "a", is_result), Some(1));
        assert_eq!(version_of("a.v12.part2.last.layout.svg", "a", is_result), Some(12));
        assert_eq!(version_of("a.v3.dwg.error.txt", "a", |rest| is_drawing(rest, "dwg")), Some(3));
        for other in ["ab.dxf", "a.left.dxf", "a.left.layout.dxf", "a.svg", "a.v2"] {
            assert_eq!(version_of(other, "a", |rest| is_result(rest) || is_drawing(rest, "dxf")), None, "{other}");
        }
    }
}
