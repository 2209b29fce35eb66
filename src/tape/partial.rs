//! The cells of the zones that a ply covers.

use super::coverage::ZoneSides;
use super::grid::Grid;
use super::limits::require_few_track_entries;
use super::runs::CellRun;
use super::silhouette::{Cover, CoveredCourse, Facings, Silhouette};
use super::stack::PlyTask;
use crate::geometry::Point;
use crate::{Error, Layout, Tape, Zone};

#[derive(Default)]
pub(super) struct ZoneCells {
    /// By part.
    pub runs: Vec<CellRun>,
    /// The cells that hold some of a zone, but too little of it.
    pub left_bare: u64,
}

/// A zone as one ply sees it.
struct TurnedZone {
    silhouette: Silhouette,
    /// Only where a share of each cell is asked for.
    sides: Option<ZoneSides>,
}

impl ZoneCells {
    /// `task` is one of `distinct_plies`, which share the limit on work.
    pub fn new(layout: &Layout, task: &PlyTask, tape: &Tape, distinct_plies: usize) -> Result<Self, Error> {
        let grid = Grid::new(tape, layout.table());
        let fibre = Point::from_degrees(task.angle_deg);
        let least_share = tape.zone_coverage_percent / 100.0;
        let turned = |zone: &Zone, along: Point| TurnedZone {
            silhouette: Silhouette::new(zone.contours(), &[], along),
            sides: (least_share > 0.0).then(|| ZoneSides::new(zone, along, &grid)),
        };
        let counts = layout.counts();
        let mut zones_by_kind: Vec<Option<Facings<TurnedZone>>> = counts.iter().map(|_| None).collect();
        let mut track_entries = 0.0;
        for member in &task.members {
            let Some(zone) = member.zone_in(layout) else { continue };
            let facings = Facings::new(fibre, |along| turned(zone, along));
            track_entries += facings.of(false).track_entries(&grid) * counts[member.kind] as f64;
            zones_by_kind[member.kind] = Some(facings);
        }
        require_few_track_entries(track_entries * distinct_plies as f64)?;

        let mut cells = Self::default();
        let mut cover = Cover::default();
        for (part, placement) in layout.placements().iter().enumerate() {
            let Some(facings) = &zones_by_kind[placement.kind] else { continue };
            let TurnedZone { silhouette, sides } = facings.of(placement.turned);
            let offset = placement.offset_mm.unrotated(fibre);
            silhouette.find_cells(offset, &grid, &mut cover);
            if let Some(sides) = sides {
                let trimmed = sides.trim(&cover.courses, offset, &grid, least_share);
                cells.left_bare += cells_of(&cover.courses) - cells_of(&trimmed);
                cover.courses = trimmed;
            }
            cells.runs.extend(cover.courses.iter().map(|course| CellRun::new(course.track, &course.steps, part)));
        }
        Ok(cells)
    }
}

impl TurnedZone {
    /// Measuring the shares visits every side, and not only each chain of them.
    fn track_entries(&self, grid: &Grid) -> f64 {
        self.silhouette.track_entries(grid) + self.sides.as_ref().map_or(0, ZoneSides::count) as f64
    }
}

fn cells_of(courses: &[CoveredCourse]) -> u64 {
    courses.iter().map(|course| course.steps.len() as u64).sum()
}
