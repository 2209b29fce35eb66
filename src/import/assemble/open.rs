//! Decides whether loose lines are strays or a contour with a gap in it. Free ends are bridged on
//! trial, and the contours that this makes are judged by how little bridge they needed.
//!
//! The more harm it would do to overlook a contour, the more bridge it may need and still be refused.

use super::fault::Fault;
use crate::geometry::Edge;
use crate::import::curves::{Locator, Segment};
use crate::import::join::bridges::{self, ALREADY_CLOSED, BRIDGE, edges_from, length_from};
use crate::import::join::{Ring, RingIndex};
use crate::model::Remedy;
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// The gaps of a figure are small if they are at most this share of its length.
const SMALL_GAPS_SHARE: f64 = 0.2;

/// A small gap is also no wider than this share of the figure's width. The gaps of a pair of parallel marks, or of a
/// thread symbol, are wider.
const SMALL_GAP_WIDTH_SHARE: f64 = 0.4;

/// Lines that would extend a closed contour are its missing part if at most this share of them is bridge.
const EXTENSION_BRIDGE_SHARE: f64 = 0.25;

/// A figure that is larger than every ring is the part itself if at most this share of it is bridge.
const LARGEST_FIGURE_BRIDGE_SHARE: f64 = 0.3;

/// A figure around closed rings is their outline if at most this share of it is bridge. To overlook it would make
/// parts of its holes.
const SURROUNDING_BRIDGE_SHARE: f64 = 0.5;

/// An open figure beside the parts is a letter or a symbol if it has less than this share of the largest one's area.
const LEAST_PART_SHARE: f64 = 0.02;

/// Nobody leaves a gap this narrow in a hole on purpose.
const SLIP_MM: f64 = 1.0;

/// A wider gap is a missing edge, so the remedy does not offer to close it.
const WIDEST_GAP_OFFERED_MM: f64 = 5.0;

/// The gap that a remedy offers is printed to a hundredth, and must not be rounded below the real one.
const OFFER_MARGIN_MM: f64 = 0.01;

/// A dashed outline has hundreds of gaps, and more marks would hide it.
const MOST_GAPS_MARKED: usize = 100;

/// Returns a doubt for each open figure that may be a hole.
pub(super) fn require_none_open(rings: &[Ring], loose: &[Segment], locator: Locator) -> Result<Vec<Notice>, Fault> {
    let Some(first_loose) = loose.first() else { return Ok(Vec::new()) };
    let trials = bridges::trials(rings, loose);
    if rings.is_empty() {
        return Err(trials
            .first()
            .map_or_else(|| dead_end(first_loose, locator), |trial| open_contour(trial, locator)));
    }
    let index = RingIndex::new(rings);
    let largest_area = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let mut doubts = Vec::new();
    for trial in &trials {
        let near: Vec<&Ring> = index.meeting(trial.bounds).collect();
        match judge(trial, &near, largest_area) {
            Verdict::OpenContour => return Err(open_contour(trial, locator)),
            Verdict::OpenHole => doubts.push(open_hole(trial, locator)),
            Verdict::Stray => {}
        }
    }
    Ok(doubts)
}

enum Verdict {
    Stray,
    /// A figure inside a part with a gap that may be meant, as for a slit around a tab.
    OpenHole,
    OpenContour,
}

fn judge(trial: &Ring, near: &[&Ring], largest_area: f64) -> Verdict {
    let borrowed = length_from(trial, ALREADY_CLOSED);
    let bridge_share = length_from(trial, BRIDGE) / (trial.length() - borrowed);
    if borrowed > 0.0 {
        return if bridge_share <= EXTENSION_BRIDGE_SHARE { Verdict::OpenContour } else { Verdict::Stray };
    }
    let widest_gap = edges_from(trial, BRIDGE).map(|edge| edge.length()).fold(0.0, f64::max);
    // The diameter of a circle, or the side of a square.
    let width = 4.0 * trial.area / trial.length();
    let has_small_gaps = widest_gap <= SMALL_GAP_WIDTH_SHARE * width && bridge_share <= SMALL_GAPS_SHARE;

    let is_inside_a_ring = near.iter().any(|ring| ring.covers(trial, 0.0));
    if is_inside_a_ring {
        return match has_small_gaps {
            true if widest_gap > SLIP_MM => Verdict::OpenHole,
            true => Verdict::OpenContour,
            false => Verdict::Stray,
        };
    }
    let surrounds_holes = bridge_share <= SURROUNDING_BRIDGE_SHARE && surrounds_ring_without_outline(trial, near);
    let is_another_part = has_small_gaps && trial.area >= LEAST_PART_SHARE * largest_area;
    let is_the_main_part = bridge_share <= LARGEST_FIGURE_BRIDGE_SHARE && trial.area > largest_area;
    if surrounds_holes || is_another_part || is_the_main_part { Verdict::OpenContour } else { Verdict::Stray }
}

/// Whether a ring in the trial has no other outline. Leaders and centre lines that cross a closed outline may
/// surround its holes, but those need no second one.
fn surrounds_ring_without_outline(trial: &Ring, near: &[&Ring]) -> bool {
    let (inside, others): (Vec<&Ring>, Vec<&Ring>) =
        near.iter().partition(|ring| trial.covers(ring, 0.0) && !ring.meets(trial));
    let has_outline = |ring: &Ring| others.iter().any(|other| other.surrounds(ring));
    inside.into_iter().any(|ring| !has_outline(ring))
}

struct WidestGap {
    edge: Edge,
    description: String,
}

impl WidestGap {
    fn of(trial: &Ring, locator: Locator) -> Self {
        let edges = trial.edges();
        let gaps: Vec<usize> = (0..edges.len()).filter(|&edge| trial.sources[edge].place == BRIDGE.place).collect();
        let widest = gaps.iter().copied().max_by(|&a, &b| edges[a].length().total_cmp(&edges[b].length())).unwrap_or(0);
        let edge = edges[widest];
        let from = locator.point(edge.start);
        let to = locator.point(edge.end);
        // A gap is nowhere in the file, but the edge after it is.
        let place = locator.place(trial.sources[(widest + 1) % edges.len()].place);
        let among = if gaps.len() > 1 { format!(", the widest of {}", gaps.len()) } else { String::new() };
        Self { edge, description: format!("a gap of {:.2} mm from {from} to {to} ({place}){among}", edge.length()) }
    }

    /// The setting that would close it.
    fn offer(&self) -> String {
        format!("{:.2}", self.edge.length() + OFFER_MARGIN_MM)
    }
}

fn open_hole(trial: &Ring, locator: Locator) -> Notice {
    let gap = WidestGap::of(trial, locator);
    let cause = format!("left out what may be a hole: it is open, with {}", gap.description);
    let remedy = Remedy::new(format!("If it is one, close it or allow gaps of {} mm.", gap.offer()))
        .by(&["gap"])
        .with_flags(format!("If it is one, close it or give --gap {}.", gap.offer()));
    Notice::doubt(NoticeKind::OpenFigure, cause, remedy).at(gap.edge.midpoint())
}

fn open_contour(trial: &Ring, locator: Locator) -> Fault {
    let gap = WidestGap::of(trial, locator);
    let remedy = if gap.edge.length() < WIDEST_GAP_OFFERED_MM {
        Remedy::new(format!("Close it in the drawing, or allow gaps of {} mm.", gap.offer()))
            .by(&["gap"])
            .with_flags(format!("Close it in the drawing, or allow it with --gap {}.", gap.offer()))
    } else {
        Remedy::new("Close it in the drawing; a dashed or hidden edge does not count.")
    };
    let error = Error::new(ErrorKind::OpenOutline, format!("a contour is open: there is {}", gap.description), remedy);
    let at = edges_from(trial, BRIDGE).take(MOST_GAPS_MARKED).flat_map(|gap| [gap.start, gap.end]).collect();
    Fault { error, at, contours: vec![trial.tree.contour().clone()] }
}

/// For lines that no bridge makes a contour of.
fn dead_end(segment: &Segment, locator: Locator) -> Fault {
    let point = segment.edge.start;
    let place = locator.place(segment.source.place);
    let cause = format!("the outline is open: nothing continues the line at {} ({place})", locator.point(point));
    let error = Error::new(ErrorKind::OpenOutline, cause, "Draw the outline as a closed figure.");
    Fault { error, at: vec![point], contours: Vec::new() }
}
