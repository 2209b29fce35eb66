//! The cells that hold material of any part, at one angle.

use std::slice;

use super::grid::Grid;
use super::limits::require_few_track_entries;
use super::runs::CellRun;
use super::silhouette::{Cover, Facings, Silhouette};
use crate::geometry::Point;
use crate::{Error, Kind, Layout};

/// A full ply lays exactly these cells. Any other ply at this angle must keep off those of the other parts.
pub(super) struct Footprint {
    /// Sorted.
    pub runs: Vec<CellRun>,
    /// By part.
    pub openings: Vec<Opening>,
}

/// Cells in a hole that hold no material.
pub(super) struct Opening {
    /// Among the holes of the part that `cells` names.
    pub hole: usize,
    pub cells: CellRun,
}

impl Footprint {
    /// This is for one of `angles`, which share the limit on work.
    pub fn new(layout: &Layout, angle_deg: f64, grid: &Grid, angles: usize) -> Result<Self, Error> {
        let fibre = Point::from_degrees(angle_deg);
        let silhouettes = |Kind { preform, .. }: &Kind| {
            Facings::new(fibre, |along| Silhouette::new(slice::from_ref(preform.outline()), preform.holes(), along))
        };
        let kinds: Vec<Facings<Silhouette>> = layout.kinds().iter().map(silhouettes).collect();
        let mut track_entries = 0.0;
        for (kind, count) in kinds.iter().zip(layout.counts()) {
            track_entries += kind.of(false).track_entries(grid) * count as f64;
        }
        require_few_track_entries(track_entries * angles as f64)?;

        let mut footprint = Self { runs: Vec::new(), openings: Vec::new() };
        let mut cover = Cover::default();
        for (part, placement) in layout.placements().iter().enumerate() {
            let silhouette = kinds[placement.kind].of(placement.turned);
            silhouette.find_cells(placement.offset_mm.unrotated(fibre), grid, &mut cover);
            footprint.runs.extend(cover.courses.iter().map(|course| CellRun::new(course.track, &course.steps, part)));
            for bare in &cover.bare_in_holes {
                footprint
                    .openings
                    .push(Opening { hole: bare.hole, cells: CellRun::new(bare.track, &bare.steps, part) });
            }
        }
        footprint.runs.sort_unstable();
        Ok(footprint)
    }
}
