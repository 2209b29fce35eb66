//! File names, as the systems that users run treat them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::model::names::composed;

/// A name in the form in which it equals all that Windows or macOS would take for the same file: letter case does
/// not count, and nor does how an accent is stored.
pub fn folded_name(name: impl AsRef<OsStr>) -> String {
    composed(&name.as_ref().to_string_lossy()).to_lowercase()
}

/// Whether this is Windows, and it takes the name for a device, as it does `aux.dxf`. A share or an archive can
/// still hold such a file.
pub fn is_device_name(name: &OsStr) -> bool {
    if !cfg!(windows) {
        return false;
    }
    let name = folded_name(name);
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    let is_port = |port: &str| stem.strip_prefix(port).is_some_and(|number| matches!(number.as_bytes(), [b'0'..=b'9']));
    matches!(stem, "con" | "prn" | "aux" | "nul" | "conin$" | "conout$") || is_port("com") || is_port("lpt")
}

/// A path that means the file, even if its name is that of a device.
pub fn literal_path(path: &Path) -> PathBuf {
    // Windows takes every name literally in a canonical path.
    if let Some(name) = path.file_name().filter(|name| is_device_name(name))
        && let Ok(folder) = path.with_file_name(".").canonicalize()
    {
        return folder.join(name);
    }
    path.into()
}
