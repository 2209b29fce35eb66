//! Tape that reaches into an area to keep out of. The parts keep the edge margin from it, but their last cells may
//! stick out further.

use super::ply::Ply;
use super::runs::CellRun;
use crate::geometry::{Bounds, BoundsIndex, Contour, EdgeTree, Point, Pose};
use crate::model::Remedy;
use crate::model::check::PlacedOutline;
use crate::model::keep_out::Area;
use crate::model::preform::TOUCH_MM;
use crate::{Layout, Notice, NoticeKind};

/// A course is taken to be smaller by this much all round. Less tape on an area is within any machine's accuracy.
const UNREMARKABLE_MM: f64 = 0.05;

/// A note on the first such place, if there is one.
pub(super) fn tape_on_area(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    let areas = layout.keep_out().areas();
    if areas.is_empty() {
        return None;
    }
    let index = BoundsIndex::new(areas.iter().map(Area::bounds));
    let place_of = |ply: &Ply, run: &CellRun| -> Option<Point> {
        let corners = run.bounds(&ply.grid).grown(-UNREMARKABLE_MM).corners().map(|corner| ply.on_table(corner));
        let bounds = Bounds::of(corners);
        let mut near: Vec<usize> = index.meeting(bounds).collect();
        near.sort_unstable();
        near.into_iter().find_map(|area| {
            let tree = EdgeTree::new(Contour::polygon(&corners));
            let course = PlacedOutline::new(&tree, bounds, Pose::default());
            course.nearest_points(&areas[area].placed(), TOUCH_MM).map(|[at, _]| at)
        })
    };
    let mut courses = plies.iter().flat_map(|ply| ply.runs.iter().map(move |run| (ply, run)));
    courses.find_map(|(ply, run)| place_of(ply, run).map(|at| notice(ply, run, at)))
}

fn notice(ply: &Ply, run: &CellRun, at: Point) -> Notice {
    let cause = format!(
        "the tape of part {} reaches into an area to keep out of, at ({:.0}, {:.0}) in the ply at {}°",
        run.part + 1,
        at.x,
        at.y,
        ply.angle_deg()
    );
    let remedy = Remedy::new("If no tape may lie there, draw the area larger or choose a wider edge margin.");
    Notice::note(NoticeKind::TapeOnKeepOut, cause).with_remedy(remedy.by(&["keep-out", "edge-margin"])).at(at)
}
