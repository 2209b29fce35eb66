//! What a person should know about a tape plan. Places are on the table.

use super::holes::ClosedHoles;
use super::ply::{CellRun, Ply, rounded_up_to_tenths};
use crate::geometry::Point;
use crate::model::Remedy;
use crate::{Layout, Notice, NoticeKind};

/// Tape that passes the edge by less would be reported as passing it by 0.0 mm.
const UNREMARKABLE_OVERRUN_MM: f64 = 0.05;

pub(super) struct Findings {
    pub notices: Vec<Notice>,
    /// Which of the plies the doubt is about, if there is one.
    pub doubtful_ply: Option<usize>,
}

pub(super) fn check(layout: &Layout, plies: &[Ply], closed_holes: &ClosedHoles<'_>) -> Findings {
    let overlap = find_overlap(plies);
    let mut notices = Vec::new();
    notices.extend(overlap.as_ref().map(|overlap| overlap.doubt(&plies[overlap.ply])));
    notices.extend(past_edge(layout, plies));
    notices.extend(closed_holes.notice());
    Findings { notices, doubtful_ply: overlap.map(|overlap| overlap.ply) }
}

/// The first place where the tape of two parts shares a cell.
struct Overlap {
    ply: usize,
    earlier: CellRun,
    later: CellRun,
    further_places: usize,
}

fn find_overlap(plies: &[Ply]) -> Option<Overlap> {
    let mut found: Option<Overlap> = None;
    for (index, ply) in plies.iter().enumerate() {
        // Of the runs so far, the one that reaches furthest along the present track.
        let mut furthest: Option<CellRun> = None;
        for &run in &ply.runs {
            furthest = furthest.filter(|earlier| earlier.track == run.track && earlier.end > run.start);
            if let Some(earlier) = furthest {
                match &mut found {
                    Some(first) => first.further_places += 1,
                    None => found = Some(Overlap { ply: index, earlier, later: run, further_places: 0 }),
                }
            }
            if furthest.is_none_or(|earlier| earlier.end <= run.end) {
                furthest = Some(run);
            }
        }
    }
    found
}

impl Overlap {
    fn doubt(&self, ply: &Ply) -> Notice {
        let cell = Point::new(ply.grid.step, ply.grid.track_width);
        let at = ply.on_table(ply.grid.corner(self.later.track, self.later.start) + cell / 2.0);
        let elsewhere = match self.further_places {
            0 => String::new(),
            places => format!(", as do others in {places} more places"),
        };
        let cause = format!(
            "the tape of parts {} and {} shares a cell at ({:.0}, {:.0}) on the table in the ply at {}°{elsewhere}",
            self.earlier.part.min(self.later.part) + 1,
            self.earlier.part.max(self.later.part) + 1,
            // Adding zero turns -0 into 0.
            at.x.round() + 0.0,
            at.y.round() + 0.0,
            ply.angle_deg(),
        );
        // No cell can hold two points that are further apart than its diagonal.
        let spacing = rounded_up_to_tenths(cell.length());
        let remedy = Remedy::new(format!("Choose a spacing of {spacing} mm or more to avoid that."))
            .by(&["spacing"])
            .with_flags(format!("Give --spacing {spacing} or more to avoid that."));
        Notice::doubt(NoticeKind::TapeOverlap, cause, remedy).at(at)
    }
}

fn past_edge(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    struct Overrun<'a> {
        ply: &'a Ply,
        part: u32,
        at: Point,
    }
    let radius = layout.table().radius();
    let mut furthest_squared = (radius + UNREMARKABLE_OVERRUN_MM).powi(2);
    let mut worst = None;
    let further_from_zero = |low: f64, high: f64| if -low > high { low } else { high };
    for ply in plies {
        for run in &ply.runs {
            let bounds = run.bounds(&ply.grid);
            let corner = Point::new(
                further_from_zero(bounds.min.x, bounds.max.x),
                further_from_zero(bounds.min.y, bounds.max.y),
            );
            if corner.dot(corner) > furthest_squared {
                furthest_squared = corner.dot(corner);
                worst = Some(Overrun { ply, part: run.part, at: ply.on_table(corner) });
            }
        }
    }
    let Overrun { ply, part, at } = worst?;
    let cause = format!(
        "tape passes the table's edge by up to {:.1} mm, at part {} in the ply at {}°",
        at.length() - radius,
        part + 1,
        ply.angle_deg()
    );
    Some(Notice::note(NoticeKind::TapePastEdge, cause).at(at))
}
