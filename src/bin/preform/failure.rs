//! Why a command could not do its job: the library refused it, or its input or output failed.

use std::path::Path;
use std::{fmt, io};

use preform_nest::{Error, ErrorKind, ErrorReport};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure(Box<ErrorReport>);

impl Failure {
    pub fn new(code: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(ErrorReport::new(code, cause, remedy)))
    }

    /// The `settings` of these keys are at fault.
    pub fn of_settings(settings: &[&str], cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let mut failure = Self::new(ErrorKind::InvalidSetting.code(), cause, remedy);
        failure.0.settings = settings.iter().map(|&key| key.into()).collect();
        failure
    }

    /// Gives the message words of its own, which may name flags.
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    /// The same failure, said of another file than the job's input.
    pub fn about(mut self, path: &Path) -> Self {
        self.0.cause = format!("{}: {}", path.display(), self.0.cause);
        self.0.message = format!("{}: {}", path.display(), self.0.message);
        self
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Self {
        let remedy = "Close the file if a program has it open, and check the folder's permissions and free space.";
        Self::new("write_failed", format!("cannot write {}: {error}", path.display()), remedy)
    }

    pub fn would_overwrite(path: &Path) -> Self {
        let cause = format!("writing {} would overwrite an input", path.display());
        Self::new("write_failed", cause, "Choose another name or folder for the output.")
    }

    pub fn cannot_read(error: &io::Error) -> Self {
        let remedy = "Check the path, and that no other program has locked the file.";
        Self::new(ErrorKind::Unreadable.code(), format!("cannot read the file: {error}"), remedy)
    }

    pub fn report(&self) -> &ErrorReport {
        &self.0
    }

    /// Whether the settings are at fault, and not the input.
    pub fn is_usage(&self) -> bool {
        self.0.code == ErrorKind::InvalidSetting.code()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(Box::new(ErrorReport::from(&error)))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
