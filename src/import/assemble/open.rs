//! Decides whether loose lines are strays or a contour with a gap in it. Free ends are bridged on
//! trial, and the contours that this makes are judged by how little bridge they needed.

use super::fault::Fault;
use crate::geometry::{BoundsIndex, Edge, Pose};
use crate::import::curves::{Locator, Segment};
use crate::import::join::Ring;
use crate::import::join::bridges::{self, ALREADY_CLOSED, BRIDGE, edges_from};
use crate::model::Remedy;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// Nobody leaves a gap this narrow in a hole on purpose.
const SLIP_MM: f64 = 1.0;

/// Returns a doubt for each open figure that may be a hole.
pub(super) fn require_none_open(rings: &[Ring], loose: &[Segment], locator: Locator) -> Result<Vec<Notice>, Fault> {
    let Some(first) = loose.first() else { return Ok(Vec::new()) };
    let (trials, index) = (bridges::trials(rings, loose), BoundsIndex::new(rings.iter().map(|ring| ring.bounds)));
    let largest = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let near = |trial: &Ring| index.meeting(trial.bounds).map(|number| &rings[number]).collect::<Vec<&Ring>>();
    let mut doubts = Vec::new();
    for trial in &trials {
        match if rings.is_empty() { Verdict::OpenContour } else { judge(trial, &near(trial), largest) } {
            Verdict::OpenContour => return Err(refusal(trial, locator)),
            Verdict::OpenHole => {
                let Gaps { widest, text } = Gaps::of(trial, locator);
                let cause = format!("left out what may be a hole: it is open, with {text}");
                let allowed = widest.length() + 0.01;
                let remedy = Remedy::new(format!("If it is one, close it or allow gaps of {allowed:.2} mm."))
                    .by(&["gap"])
                    .with_flags(format!("If it is one, close it or give --gap {allowed:.2}."));
                doubts.push(Notice::doubt(NoticeKind::OpenFigure, cause, remedy).at(widest.midpoint()));
            }
            Verdict::Stray => {}
        }
    }
    if !rings.is_empty() {
        return Ok(doubts);
    }
    let (point, place) = (first.edge.start, locator.place(first.source.place));
    let cause = format!("the outline is open: nothing continues the line at {} ({place})", locator.point(point));
    Err(Fault {
        error: Error::new(ErrorKind::OpenOutline, cause, "Draw the outline as a closed figure."),
        at: vec![point],
        figures: Vec::new(),
    })
}

enum Verdict {
    Stray,
    /// A figure inside a part with a gap that may be meant, as for a slit around a tab.
    OpenHole,
    OpenContour,
}

fn judge(trial: &Ring, near: &[&Ring], largest_area: f64) -> Verdict {
    let length = trial.tree.contour().length();
    let bridged: f64 = bridges::length_from(trial, BRIDGE);
    let borrowed: f64 = edges_from(trial, ALREADY_CLOSED).map(|edge| edge.length()).sum();
    let widest = edges_from(trial, BRIDGE).map(|edge| edge.length()).fold(0.0, f64::max);
    let share = bridged / (length - borrowed);
    // Narrow beside the contour's width, which a pair of parallel marks or a thread symbol is not.
    let has_small_gaps = widest <= 0.4 * (4.0 * trial.area / length) && share <= 0.2;
    let is_held =
        |ring: &&Ring| trial.covers(ring, 0.0) && ring.tree.closest(&trial.tree, Pose::default(), TOUCH_MM).is_none();
    let is_open = if borrowed > 0.0 {
        share <= 0.25
    } else if near.iter().any(|ring| ring.covers(trial, 0.0)) {
        if has_small_gaps && widest > SLIP_MM {
            return Verdict::OpenHole;
        }
        has_small_gaps
    } else {
        let would_free_holes = share <= 0.5 && near.iter().any(is_held);
        would_free_holes
            || (has_small_gaps && trial.area >= 0.02 * largest_area)
            || (share <= 0.3 && trial.area > largest_area)
    };
    if is_open { Verdict::OpenContour } else { Verdict::Stray }
}

struct Gaps {
    widest: Edge,
    text: String,
}

impl Gaps {
    fn of(trial: &Ring, locator: Locator) -> Self {
        let bridges: Vec<usize> =
            (0..trial.sources.len()).filter(|&i| trial.sources[i].place == BRIDGE.place).collect();
        let widest = bridges
            .iter()
            .copied()
            .max_by(|&a, &b| trial.edges()[a].length().total_cmp(&trial.edges()[b].length()))
            .unwrap_or(0);
        let (gap, after) = (trial.edges()[widest], trial.sources[(widest + 1) % trial.sources.len()]);
        let (from, to, place) = (locator.point(gap.start), locator.point(gap.end), locator.place(after.place));
        let among = if bridges.len() > 1 { format!(", the widest of {}", bridges.len()) } else { String::new() };
        Self { widest: gap, text: format!("a gap of {:.2} mm from {from} to {to} ({place}){among}", gap.length()) }
    }
}

fn refusal(trial: &Ring, locator: Locator) -> Fault {
    let Gaps { widest, text } = Gaps::of(trial, locator);
    let widest = widest.length();
    let remedy = match widest {
        ..5.0 => Remedy::new(format!("Close it in the drawing, or allow gaps of {:.2} mm.", widest + 0.01))
            .by(&["gap"])
            .with_flags(format!("Close it in the drawing, or allow it with --gap {:.2}.", widest + 0.01)),
        _ => "Close it in the drawing; a dashed or hidden edge does not count.".into(),
    };
    let at = edges_from(trial, BRIDGE).take(100).flat_map(|gap| [gap.start, gap.end]).collect();
    Fault {
        error: Error::new(ErrorKind::OpenOutline, format!("a contour is open: there is {text}"), remedy),
        at,
        figures: vec![trial.tree.contour().clone()],
    }
}
