use std::path::PathBuf;
use std::time::Duration;

use crate::settings::Sources;

/// The folders for results, for nested drawings and for refused ones, unless flags move them.
pub const DEFAULT_FOLDERS: [&str; 3] = ["layouts", "done", "failed"];

pub struct Options {
    pub root: PathBuf,
    pub out: PathBuf,
    pub done: PathBuf,
    pub failed: PathBuf,
    pub settle: Duration,
    pub patience: Duration,
    pub poll: bool,
    pub once: bool,
    /// How many drawings may be under way.
    pub width: usize,
    pub json: bool,
    pub sources: Sources,
}
