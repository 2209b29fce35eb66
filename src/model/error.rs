use crate::model::sketch::Sketch;

/// Why something was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be read.
    Unreadable,
    /// The file holds nothing.
    Empty,
    /// The file ends early.
    Truncated,
    /// The file breaks the rules of its format.
    Malformed,
    /// The file is neither DXF nor SVG.
    UnsupportedFormat,
    /// The only geometry is of a kind that cannot be read, such as a REGION.
    UnsupportedGeometry,
    /// A documented limit was passed.
    LimitExceeded,
    /// Nothing in the drawing is an outline.
    NoOutline,
    /// An outline or a hole has a gap.
    OpenOutline,
    /// A contour crosses itself or another.
    CrossingContours,
    /// The drawing has no such layer.
    NoSuchLayer,
    /// The drawing has no part of that number.
    NoSuchPart,
    /// The drawing has several parts and none was chosen.
    SeveralParts,
    /// A setting is out of range.
    InvalidSetting,
    /// Not even one part fits on the table.
    DoesNotFit,
    /// Placements break the spacing, the edge margin or the rotation rule.
    IllegalLayout,
    /// The drawing is no pattern file, or has no such size.
    NoSuchSize,
    /// The drawing has a doubt, and none is allowed.
    Doubtful,
    /// An order has no header, or rows that cannot be used.
    InvalidOrder,
    /// A part lies where no track of tape reaches.
    BeyondTracks,
}

impl ErrorKind {
    /// The stable name that JSON output gives as `error.code`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::Empty => "empty",
            Self::Truncated => "truncated",
            Self::Malformed => "malformed",
            Self::UnsupportedFormat => "unsupported_format",
            Self::UnsupportedGeometry => "unsupported_geometry",
            Self::LimitExceeded => "limit_exceeded",
            Self::NoOutline => "no_outline",
            Self::OpenOutline => "open_outline",
            Self::CrossingContours => "crossing_contours",
            Self::NoSuchLayer => "no_such_layer",
            Self::NoSuchPart => "no_such_part",
            Self::SeveralParts => "several_parts",
            Self::InvalidSetting => "invalid_setting",
            Self::DoesNotFit => "does_not_fit",
            Self::IllegalLayout => "illegal_layout",
            Self::NoSuchSize => "no_such_size",
            Self::Doubtful => "doubtful",
            Self::InvalidOrder => "invalid_order",
            Self::BeyondTracks => "beyond_tracks",
        }
    }
}

/// A refusal. Its message gives the cause, the place and the remedy; the caller adds the file's name.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}. {remedy}")]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    remedy: String,
    pub(crate) sketch: Option<Box<Sketch>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { kind, cause: cause.into(), remedy: remedy.into(), sketch: None }
    }

    pub(crate) fn with_detail(mut self, detail: &str) -> Self {
        self.cause = format!("{} ({detail})", self.cause);
        self
    }

    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.remedy = format!("{} {advice}", self.remedy);
        self
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// The kind of refusal, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Refuses a setting that is outside `range` or not a number.
pub(crate) fn require_within(name: &str, value: f64, range: std::ops::RangeInclusive<f64>) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let remedy = format!("Give a number from {} to {}.", range.start(), range.end());
    Err(Error::new(ErrorKind::InvalidSetting, format!("{name} cannot be {value}"), remedy))
}
