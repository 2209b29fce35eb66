//! Decides whether loose lines are strays or a contour with a gap in it. Free ends are bridged on
//! trial, and the contours that this makes are judged by how little bridge they needed.

use super::graph::{Graph, Link};
use super::rings::Ring;
use super::{Fault, faces, mend};
use crate::geometry::{BoundsIndex, Edge};
use crate::import::curves::{Locator, Piece, Role, Source};
use crate::{Error, ErrorKind};

/// Stand-ins for a place in the file, to tell the pieces of a trial contour apart.
const BRIDGE: Source = Source { place: u32::MAX, fitted: false };
const ALREADY_CLOSED: Source = Source { place: u32::MAX - 1, fitted: false };

pub(super) fn require_none_open(rings: &[Ring], loose: &[Piece], locator: Locator) -> Result<(), Fault> {
    let Some(first) = loose.first() else { return Ok(()) };
    let joined = rings.iter().filter(|ring| ring.is_joined).flat_map(Ring::pieces);
    let mut graph =
        Graph::of(loose.iter().copied().chain(joined.map(|piece| Piece { source: ALREADY_CLOSED, ..piece })));
    let bridges = mend::pair_free_ends(&graph, &graph.exits(), f64::INFINITY);
    graph.links.extend(bridges.into_iter().map(|ends| Link { ends, bulge: 0.0, source: BRIDGE }));

    let has_bridge = |cycle: &&Vec<Piece>| cycle.iter().any(|piece| piece.source.place == BRIDGE.place);
    let mut trials: Vec<Ring> =
        faces::trace(graph).cycles.iter().filter(has_bridge).map(|cycle| Ring::new(cycle, Role::Line)).collect();
    trials.sort_by(|a, b| b.area.total_cmp(&a.area));
    let index = BoundsIndex::new(rings.iter().map(|ring| ring.bounds));
    let largest = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let near = |trial: &Ring| index.meeting(trial.bounds).map(|number| &rings[number]).collect::<Vec<&Ring>>();
    match trials.iter().find(|trial| rings.is_empty() || is_open_contour(trial, &near(trial), largest)) {
        Some(trial) => Err(refusal(trial, locator)),
        None if rings.is_empty() => {
            let cause = format!(
                "the outline is open: nothing continues the line at {} ({})",
                locator.point(first.edge.start),
                locator.place(first.source)
            );
            Err(Fault {
                error: Error::new(ErrorKind::OpenOutline, cause, "Draw the outline as a closed figure."),
                at: vec![first.edge.start],
            })
        }
        None => Ok(()),
    }
}

fn pieces_from(trial: &Ring, source: Source) -> impl Iterator<Item = Edge> + '_ {
    trial.pieces().filter(move |piece| piece.source.place == source.place).map(|piece| piece.edge)
}

fn is_open_contour(trial: &Ring, near: &[&Ring], largest_area: f64) -> bool {
    let length = trial.tree.contour().length();
    let bridged: f64 = pieces_from(trial, BRIDGE).map(|edge| edge.length()).sum();
    let borrowed: f64 = pieces_from(trial, ALREADY_CLOSED).map(|edge| edge.length()).sum();
    let widest = pieces_from(trial, BRIDGE).map(|edge| edge.length()).fold(0.0, f64::max);
    let share = bridged / (length - borrowed);
    // Narrow beside the contour's width, which a pair of parallel marks or a thread symbol is not.
    let has_small_gaps = widest <= 0.4 * (4.0 * trial.area / length) && share <= 0.2;
    if borrowed > 0.0 {
        return share <= 0.25;
    }
    if near.iter().any(|ring| ring.covers(trial, 0.0)) {
        return has_small_gaps;
    }
    let is_held =
        |ring: &&Ring| trial.covers(ring, 0.0) && ring.tree.closest(&trial.tree, Default::default(), 1e-6).is_none();
    let would_free_holes = share <= 0.5 && near.iter().any(is_held);
    would_free_holes
        || (trial.area >= 0.02 * largest_area && (has_small_gaps || (share <= 0.3 && trial.area > largest_area)))
}

fn refusal(trial: &Ring, locator: Locator) -> Fault {
    let gaps: Vec<Edge> = pieces_from(trial, BRIDGE).collect();
    let widest = (0..trial.sources.len()).filter(|&i| trial.sources[i].place == BRIDGE.place);
    let widest = widest.max_by(|&a, &b| trial.edges()[a].length().total_cmp(&trial.edges()[b].length())).unwrap_or(0);
    let (gap, after) = (trial.edges()[widest], trial.sources[(widest + 1) % trial.sources.len()]);
    let cause = format!(
        "a contour is open: there is a gap of {:.2} mm from {} to {} ({}){}",
        gap.length(),
        locator.point(gap.start),
        locator.point(gap.end),
        locator.place(after),
        if gaps.len() > 1 { format!(", the widest of {}", gaps.len()) } else { String::new() },
    );
    let remedy = match gap.length() {
        ..5.0 => format!("Close it in the drawing, or allow it with --gap {:.2}.", gap.length() + 0.01),
        _ => "Close it in the drawing; a dashed or hidden edge does not count.".into(),
    };
    let at = gaps.iter().take(100).flat_map(|gap| [gap.start, gap.end]).collect();
    Fault { error: Error::new(ErrorKind::OpenOutline, cause, remedy), at }
}
