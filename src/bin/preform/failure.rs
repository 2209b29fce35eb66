//! Why a command could not do its job.

use std::io;
use std::path::PathBuf;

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
