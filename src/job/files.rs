//! The files that an outcome can give.

use std::path::{Path, PathBuf};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The figures and placements, for programs.
    Json,
    /// The report, for QA.
    Svg,
    /// The courses of tape.
    TapeCsv,
    /// The picture of the tape.
    TapeSvg,
    /// The layout, for the machine.
    Dxf,
    /// The job pack, to print and to sign. It is of the whole job, and is made only with
    /// [`Settings::pdf`](super::Settings::pdf).
    Pdf,
}

impl Format {
    /// Those that each table may have, in the order in which the files should appear. The machine's DXF is last, so that
    /// whoever sees it finds the others there too.
    pub const ALL: &'static [Self] = &[Self::Json, Self::Svg, Self::TapeCsv, Self::TapeSvg, Self::Dxf];

    /// What follows `.layout.` in the file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::TapeCsv => "tape.csv",
            Self::TapeSvg => "tape.svg",
            Self::Dxf => "dxf",
            Self::Pdf => "pdf",
        }
    }

    /// For HTTP's `Content-Type`.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Svg | Self::TapeSvg => "image/svg+xml",
            Self::TapeCsv => "text/csv",
            Self::Dxf => "image/vnd.dxf",
            Self::Pdf => "application/pdf",
        }
    }

    /// Whether only a table with a layup has it.
    pub fn is_about_tape(self) -> bool {
        matches!(self, Self::TapeCsv | Self::TapeSvg)
    }

    /// In the JSON's `outputs`.
    pub(super) fn key(self) -> String {
        self.extension().replace('.', "_")
    }
}

/// One of an [`Outcome`](crate::job::Outcome)'s files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputFile {
    /// What follows the stem in its name, such as `.table2.layout.dxf`.
    pub ending: String,
    /// What it holds.
    pub format: Format,
    /// Which of the outcome's tables it is about, from 0; `None` for the JSON of a whole plan, and for the job pack.
    pub table: Option<usize>,
}

impl OutputFile {
    /// Its path, where those of all files begin with `stem`: `out/bracket` gives `out/bracket.layout.dxf`.
    pub fn path(&self, stem: impl AsRef<Path>) -> PathBuf {
        let mut path = stem.as_ref().as_os_str().to_owned();
        path.push(&self.ending);
        path.into()
    }
}
