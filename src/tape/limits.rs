//! The limits that bound the time of a tape plan. `docs/tape.md` lists them.

use crate::model::Remedy;
use crate::{Error, ErrorKind};

/// The most times that a contour may enter a track, at all distinct angles of a table; and likewise for its zones.
const MOST_TRACK_ENTRIES: f64 = 2e8;

/// The most times that a course may be compared with a neighbour while one table's short courses are lengthened. That
/// takes a few seconds.
const MOST_COMPARISONS: usize = 200_000_000;

pub(super) fn require_few_track_entries(entries: f64) -> Result<(), Error> {
    if entries > MOST_TRACK_ENTRIES {
        return Err(too_fine(format!("the contours enter a track more than {MOST_TRACK_ENTRIES} times")));
    }
    Ok(())
}

pub(super) fn require_few_comparisons(comparisons: usize) -> Result<(), Error> {
    if comparisons <= MOST_COMPARISONS {
        return Ok(());
    }
    let remedy = Remedy::new("Choose a lower minimum for a course, wider tape or a longer step.")
        .by(&["tape-min-course", "tape-width", "tape-step"])
        .with_flags("Give a smaller --tape-min-course, or a larger --tape-width or --tape-step.");
    Err(Error::new(ErrorKind::LimitExceeded, "the table has too many short courses to lengthen", remedy))
}

pub(super) fn too_fine(cause: String) -> Error {
    let remedy = Remedy::new("Choose wider tape, fewer plies or a smaller table.")
        .by(&["tape-width", "layup", "table-diameter"])
        .with_flags("Give a larger --tape-width, fewer plies or a smaller table.");
    Error::new(ErrorKind::LimitExceeded, cause, remedy)
}
