//! The courses of one ply.

use super::machine::Grid;
use super::silhouette::{Cover, Silhouette};
use crate::geometry::Point;
use crate::model::Remedy;
use crate::{Error, ErrorKind, Layout};

/// The most times that a contour may enter a track, in all distinct plies of a table. It bounds the time.
const MOST_LOOK_UPS: f64 = 2e8;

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

/// A course in whole cells, with everything counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub track: i32,
    pub start: i32,
    pub end: i32,
    pub part: u32,
}

impl Run {
    pub fn cells(&self) -> u64 {
        (self.end - self.start) as u64
    }
}

/// All courses at one angle.
#[derive(Clone, Debug)]
pub struct Ply {
    angle_deg: f64,
    pub(crate) grid: Grid,
    pub(crate) runs: Vec<Run>,
    /// By part.
    pub(crate) cells: Vec<u64>,
    /// For each kind and each of its holes, the first part in which tape closes it.
    pub(super) closed_holes: Vec<Vec<Option<usize>>>,
}

impl Ply {
    /// This is one of `distinct` plies, which share the limit on work.
    pub(super) fn lay(layout: &Layout, angle_deg: f64, grid: Grid, distinct: usize) -> Result<Self, Error> {
        let (fibre, kinds) = (Point::from_degrees(angle_deg), layout.kinds());
        let facings = |part| [Silhouette::new(part, fibre), Silhouette::new(part, -fibre)];
        let silhouettes: Vec<[Silhouette; 2]> = kinds.iter().map(|kind| facings(&kind.preform)).collect();
        let look_ups =
            silhouettes.iter().zip(layout.counts()).map(|([own, _], count)| own.look_ups(&grid) * count as f64);
        if look_ups.sum::<f64>() * distinct as f64 > MOST_LOOK_UPS {
            return Err(too_fine(format!("the contours enter a track more than {MOST_LOOK_UPS} times")));
        }
        let closed_holes = kinds.iter().map(|kind| vec![None; kind.preform.holes().len()]).collect();
        let mut ply = Self { angle_deg, grid, runs: Vec::new(), cells: vec![0; layout.count()], closed_holes };
        let mut cover = Cover::default();
        for (part, placement) in layout.placements().iter().enumerate() {
            let silhouette = &silhouettes[placement.kind][usize::from(placement.turned)];
            let offset = placement.offset_mm.unrotated(fibre);
            let tracks = silhouette.tracks(offset, &grid);
            if tracks.start < 0 || tracks.end > grid.tracks {
                return Err(ply.out_of_reach(layout, part));
            }
            silhouette.cover(offset, &grid, &mut cover);
            for (track, steps) in cover.courses.drain(..) {
                ply.cells[part] += steps.len() as u64;
                ply.runs.push(Run { track, start: steps.start, end: steps.end, part: part as u32 });
            }
            for (first, &is_open) in ply.closed_holes[placement.kind].iter_mut().zip(&cover.is_open) {
                *first = first.or((!is_open).then_some(part));
            }
        }
        ply.runs.sort_unstable();
        Ok(ply)
    }

    fn out_of_reach(&self, layout: &Layout, part: usize) -> Error {
        let (grid, margin) = (&self.grid, (10.0 * (layout.table().radius() - self.grid.reach())).ceil() / 10.0);
        let cause = format!(
            "part {} would be partly bare in the ply at {}°: the {} tracks of {} mm end {margin} mm short of the table's edge",
            part + 1,
            self.angle_deg,
            grid.tracks,
            grid.width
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
        self.runs.iter().map(Run::cells).sum::<u64>() as f64 * self.grid.step / 1000.0
    }

    /// Where a point in the ply's coordinates lies on the table.
    pub(crate) fn on_table(&self, point: Point) -> Point {
        point.rotated(Point::from_degrees(self.angle_deg))
    }
}

pub(super) fn too_fine(cause: String) -> Error {
    let remedy = Remedy::new("Choose wider tape, fewer plies or a smaller table.")
        .by(&["tape-width", "layup", "table-diameter"])
        .with_flags("Give a larger --tape-width, fewer plies or a smaller table.");
    Error::new(ErrorKind::LimitExceeded, cause, remedy)
}
