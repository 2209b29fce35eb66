//! The files that a job gives.

use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Json,
    Svg,
    Dxf,
}

impl Format {
    /// In the order in which the files appear: the machine's DXF last.
    pub const ALL: [Self; 3] = [Self::Json, Self::Svg, Self::Dxf];

    /// Also its key in the JSON's `outputs`.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Dxf => "dxf",
        }
    }
}

/// Which of a part's two layouts a file shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Which {
    Main,
    /// The part-filled table that follows the full ones.
    Last,
}

pub struct Output {
    pub path: PathBuf,
    pub table: Which,
    pub format: Format,
}
