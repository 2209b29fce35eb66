//! What a file's name says about it.

use std::ffi::{OsStr, OsString};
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
    let name = folded(name);
    // Samba names its snapshots by their time.
    name.starts_with(['.', '~']) || name.starts_with("@gmt-") || SYSTEM_FOLDERS.contains(&name.as_str())
}

/// Whether Windows takes this name for a device, as it does `aux.dxf`. A share or an archive can still hold one.
fn is_reserved(name: &OsStr) -> bool {
    let name = folded(name);
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    let is_port = |port: &str| stem.strip_prefix(port).is_some_and(|number| matches!(number.as_bytes(), [b'0'..=b'9']));
    cfg!(windows)
        && (matches!(stem, "con" | "prn" | "aux" | "nul" | "conin$" | "conout$") || is_port("com") || is_port("lpt"))
}

/// A name for results that any program can open: `_aux` for `aux` on Windows.
pub fn unreserved(name: &OsStr) -> OsString {
    let mut safe = OsString::from(if is_reserved(name) { "_" } else { "" });
    safe.push(name);
    safe
}

/// A path that means the file, even if its name is that of a device.
pub fn literal(path: &Path) -> PathBuf {
    if let Some(name) = path.file_name().filter(|name| is_reserved(name))
        && let Ok(folder) = path.with_file_name(".").canonicalize()
    {
        return folder.join(name);
    }
    path.into()
}

pub fn is_own_output(path: &Path) -> bool {
    [".layout.dxf", ".layout.svg", ".layout.tape.svg", ".error.svg"].iter().any(|ending| folded(path).ends_with(ending))
}

pub fn is_drawing(path: &Path) -> bool {
    DRAWING_EXTENSIONS.contains(&extension(path).as_str()) && !is_own_output(path)
}

/// With the system's reason, which `walkdir` leaves out of its own message.
pub fn describe_walk_error(error: &walkdir::Error) -> String {
    match (error.path(), error.io_error()) {
        (Some(path), Some(reason)) => format!("{}: {reason}", path.display()),
        _ => error.to_string(),
    }
}
