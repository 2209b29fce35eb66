//! Why a command could not do its job.

use std::io;
use std::path::PathBuf;

use preform_nest::{ErrorKind, JSON_SCHEMA};
use serde_json::{Value, json};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Refused(#[from] preform_nest::Error),
    /// With each bad row's number and fault.
    #[error("{error}")]
    Order { error: preform_nest::Error, rows: Vec<(usize, String)> },
    #[error("{0}")]
    Settings(String),
    #[error("cannot write {}: {source}. Close the file if a program has it open, and check the folder's permissions and free space.", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error("writing {} would overwrite an input. Choose another name or folder for the output.", .0.display())]
    WouldOverwrite(PathBuf),
    #[error("cannot read the file: {0}. Check the path, and that no other program has locked the file.")]
    Unreadable(io::Error),
    #[error("cannot read the folder: {0}. Check its path and permissions.")]
    Folder(String),
    #[error("the folder holds no DXF or SVG drawing. Check its path.")]
    NoDrawings,
}

impl Failure {
    /// Whether the settings are at fault, and not the input.
    pub fn is_usage(&self) -> bool {
        self.code() == ErrorKind::InvalidSetting.code()
    }

    /// Those of an order, in its own sequence.
    pub fn rows(&self) -> Vec<&(usize, String)> {
        let Self::Order { rows, .. } = self else { return Vec::new() };
        let mut rows: Vec<&(usize, String)> = rows.iter().collect();
        rows.sort_by_key(|(row, _)| *row);
        rows
    }

    pub fn to_json(&self, input: &str) -> Value {
        let mut error = json!({"code": self.code(), "message": self.to_string()});
        if let Self::Order { .. } = self {
            error["rows"] = self.rows().iter().map(|(row, fault)| json!({"row": row, "message": fault})).collect();
        }
        json!({"schema": JSON_SCHEMA, "input": input, "error": error})
    }

    pub fn code(&self) -> &'static str {
        match self {
            Self::Refused(error) | Self::Order { error, .. } => error.kind().code(),
            Self::Settings(_) => "invalid_setting",
            Self::Write { .. } | Self::WouldOverwrite(_) => "write_failed",
            Self::Unreadable(_) | Self::Folder(_) => "unreadable",
            Self::NoDrawings => "no_drawings",
        }
    }
}
