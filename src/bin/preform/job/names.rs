//! What a file's name says about it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

pub const DRAWING_EXTENSIONS: [&str; 3] = ["dxf", "svg", "svgz"];

/// Appends to the file's name, whatever dots it has.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// For comparing names as Windows and macOS do.
pub fn folded(name: impl AsRef<OsStr>) -> String {
    name.as_ref().to_string_lossy().to_lowercase()
}

pub fn extension(path: &Path) -> String {
    path.extension().map(folded).unwrap_or_default()
}

/// Hidden files and folders, and the lock and temporary files of Office and CAD programs.
pub fn is_private(name: &OsStr) -> bool {
    matches!(name.as_encoded_bytes().first(), Some(b'.' | b'~'))
}

pub fn is_own_output(path: &Path) -> bool {
    [".layout.dxf", ".layout.svg", ".error.svg"].iter().any(|ending| folded(path).ends_with(ending))
}

pub fn is_drawing(path: &Path) -> bool {
    DRAWING_EXTENSIONS.contains(&extension(path).as_str()) && !is_own_output(path)
}

/// With the system's reason, which `walkdir` leaves out of its own message.
pub fn describe_walk_error(error: &walkdir::Error) -> String {
    let reason = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
    error.path().map_or_else(|| reason.clone(), |path| format!("{}: {reason}", path.display()))
}
