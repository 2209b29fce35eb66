//! Names that overwrite nothing: `part`, then `part.v2`, `part.v3`. The highest is the newest.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use crate::job::names::{DRAWING_EXTENSIONS, extension, folded, with_suffix};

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
    let mut stem: OsString = drawing.file_stem().unwrap_or_default().into();
    if stem.len() > LONGEST_STEM {
        let text = stem.to_string_lossy();
        stem = text[..text.floor_char_boundary(LONGEST_STEM)].into();
    }
    let dotted = format!(".{}", drawing.extension().unwrap_or_default().to_string_lossy());
    let whole = with_suffix(Path::new(&stem), &dotted);
    let existing = [list(results)?, list(archive)?].concat();
    let newest = |stem: String| existing.iter().filter_map(|name| version_of(name, &stem)).max();
    let suffix = match newest(folded(&stem)) {
        None => String::new(),
        // `part.svg` after `part.dxf` is another drawing, not a new version.
        Some(1)
            if !existing.contains(&folded(&whole))
                && newest(folded(&whole)).is_none()
                && has_twin(&existing, &whole) =>
        {
            return Ok(Names { stem: results.join(&whole), archive: archive.join(whole) });
        }
        Some(version) => format!(".v{}", u128::from(version) + 1),
    };
    Ok(Names {
        stem: with_suffix(&results.join(&stem), &suffix),
        archive: with_suffix(&archive.join(&stem), &(suffix + &dotted)),
    })
}

fn has_twin(existing: &[String], name: &Path) -> bool {
    DRAWING_EXTENSIONS
        .iter()
        .any(|&other| other != extension(name) && existing.contains(&folded(name.with_extension(other))))
}

fn list(folder: &Path) -> io::Result<Vec<String>> {
    match folder.read_dir() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        entries => entries?.map(|entry| Ok(folded(entry?.file_name()))).collect(),
    }
}

/// The version of `stem` that the file `name` belongs to, if any.
fn version_of(name: &str, stem: &str) -> Option<u64> {
    let pieces: Vec<&str> = name.strip_prefix(stem)?.strip_prefix('.')?.split('.').collect();
    let number = |piece: &str, prefix: &str| piece.strip_prefix(prefix)?.parse::<u64>().ok();
    let (version, rest) = match number(pieces[0], "v") {
        Some(version) => (version, &pieces[1..]),
        None => (1, &pieces[..]),
    };
    let is_ours = match rest {
        [extension] | [extension, "error", _] => *extension == "dwg" || DRAWING_EXTENSIONS.contains(extension),
        [middle @ .., "layout", _] => middle.iter().all(|&piece| piece == "last" || number(piece, "part").is_some()),
        _ => false,
    };
    is_ours.then_some(version)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_of_the_same_drawing_count_as_versions() {
        assert_eq!(version_of("a.layout.dxf", "a"), Some(1));
        assert_eq!(version_of("a.v12.part2.last.layout.svg", "a"), Some(12));
        assert_eq!(version_of("a.v3.dwg.error.txt", "a"), Some(3));
        for other in ["ab.dxf", "a.left.dxf", "a.left.layout.dxf", "a.txt", "a.v2"] {
            assert_eq!(version_of(other, "a"), None, "{other}");
        }
    }
}
