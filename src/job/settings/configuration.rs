//! Which settings apply to a drawing: those that are given, over a settings file, over the defaults.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::key::Key;
use super::overrides::Overrides;
use super::values::Settings;
use crate::model::Remedy;
use crate::{Error, ErrorKind};

const FILE_NAME: &str = "preform.toml";

/// Finds the settings for each drawing as the command does. Only one settings file applies: the one that is named,
/// or else the nearest `preform.toml` in or above the drawing's folder. It is read anew each time.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    given: Overrides,
    named_file: Option<PathBuf>,
}

impl Configuration {
    /// `given` overrides any file. `named_file` applies in place of the nearest one.
    pub fn new(given: Overrides, named_file: Option<PathBuf>) -> Self {
        Self { given, named_file }
    }

    /// What is given, over the file that applies to `input`. With `None`, only a named file applies.
    ///
    /// # Errors
    /// As [`Overrides::from_file`].
    pub fn overrides_for(&self, input: Option<&Path>) -> Result<Overrides, Error> {
        let file = match (&self.named_file, input) {
            (Some(named), _) => Some(named.clone()),
            (None, Some(input)) => nearest_file(input).map_err(cannot_look)?,
            (None, None) => None,
        };
        let stored = file.map(Overrides::from_file).transpose()?.unwrap_or_default();
        // A file that happens to lie nearby counts for less than what a layout records.
        Ok(self.given.over(&if self.named_file.is_some() { stored } else { stored.yielding_to_layouts() }))
    }

    /// The same as settings that make sense together, with their rates and their areas to keep out of read.
    ///
    /// # Errors
    /// As [`Overrides::from_file`], [`Settings::validate`], [`Settings::read_rates`] and
    /// [`Settings::read_keep_out`].
    pub fn settings_for(&self, input: Option<&Path>) -> Result<Settings, Error> {
        let mut settings = validated(self.overrides_for(input)?.settings())?;
        settings.search.keep_out = settings.read_keep_out()?;
        Ok(Settings { rates: settings.read_rates()?, ..settings })
    }

    /// For a drawing in an order: the order's settings over the drawing's own. Of those, only the keys count
    /// that [may differ in an order](Key::may_differ_in_an_order).
    pub(crate) fn settings_in_order(&self, order: Option<&Path>, drawing: &Path) -> Result<Settings, Error> {
        let own = self.overrides_for(Some(drawing))?.only(Key::may_differ_in_an_order);
        let settings = self.overrides_for(order)?.over(&own).settings();
        validated(Settings { file: own.file, notices: own.notices, ..settings })
    }
}

fn validated(settings: Settings) -> Result<Settings, Error> {
    match (settings.validate(), &settings.file) {
        (Ok(()), _) => Ok(settings),
        (Err(error), Some(file)) => Err(error.about(&format!("with {}", file.display()))),
        (Err(error), None) => Err(error),
    }
}

fn cannot_look(error: io::Error) -> Error {
    let remedy = Remedy::new("Name the settings file.").with_flags("Name one with --config.");
    Error::new(ErrorKind::InvalidSetting, format!("cannot look for a {FILE_NAME}: {error}"), remedy)
}

fn nearest_file(input: &Path) -> io::Result<Option<PathBuf>> {
    let beside_input = std::path::absolute(input.with_file_name(FILE_NAME))?;
    let mut folder = beside_input.parent().unwrap_or(&beside_input).to_path_buf();
    // Going up through `..` would visit folders that are not above the input.
    if folder.components().any(|component| component == Component::ParentDir) {
        folder = folder.canonicalize().unwrap_or(folder);
    }
    for candidate in folder.ancestors().map(|above| above.join(FILE_NAME)) {
        match candidate.symlink_metadata() {
            Ok(_) => return Ok(Some(candidate)),
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}
