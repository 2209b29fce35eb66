//! The courses of one ply.

use std::fmt;

use super::clashes::Clash;
use super::footprint::Footprint;
use super::grid::Grid;
use super::partial::ZoneCells;
use super::rules::{Added, Rules};
use super::runs::CellRun;
use super::stack::{PlyMember, PlyTask};
use crate::geometry::Point;
use crate::model::Remedy;
use crate::{Error, ErrorKind, Layout, Tape};

/// An unbroken run of one part's cells in a track.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Course {
    /// From 1, at the right as seen along the fibre.
    pub track: usize,
    /// Along the fibre, from the table's centre.
    pub start_mm: f64,
    /// Likewise, and greater.
    pub end_mm: f64,
    /// The part's number, from 1.
    pub part: usize,
}

/// All courses of one layer of tape on a table.
#[derive(Clone, Debug)]
pub struct Ply {
    task: PlyTask,
    pub(crate) grid: Grid,
    /// By track, and along each track.
    pub(crate) runs: Vec<CellRun>,
    pub(crate) cells_by_part: Vec<u64>,
    /// The cells that hold too little of a zone.
    pub(super) left_bare: u64,
    pub(super) added: Added,
    pub(super) clash: Option<Clash>,
}

/// Lays the distinct plies of one table, which share the limits on work.
pub(super) struct PlyLayer<'a> {
    layout: &'a Layout,
    tape: &'a Tape,
    distinct_plies: usize,
    comparisons: usize,
}

impl<'a> PlyLayer<'a> {
    pub fn new(layout: &'a Layout, tape: &'a Tape, distinct_plies: usize) -> Self {
        Self { layout, tape, distinct_plies, comparisons: 0 }
    }

    /// `footprint` is that at the task's angle.
    pub fn lay(&mut self, task: &PlyTask, footprint: &Footprint) -> Result<Ply, Error> {
        let Self { layout, tape, .. } = *self;
        let grid = Grid::new(tape, layout.table());
        let mut is_whole = vec![false; layout.kinds().len()];
        for member in &task.members {
            is_whole[member.kind] = member.zone.is_none();
        }
        let ZoneCells { mut runs, left_bare } = ZoneCells::new(layout, task, tape, self.distinct_plies)?;
        runs.extend(footprint.runs.iter().filter(|run| is_whole[layout.placements()[run.part as usize].kind]));
        runs.sort_unstable();
        let beyond_tracks = runs.iter().filter(|run| !(0..grid.tracks).contains(&run.track));
        if let Some(part) = beyond_tracks.map(|run| run.part).min() {
            return Err(self.out_of_reach(part as usize, task.angle_deg, &grid));
        }

        let added = Rules::new(tape, layout.table()).apply(&mut runs, &footprint.runs, &mut self.comparisons)?;
        let mut cells_by_part = vec![0; layout.count()];
        for run in &runs {
            cells_by_part[run.part as usize] += run.cells();
        }
        let clash = Clash::find(&runs, &footprint.runs);
        Ok(Ply { task: task.clone(), grid, runs, cells_by_part, left_bare, added, clash })
    }

    fn out_of_reach(&self, part: usize, angle_deg: f64, grid: &Grid) -> Error {
        let margin = rounded_up_to_tenths(self.layout.table().radius() - grid.reach());
        let cause = format!(
            "part {} would be partly bare in the ply at {angle_deg}°: \
             the {} tracks of {} mm end {margin} mm short of the table's edge",
            part + 1,
            grid.tracks,
            grid.track_width
        );
        let remedy = Remedy::new(format!("Choose an edge margin of {margin} mm or more."))
            .by(&["edge-margin"])
            .with_flags(format!("Give --edge-margin {margin} or more."));
        Error::new(ErrorKind::BeyondTracks, cause, remedy)
    }
}

impl Ply {
    /// Counter-clockwise from the table's x axis.
    pub fn angle_deg(&self) -> f64 {
        self.task.angle_deg
    }

    /// The kinds of part that take part in it, in their order. There is at least one.
    pub fn members(&self) -> &[PlyMember] {
        &self.task.members
    }

    /// `None` if that kind skips this ply.
    pub(crate) fn member(&self, kind: usize) -> Option<&PlyMember> {
        let index = self.members().binary_search_by_key(&kind, |member| member.kind).ok()?;
        Some(&self.members()[index])
    }

    /// By track, and along each track.
    pub fn courses(&self) -> impl ExactSizeIterator<Item = Course> + '_ {
        self.runs.iter().map(|run| Course {
            track: run.track as usize + 1,
            start_mm: f64::from(run.start) * self.grid.step,
            end_mm: f64::from(run.end) * self.grid.step,
            part: run.part as usize + 1,
        })
    }

    /// Of all its courses.
    pub fn length_m(&self) -> f64 {
        self.grid.metres(self.cells_by_part.iter().sum())
    }

    /// Where a point in the ply's coordinates lies on the table.
    pub(crate) fn on_table(&self, point: Point) -> Point {
        point.rotated(Point::from_degrees(self.angle_deg()))
    }
}

/// For a length that a remedy advises, which must still be enough once it is rounded.
pub(super) fn rounded_up_to_tenths(length: f64) -> f64 {
    (10.0 * length).ceil() / 10.0
}

/// Such as `45°`, or `45° in pad` where all that it covers is that zone.
impl fmt::Display for Ply {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}°", self.angle_deg())?;
        match &self.members()[0].zone {
            Some(zone) if self.members().iter().all(|member| member.zone.as_ref() == Some(zone)) => {
                write!(formatter, " in {zone}")
            }
            _ => Ok(()),
        }
    }
}
