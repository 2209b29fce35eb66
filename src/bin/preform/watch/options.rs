//! What the drop folder was started with.

use std::path::{Path, PathBuf};
use std::time::Duration;

use preform_nest::Effort;
use preform_nest::job::{Configuration, Settings};

use crate::failure::Failure;

/// The folders for results, for nested drawings and for refused ones, unless flags move them.
pub const DEFAULT_FOLDERS: [&str; 3] = ["layouts", "done", "failed"];

/// This limit leaves time to read and to write within the hour after which a worker counts as crashed.
const LONGEST_UNLIMITED_SEARCH: Duration = Duration::from_secs(3000);

pub struct Options {
    pub root: PathBuf,
    pub out: PathBuf,
    pub done: PathBuf,
    pub failed: PathBuf,
    /// How long a file must stay unchanged before it is taken.
    pub settle: Duration,
    /// How long a file may stay empty, locked or cut short before it is failed.
    pub patience: Duration,
    pub poll: bool,
    pub once: bool,
    pub drawings_at_once: usize,
    pub json: bool,
    pub configuration: Configuration,
}

impl Options {
    /// Nobody is there to interrupt a search, so it must end by itself.
    pub fn settings_for(&self, drawing: Option<&Path>) -> Result<Settings, Failure> {
        let settings = self.configuration.settings_for(drawing)?;
        let has_an_end = settings.search.time_limit.is_some_and(|limit| limit <= LONGEST_UNLIMITED_SEARCH);
        if settings.search.effort == Effort::Unlimited && !has_an_end {
            let cause = "an unlimited search would block the folder";
            let seconds = LONGEST_UNLIMITED_SEARCH.as_secs();
            let failure =
                Failure::of_settings(&["time-limit"], cause, format!("Give a time limit of up to {seconds} seconds."));
            return Err(failure.with_message(format!("{cause}. Give a --time-limit of up to {seconds} seconds.")));
        }
        Ok(settings)
    }
}
