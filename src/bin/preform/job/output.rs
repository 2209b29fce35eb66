//! The files that a job gives.

use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Json,
    Svg,
    TapeCsv,
    TapeSvg,
    Dxf,
}

impl Format {
    /// In the order in which the files appear: the machine's DXF last.
    pub const ALL: [Self; 5] = [Self::Json, Self::Svg, Self::TapeCsv, Self::TapeSvg, Self::Dxf];

    /// What follows `.layout.` in its name.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::TapeCsv => "tape.csv",
            Self::TapeSvg => "tape.svg",
            Self::Dxf => "dxf",
        }
    }

    /// In the JSON's `outputs`.
    pub fn key(self) -> String {
        self.extension().replace('.', "_")
    }

    pub fn needs_layup(self) -> bool {
        matches!(self, Self::TapeCsv | Self::TapeSvg)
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
