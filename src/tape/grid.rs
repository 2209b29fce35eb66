//! The tape, and the grid that it is laid in.

use crate::geometry::Point;
use crate::model::Remedy;
use crate::model::error::require_within;
use crate::{Error, ErrorKind, Layup, Table};

/// These limits are far outside what any machine lays, so they refuse only a value in the wrong unit.
pub(crate) const NARROWEST_MM: f64 = 0.1;
pub(crate) const SHORTEST_STEP_MM: f64 = 0.01;
pub(crate) const WEIGHTS_GSM: std::ops::RangeInclusive<f64> = 0.001..=1e5;
pub(crate) const COVERAGES_PERCENT: std::ops::RangeInclusive<f64> = 0.0..=100.0;

/// 2540 / 25.4 must not lose a track to rounding, nor 2.1 / 0.7 gain a step.
const ROUNDING: f64 = 1e-9;

/// The tape that the machine lays, and its rules for laying it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tape {
    /// The width of a track. Default: 22.
    pub width_mm: f64,
    /// Tape starts and stops at multiples of this. Default: 11.
    pub step_mm: f64,
    /// In grams per square metre, for the mass. Default: none.
    pub weight_gsm: Option<f64>,
    /// A partial ply lays a cell only if this much of the cell is in its zone. Default: 0, for any share.
    pub zone_coverage_percent: f64,
    /// A shorter course is lengthened by whole steps. Default: 0.
    pub min_course_mm: f64,
    /// A shorter gap between two courses of one part is laid over. Default: 0.
    pub min_gap_mm: f64,
}

impl Default for Tape {
    fn default() -> Self {
        Self {
            width_mm: 22.0,
            step_mm: 11.0,
            weight_gsm: None,
            zone_coverage_percent: 0.0,
            min_course_mm: 0.0,
            min_gap_mm: 0.0,
        }
    }
}

impl Tape {
    /// The most cells of a table, all plies together.
    pub const MOST_CELLS: usize = 500_000_000;

    /// Checks, without a layout, that this layup can be planned on `table`.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] if a value is out of range, or the cells are too many.
    pub fn require_usable(&self, table: &Table, layup: &Layup) -> Result<(), Error> {
        require_within("tape-width", "the tape's width", self.width_mm, NARROWEST_MM..=table.diameter_mm())?;
        require_within("tape-step", "the tape's step", self.step_mm, SHORTEST_STEP_MM..=table.diameter_mm())?;
        if let Some(weight) = self.weight_gsm {
            require_within("tape-weight", "the tape's weight", weight, WEIGHTS_GSM)?;
        }
        require_within("zone-coverage", "the zone coverage", self.zone_coverage_percent, COVERAGES_PERCENT)?;
        require_within("tape-min-course", "the shortest course", self.min_course_mm, 0.0..=table.diameter_mm())?;
        require_within("tape-min-gap", "the shortest gap", self.min_gap_mm, 0.0..=table.diameter_mm())?;
        let tracks = f64::from(Grid::new(self, table).tracks);
        let steps = (table.diameter_mm() / self.step_mm).ceil();
        let cells = tracks * steps * layup.angles_deg().len() as f64;
        if cells > Self::MOST_CELLS as f64 {
            let cause = format!("the layup has {cells} cells on this table, and the limit is {}", Self::MOST_CELLS);
            let remedy = Remedy::new("Choose a longer step, wider tape or fewer plies.")
                .by(&["tape-step", "tape-width", "layup"])
                .with_flags("Give a larger --tape-step or --tape-width, or fewer plies.");
            return Err(Error::new(ErrorKind::InvalidSetting, cause, remedy));
        }
        Ok(())
    }
}

/// The cells of a ply, in its own coordinates: x along the fibre and y to its left, from the table's centre.
/// Tracks count from 0 at the lowest y, and steps from 0 at the centre.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub track_width: f64,
    pub step: f64,
    pub tracks: i32,
}

impl Grid {
    pub fn new(tape: &Tape, table: &Table) -> Self {
        let tracks = (table.diameter_mm() / tape.width_mm + ROUNDING) as i32;
        Self { track_width: tape.width_mm, step: tape.step_mm, tracks }
    }

    /// How far the tracks reach to either side of the centre.
    pub fn reach(&self) -> f64 {
        f64::from(self.tracks) * self.track_width / 2.0
    }

    pub fn track_at(&self, y: f64) -> i32 {
        ((y + self.reach()) / self.track_width).floor() as i32
    }

    pub fn step_at(&self, x: f64) -> i32 {
        (x / self.step).floor() as i32
    }

    /// The fewest whole steps that are as long as `length`.
    pub fn steps_for(&self, length: f64) -> i32 {
        (length / self.step - ROUNDING).ceil() as i32
    }

    /// The corner of a cell with the lowest x and y.
    pub fn corner(&self, track: i32, step: i32) -> Point {
        Point::new(f64::from(step) * self.step, f64::from(track) * self.track_width - self.reach())
    }

    pub fn metres(&self, cells: u64) -> f64 {
        cells as f64 * self.step / 1000.0
    }
}
