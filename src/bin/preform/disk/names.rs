//! What a file's name says about it.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use preform_nest::job::{folded_name, is_device_name};

pub const DRAWING_EXTENSIONS: [&str; 3] = ["dxf", "svg", "svgz"];

/// That of an order with its drawings, which the drop folder takes too.
pub const ARCHIVE_EXTENSION: &str = "zip";

/// Appends to the file's name, whatever dots it has.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// In lower case; empty if the name has none.
pub fn extension(path: &Path) -> String {
    path.extension().map(folded_name).unwrap_or_default()
}

/// What file systems, NAS boxes and archivers keep for themselves. Deleted drawings and old versions lie there.
const SYSTEM_FOLDERS: [&str; 17] = [
    "#recycle",
    "@recycle",
    "$recycle.bin",
    "recycler",
    "network trash folder",
    "#snapshot",
    "@recently-snapshot",
    "@eadir",
    "@tmp",
    "@sharebin",
    "@__thumb",
    "lost+found",
    "found.000",
    "system volume information",
    "dfsrprivate",
    "temporary items",
    "__macosx",
];

/// Hidden files and folders, the lock and temporary files of Office and CAD programs, and system folders.
pub fn is_private(name: &OsStr) -> bool {
    let name = folded_name(name);
    // Samba names its snapshots by their time.
    name.starts_with(['.', '~']) || name.starts_with("@gmt-") || SYSTEM_FOLDERS.contains(&name.as_str())
}

/// A name for results that any program can open: `_aux` for `aux` on Windows.
pub fn unreserved(name: &OsStr) -> OsString {
    let mut safe = OsString::from(if is_device_name(name) { "_" } else { "" });
    safe.push(name);
    safe
}

fn is_own_output(path: &Path) -> bool {
    [".layout.dxf", ".layout.svg", ".layout.tape.svg", ".error.svg"]
        .iter()
        .any(|ending| folded_name(path).ends_with(ending))
}

pub fn is_drawing(path: &Path) -> bool {
    DRAWING_EXTENSIONS.contains(&extension(path).as_str()) && !is_own_output(path)
}

pub fn is_archive(path: &Path) -> bool {
    extension(path) == ARCHIVE_EXTENSION
}

/// With the system's reason, which `walkdir` leaves out of its own message.
pub fn describe_walk_error(error: &walkdir::Error) -> String {
    match (error.path(), error.io_error()) {
        (Some(path), Some(reason)) => format!("{}: {reason}", path.display()),
        _ => error.to_string(),
    }
}
