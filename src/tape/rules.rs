//! The machine's rules: it can neither lay a very short course nor leave a very short gap.
//!
//! Short gaps are laid over first, which may make a course long enough. Then the short courses are lengthened, and the
//! gaps that this has made too short are laid over too.

use std::ops::Range;

use super::grid::Grid;
use super::lengthening::Track;
use super::runs::{CellRun, cells_in, in_track, join_closer_than, join_touching};
use crate::{Error, Table, Tape};

/// The rules in whole steps.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub shortest_course: i32,
    /// At least 1, since courses that touch are one.
    pub shortest_gap: i32,
    /// Tape is better kept this far from other parts.
    pub spacing: i32,
    grid: Grid,
    table_radius: f64,
}

/// The cells that each rule has added to a ply.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Added {
    pub for_courses: u64,
    pub for_gaps: u64,
}

impl Rules {
    pub fn new(tape: &Tape, table: &Table) -> Self {
        let grid = Grid::new(tape, table);
        Self {
            shortest_course: grid.steps_for(tape.min_course_mm).max(1),
            shortest_gap: grid.steps_for(tape.min_gap_mm).max(1),
            spacing: grid.steps_for(table.spacing_mm()),
            grid,
            table_radius: table.radius(),
        }
    }

    pub fn can_add_tape(&self) -> bool {
        self.shortest_course > 1 || self.shortest_gap > 1
    }

    /// `runs` and `footprint` are sorted, and `runs` stays so. `comparisons` counts the work on the whole table.
    pub fn apply(
        &self,
        runs: &mut Vec<CellRun>,
        footprint: &[CellRun],
        comparisons: &mut usize,
    ) -> Result<Added, Error> {
        if !self.can_add_tape() {
            return Ok(Added::default());
        }
        let needed = cells_in(runs);
        join_closer_than(self.shortest_gap, runs);
        let before_lengthening = cells_in(runs);
        for courses in runs.chunk_by_mut(|a, b| a.track == b.track) {
            let number = courses[0].track;
            let track = Track { rules: self, footprint: in_track(footprint, number), on_table: self.on_table(number) };
            track.lengthen(courses, comparisons)?;
        }
        join_touching(runs);
        let for_courses = cells_in(runs) - before_lengthening;
        join_closer_than(self.shortest_gap, runs);
        Ok(Added { for_courses, for_gaps: cells_in(runs) - needed - for_courses })
    }

    /// The steps of a track whose cells lie wholly on the table.
    fn on_table(&self, track: i32) -> Range<i32> {
        let [floor, ceiling] = [track, track + 1].map(|side| self.grid.corner(side, 0).y);
        let outer_side = floor.abs().max(ceiling.abs());
        let half_chord = (self.table_radius.powi(2) - outer_side.powi(2)).max(0.0).sqrt();
        let steps = self.grid.step_at(half_chord);
        -steps..steps
    }

    /// Parts that are this far apart never get each other's tape.
    ///
    /// It is enough that each course can grow wholly to its left. That takes as many bare cells between two parts as
    /// a course can grow. Where one part lies between two courses of another, their gap must also stay too long to be
    /// laid over, after one of them has grown into it.
    pub fn safe_spacing_mm(&self) -> f64 {
        let growth = self.shortest_course - 1;
        let bare_cells = growth.max((self.shortest_gap + growth) / 2);
        // No two points in so many cells and one more are further apart than their diagonal.
        (f64::from(bare_cells + 1) * self.grid.step).hypot(self.grid.track_width)
    }
}
