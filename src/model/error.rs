//! Refusals.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::notice::Notice;
use super::remedy::{Remedy, as_clause};
use super::sketch::Sketch;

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
    /// The fibre is to follow a mark in the drawing, and there is none or no clear one.
    NoFibreDirection,
    /// A layup names a zone that no part has.
    UnknownZone,
    /// A price depends on the tape, and a part has no layup.
    NoLayup,
    /// The parts that are to fill a layout have another layup than those on it.
    OtherLayup,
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
            Self::NoFibreDirection => "no_fibre_direction",
            Self::UnknownZone => "unknown_zone",
            Self::NoLayup => "no_layup",
            Self::OtherLayup => "other_layup",
        }
    }
}

/// A refusal. It says what is wrong and where, what to do, and which settings would do it. The caller adds the
/// file's name.
///
/// It is displayed as one message for the command line, which names flags. A program with controls of its own
/// shows [`Self::cause`] and [`Self::remedy`] instead.
///
/// ```
/// use preform_nest::{Drawing, ImportOptions};
///
/// let two_discs = r#"<svg xmlns="http://www.w3.org/2000/svg"><circle r="90"/><circle cx="300" r="70"/></svg>"#;
/// let drawing = Drawing::from_bytes(two_discs.as_bytes(), &ImportOptions::default())?;
/// let error = drawing.part(None).unwrap_err();
/// assert!(error.cause().starts_with("the drawing has 2 outlines"));
/// assert_eq!(error.remedy(), "Choose one of them, or plan them all as a kit.");
/// assert_eq!(error.settings(), ["part"]);
/// assert!(error.to_string().contains("--part"));
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .words.message())]
pub struct Error {
    kind: ErrorKind,
    /// Boxed, so that a `Result` stays small.
    words: Box<Words>,
    pub(crate) sketch: Option<Box<Sketch>>,
}

#[derive(Clone, Debug)]
struct Words {
    cause: String,
    /// Differs from `cause` where the error sums up doubts or other errors, whose whole messages it then quotes.
    cause_in_message: String,
    remedy: Remedy,
    /// Those of an order that cannot be used, from the top.
    rows: Vec<RowError>,
}

impl Words {
    fn message(&self) -> String {
        format!("{}. {}", self.cause_in_message, self.remedy.with_flags).trim_end().into()
    }
}

/// What is wrong with one row of an order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RowError {
    /// Counting from 1, as a spreadsheet does.
    pub row: usize,
    /// With that row's own cause, remedy and settings.
    pub error: Error,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>, remedy: impl Into<Remedy>) -> Self {
        let cause = cause.into();
        let words = Words { cause_in_message: cause.clone(), cause, remedy: remedy.into(), rows: Vec::new() };
        Self { kind, words: Box::new(words), sketch: None }
    }

    /// What `strict` asks of an input that has these `notices`. `lead` opens the cause.
    pub(crate) fn require_no_doubt<'a>(lead: &str, notices: impl IntoIterator<Item = &'a Notice>) -> Result<(), Self> {
        let doubts: Vec<&Notice> = notices.into_iter().filter(|notice| notice.is_doubt()).collect();
        if doubts.is_empty() { Ok(()) } else { Err(Self::doubtful(lead, &doubts, Remedy::if_read_rightly())) }
    }

    /// Refuses something for its `doubts`. `lead` opens the cause, and `if_intended` closes the remedy.
    pub(crate) fn doubtful(lead: &str, doubts: &[&Notice], if_intended: Remedy) -> Self {
        const BETWEEN: &str = ". Also: ";
        /// More would bury the remedy.
        const MOST_LISTED: usize = 12;
        // Several parts may have the same doubt.
        let mut seen = HashSet::new();
        let doubts: Vec<&Notice> =
            doubts.iter().copied().filter(|doubt| seen.insert(&doubt.message)).take(MOST_LISTED).collect();
        let causes: Vec<&str> = doubts.iter().map(|doubt| doubt.cause.as_str()).collect();
        let messages: Vec<&str> = doubts.iter().map(|doubt| doubt.message.as_str()).collect();
        let mut remedy = Remedy::default();
        for doubt in doubts {
            if !remedy.plain.contains(&doubt.remedy) {
                // The quoted message has the flags already.
                remedy = remedy.and(Remedy::new(&doubt.remedy).by(&doubt.settings).with_flags(""));
            }
        }
        let cause = format!("{lead}{}", causes.join(BETWEEN));
        let mut error = Self::new(ErrorKind::Doubtful, cause, remedy.and(if_intended));
        error.words.cause_in_message = format!("{lead}{}", messages.join(BETWEEN));
        error
    }

    /// Refuses an order for its `rows`.
    pub(crate) fn of_rows(mut rows: Vec<RowError>) -> Self {
        rows.sort_by_key(|row| row.row);
        let mut causes = Vec::new();
        let mut messages = Vec::new();
        let mut remedy = Remedy::new("Correct the order; nothing was planned.");
        for RowError { row, error } in &rows {
            causes.push(format!("row {row}: {}", error.cause()));
            messages.push(format!("row {row}: {}", error.to_string().trim_end_matches('.')));
            remedy = remedy.and(Remedy::default().by(error.settings()));
        }
        let words = Words { cause: causes.join(". "), cause_in_message: messages.join(". "), remedy, rows };
        Self { kind: ErrorKind::InvalidOrder, words: Box::new(words), sketch: None }
    }

    /// Has the message give the remedy after a colon, which reads better after a very short cause.
    pub(crate) fn in_one_sentence(mut self) -> Self {
        let remedy = std::mem::take(&mut self.words.remedy.with_flags);
        self.words.cause_in_message += &format!(": {}", as_clause(&remedy));
        self
    }

    /// Both faults of one thing, as an error of this one's kind.
    pub(crate) fn and(mut self, other: Self) -> Self {
        self.words.cause += &format!("; {}", other.words.cause);
        self.words.cause_in_message += &format!("; {}", other.words.cause_in_message);
        self.with_advice(other.words.remedy)
    }

    /// The same error, said of `subject`, such as a file's name.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.words.cause = format!("{subject}: {}", self.words.cause);
        self.words.cause_in_message = format!("{subject}: {}", self.words.cause_in_message);
        self
    }

    /// Adds `detail` to the cause, in brackets.
    pub(crate) fn with_detail(mut self, detail: &str) -> Self {
        self.words.cause += &format!(" ({detail})");
        self.words.cause_in_message += &format!(" ({detail})");
        self
    }

    /// Adds further advice to the remedy.
    pub(crate) fn with_advice(mut self, advice: Remedy) -> Self {
        self.words.remedy = self.words.remedy.and(advice);
        self
    }

    /// The kind of refusal, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong, and where. It names no flag.
    pub fn cause(&self) -> &str {
        &self.words.cause
    }

    /// What to do, in whole sentences that name no flag.
    pub fn remedy(&self) -> &str {
        &self.words.remedy.plain
    }

    /// The keys of the settings that would do it, such as `part`. There are none if only the input can be mended.
    pub fn settings(&self) -> &[&'static str] {
        &self.words.remedy.settings
    }

    /// Each row that an order was refused for, from the top. Other errors have none.
    pub fn rows(&self) -> &[RowError] {
        &self.words.rows
    }
}

/// Refuses a value that is outside `range` or not a number. `name` is what a person calls the setting `key`.
pub(crate) fn require_within(
    key: &'static str,
    name: &str,
    value: f64,
    range: RangeInclusive<f64>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let remedy = Remedy::new(format!("Give a number from {} to {}.", range.start(), range.end())).by(&[key]);
    Err(Error::new(ErrorKind::InvalidSetting, format!("{name} cannot be {value}"), remedy))
}
