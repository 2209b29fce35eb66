//! The tape, and the grid that it is laid in.

use crate::geometry::Point;
use crate::model::Remedy;
use crate::model::error::require_within;
use crate::{Error, ErrorKind, Layup, Table};

/// The tape that the machine lays.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tape {
    /// The width of a track. Default: 22.
    pub width_mm: f64,
    /// Tape starts and stops at multiples of this. Default: 11.
    pub step_mm: f64,
    /// In grams per square metre, for the mass. Default: none.
    pub weight_gsm: Option<f64>,
}

impl Default for Tape {
    fn default() -> Self {
        Self { width_mm: 22.0, step_mm: 11.0, weight_gsm: None }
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
        require_within("tape-width", "the tape's width", self.width_mm, 0.1..=table.diameter_mm())?;
        require_within("tape-step", "the tape's step", self.step_mm, 0.01..=table.diameter_mm())?;
        require_within("tape-weight", "the tape's weight", self.weight_gsm.unwrap_or(1.0), 0.001..=1e5)?;
        let plies = layup.angles_deg().len();
        let cells = Grid::new(self, table).tracks as f64 * (table.diameter_mm() / self.step_mm).ceil() * plies as f64;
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

/// In a ply's coordinates: x along the fibre, y to its left. Tracks count from 0 here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub width: f64,
    pub step: f64,
    pub tracks: i32,
}

impl Grid {
    pub fn new(tape: &Tape, table: &Table) -> Self {
        // 2540 / 25.4 must not lose a track to rounding.
        Self { width: tape.width_mm, step: tape.step_mm, tracks: (table.diameter_mm() / tape.width_mm + 1e-9) as i32 }
    }

    /// How far the tracks reach to either side of the centre.
    pub fn reach(&self) -> f64 {
        f64::from(self.tracks) * self.width / 2.0
    }

    pub fn track_at(&self, y: f64) -> i32 {
        ((y + self.reach()) / self.width).floor() as i32
    }

    /// The lowest corner of a cell.
    pub fn corner(&self, track: i32, step: i32) -> Point {
        Point::new(f64::from(step) * self.step, f64::from(track) * self.width - self.reach())
    }
}
