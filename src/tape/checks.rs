//! What a person should know about a tape plan. Places are on the table.

use super::ply::{Ply, Run};
use crate::geometry::Point;
use crate::model::Remedy;
use crate::{Layout, Notice, NoticeKind};

/// The notices, and which of the plies the doubt is about.
pub(super) fn notices(layout: &Layout, plies: &[Ply]) -> (Vec<Notice>, Option<usize>) {
    let (doubt, ply) = overlap(plies).unzip();
    ([doubt, past_edge(layout, plies), closed_holes(layout, plies)].into_iter().flatten().collect(), ply)
}

fn place(at: Point) -> String {
    format!("({:.0}, {:.0})", at.x.round() + 0.0, at.y.round() + 0.0)
}

fn overlap(plies: &[Ply]) -> Option<(Notice, usize)> {
    let (mut first, mut places) = (None, 0);
    for (index, ply) in plies.iter().enumerate() {
        let mut furthest: Option<&Run> = None;
        for run in &ply.runs {
            furthest = furthest.filter(|earlier| earlier.track == run.track && earlier.end > run.start);
            if let Some(earlier) = furthest {
                first = first.or(Some((index, earlier, run)));
                places += 1;
            }
            furthest = furthest.filter(|earlier| earlier.end > run.end).or(Some(run));
        }
    }
    let (index, earlier, run) = first?;
    let ply = &plies[index];
    let cell = Point::new(ply.grid.step, ply.grid.width);
    let at = ply.on_table(ply.grid.corner(run.track, run.start) + cell / 2.0);
    let more = if places > 1 { format!(", as do others in {} more places", places - 1) } else { String::new() };
    let cause = format!(
        "the tape of parts {} and {} shares a cell at {} on the table in the ply at {}°{more}",
        earlier.part.min(run.part) + 1,
        earlier.part.max(run.part) + 1,
        place(at),
        ply.angle_deg(),
    );
    let spacing = (10.0 * cell.length()).ceil() / 10.0;
    let remedy = Remedy::new(format!("Choose a spacing of {spacing} mm or more to avoid that."))
        .by(&["spacing"])
        .with_flags(format!("Give --spacing {spacing} or more to avoid that."));
    Some((Notice::doubt(NoticeKind::TapeOverlap, cause, remedy).at(at), index))
}

fn past_edge(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    let (radius, mut worst) = (layout.table().radius(), None);
    let mut furthest = (radius + 0.05).powi(2);
    for ply in plies {
        for run in &ply.runs {
            let (low, high) = (ply.grid.corner(run.track, run.start), ply.grid.corner(run.track + 1, run.end));
            let outer = |low: f64, high: f64| if -low > high { low } else { high };
            let corner = Point::new(outer(low.x, high.x), outer(low.y, high.y));
            if corner.dot(corner) > furthest {
                (furthest, worst) = (corner.dot(corner), Some((ply, run.part, ply.on_table(corner))));
            }
        }
    }
    let (ply, part, at) = worst?;
    let message = format!(
        "tape passes the table's edge by up to {:.1} mm, at part {} in the ply at {}°",
        at.length() - radius,
        part + 1,
        ply.angle_deg()
    );
    Some(Notice::note(NoticeKind::TapePastEdge, message).at(at))
}

fn closed_holes(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    let mut closed = Vec::new();
    for (kind, own) in layout.kinds().iter().enumerate() {
        for (index, hole) in own.preform.holes().iter().enumerate() {
            closed.extend(plies.iter().find_map(|ply| Some((hole, ply, ply.closed_holes[kind][index]?))));
        }
    }
    let &(hole, ply, part) = closed.iter().max_by(|a, b| a.0.bounds().area().total_cmp(&b.0.bounds().area()))?;
    let (size, at) = (hole.bounds().size(), layout.placements()[part].apply(hole.bounds().centre()));
    let which = if closed.len() > 1 {
        format!("{} holes completely, the largest", closed.len())
    } else {
        "a hole completely,".into()
    };
    let cause = format!(
        "tape closes {which} of {:.1} x {:.1} mm, as in part {} in the ply at {}°",
        size.x,
        size.y,
        part + 1,
        ply.angle_deg()
    );
    Some(Notice::note(NoticeKind::HoleClosed, cause).with_remedy("Such a hole must be cut afterwards.").at(at))
}
