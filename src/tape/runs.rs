//! Courses as they are stored, in whole cells.

use std::ops::Range;

use super::grid::Grid;
use crate::geometry::Bounds;

/// A course in whole steps, with tracks and parts counted from 0. Runs sort by their fields in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellRun {
    pub track: i32,
    pub start: i32,
    /// The first step beyond it.
    pub end: i32,
    pub part: u32,
}

impl CellRun {
    pub(super) fn new(track: i32, steps: &Range<i32>, part: usize) -> Self {
        Self { track, start: steps.start, end: steps.end, part: part as u32 }
    }

    pub(super) fn steps(&self) -> Range<i32> {
        self.start..self.end
    }

    pub(super) fn cells(&self) -> u64 {
        (self.end - self.start) as u64
    }

    /// In the ply's coordinates.
    pub fn bounds(&self, grid: &Grid) -> Bounds {
        Bounds { min: grid.corner(self.track, self.start), max: grid.corner(self.track + 1, self.end) }
    }
}

pub(super) fn cells_in(runs: &[CellRun]) -> u64 {
    runs.iter().map(CellRun::cells).sum()
}

/// Those of the sorted `runs` that lie in one track.
pub(super) fn in_track(runs: &[CellRun], track: i32) -> &[CellRun] {
    let first = runs.partition_point(|run| run.track < track);
    let beyond = runs.partition_point(|run| run.track <= track);
    &runs[first..beyond]
}

/// Joins the runs of one part and track that touch or overlap, and sorts all.
pub(super) fn join_touching(runs: &mut Vec<CellRun>) {
    join_closer_than(1, runs);
}

/// Joins the runs of one part and track that have fewer than `gap` bare cells between them, and sorts all.
pub(super) fn join_closer_than(gap: i32, runs: &mut Vec<CellRun>) {
    runs.sort_unstable_by_key(|run| (run.track, run.part, run.start));
    runs.dedup_by(|next, kept| {
        let joins = (next.track, next.part) == (kept.track, kept.part) && next.start - kept.end < gap;
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
    runs.sort_unstable();
}
