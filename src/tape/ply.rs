//! The courses of one ply.

use super::grid::Grid;
use super::holes::ClosedHoles;
use super::silhouette::{Cover, Silhouette};
use crate::geometry::{Bounds, Point};
use crate::model::Remedy;
use crate::{Error, ErrorKind, Layout, Preform};

/// The most times that a contour may enter a track, in all distinct plies of a table. It bounds the time.
const MOST_TRACK_ENTRIES: f64 = 2e8;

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

/// A course as it is stored: in whole steps, with tracks and parts counted from 0. Runs sort by their fields in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellRun {
    pub track: i32,
    pub start: i32,
    /// The first step beyond it.
    pub end: i32,
    pub part: u32,
}

impl CellRun {
    fn cells(&self) -> u64 {
        (self.end - self.start) as u64
    }

    /// In the ply's coordinates.
    pub fn bounds(&self, grid: &Grid) -> Bounds {
        Bounds { min: grid.corner(self.track, self.start), max: grid.corner(self.track + 1, self.end) }
    }
}

/// All courses at one angle.
#[derive(Clone, Debug)]
pub struct Ply {
    angle_deg: f64,
    pub(crate) grid: Grid,
    /// By track, and along each track.
    pub(crate) runs: Vec<CellRun>,
    pub(crate) cells_by_part: Vec<u64>,
}

/// One kind of part as a ply sees it, in both ways that it may lie.
struct Facings {
    as_drawn: Silhouette,
    turned: Silhouette,
}

impl Facings {
    fn new(preform: &Preform, fibre: Point) -> Self {
        Self { as_drawn: Silhouette::new(preform, fibre), turned: Silhouette::new(preform, -fibre) }
    }
}

impl Ply {
    /// This is one of `distinct_plies`, which share the limit on work. It notes the holes that it closes.
    pub(super) fn lay(
        layout: &Layout,
        angle_deg: f64,
        grid: Grid,
        distinct_plies: usize,
        closed_holes: &mut ClosedHoles<'_>,
    ) -> Result<Self, Error> {
        let fibre = Point::from_degrees(angle_deg);
        let kinds: Vec<Facings> = layout.kinds().iter().map(|kind| Facings::new(&kind.preform, fibre)).collect();
        let mut track_entries = 0.0;
        for (kind, count) in kinds.iter().zip(layout.counts()) {
            track_entries += kind.as_drawn.track_entries(&grid) * count as f64;
        }
        if track_entries * distinct_plies as f64 > MOST_TRACK_ENTRIES {
            return Err(too_fine(format!("the contours enter a track more than {MOST_TRACK_ENTRIES} times")));
        }

        let mut ply = Self { angle_deg, grid, runs: Vec::new(), cells_by_part: vec![0; layout.count()] };
        let mut cover = Cover::default();
        for (part, placement) in layout.placements().iter().enumerate() {
            let facings = &kinds[placement.kind];
            let silhouette = if placement.turned { &facings.turned } else { &facings.as_drawn };
            let offset = placement.offset_mm.unrotated(fibre);
            let tracks = silhouette.tracks(offset, &grid);
            if tracks.start < 0 || tracks.end > grid.tracks {
                return Err(ply.out_of_reach(layout, part));
            }
            silhouette.find_cells(offset, &grid, &mut cover);
            for course in &cover.courses {
                let run = CellRun {
                    track: course.track,
                    start: course.steps.start,
                    end: course.steps.end,
                    part: part as u32,
                };
                ply.cells_by_part[part] += run.cells();
                ply.runs.push(run);
            }
            closed_holes.note(part, &cover.is_hole_open, angle_deg);
        }
        ply.runs.sort_unstable();
        Ok(ply)
    }

    fn out_of_reach(&self, layout: &Layout, part: usize) -> Error {
        let margin = rounded_up_to_tenths(layout.table().radius() - self.grid.reach());
        let cause = format!(
            "part {} would be partly bare in the ply at {}°: \
             the {} tracks of {} mm end {margin} mm short of the table's edge",
            part + 1,
            self.angle_deg,
            self.grid.tracks,
            self.grid.track_width
        );
        let remedy = Remedy::new(format!("Choose an edge margin of {margin} mm or more."))
            .by(&["edge-margin"])
            .with_flags(format!("Give --edge-margin {margin} or more."));
        Error::new(ErrorKind::BeyondTracks, cause, remedy)
    }

    /// Counter-clockwise from the table's x axis.
    pub fn angle_deg(&self) -> f64 {
        self.angle_deg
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
        point.rotated(Point::from_degrees(self.angle_deg))
    }
}

/// For a length that a remedy advises, which must still be enough once it is rounded.
pub(super) fn rounded_up_to_tenths(length: f64) -> f64 {
    (10.0 * length).ceil() / 10.0
}

pub(super) fn too_fine(cause: String) -> Error {
    let remedy = Remedy::new("Choose wider tape, fewer plies or a smaller table.")
        .by(&["tape-width", "layup", "table-diameter"])
        .with_flags("Give a larger --tape-width, fewer plies or a smaller table.");
    Error::new(ErrorKind::LimitExceeded, cause, remedy)
}
