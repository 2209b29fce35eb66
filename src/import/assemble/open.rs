//! Decides whether loose lines are strays or a contour with a gap in it. Free ends are bridged on
//! trial, and the contours that this makes are judged by how little bridge they needed.

use super::fault::Fault;
use crate::geometry::{BoundsIndex, Edge, Point, Pose};
use crate::import::curves::{Locator, Piece, Role, Source};
use crate::import::join::Ring;
use crate::import::join::graph::{Graph, Link};
use crate::import::join::{faces, mend};
use crate::import::notes::Notes;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind};

/// Nobody leaves a gap this narrow in a hole on purpose.
const SLIP_MM: f64 = 1.0;

const ON_CONTOUR_MM: f64 = 0.1;
const MOST_REMARKS: usize = 5;

/// Stand-ins for a place in the file, to tell the pieces of a trial contour apart.
const BRIDGE: Source = Source { place: u32::MAX, fitted: false };
const ALREADY_CLOSED: Source = Source { place: u32::MAX - 1, fitted: false };

pub(super) fn require_none_open(
    rings: &[Ring],
    loose: &[Piece],
    locator: Locator,
    notes: &mut Notes,
) -> Result<(), Fault> {
    let Some(first) = loose.first() else { return Ok(()) };
    let joined = rings.iter().filter(|ring| ring.is_joined).flat_map(Ring::pieces);
    let mut graph =
        Graph::of(loose.iter().copied().chain(joined.map(|piece| Piece { source: ALREADY_CLOSED, ..piece })));
    let (exits, index) = (graph.exits(), BoundsIndex::new(rings.iter().map(|ring| ring.bounds)));
    // A line that ends on a contour ends there on purpose.
    let is_free = |point: Point| {
        !index.near(point, ON_CONTOUR_MM).take(64).any(|ring| rings[ring].tree.passes_near(point, ON_CONTOUR_MM))
    };
    let ends = exits.free_ends().into_iter().filter(|&end| is_free(graph.nodes[end])).collect();
    let bridges = mend::pair_free_ends(&graph, &exits, ends, f64::INFINITY);
    graph.links.extend(bridges.into_iter().map(|ends| Link { ends, bulge: 0.0, source: BRIDGE }));

    let has_bridge = |cycle: &&Vec<Piece>| cycle.iter().any(|piece| piece.source.place == BRIDGE.place);
    let mut trials: Vec<Ring> =
        faces::trace(graph).cycles.iter().filter(has_bridge).map(|cycle| Ring::new(cycle, Role::Line)).collect();
    trials.sort_by(|a, b| b.area.total_cmp(&a.area));
    let largest = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let near = |trial: &Ring| index.meeting(trial.bounds).map(|number| &rings[number]).collect::<Vec<&Ring>>();
    let mut open_holes = 0;
    for trial in &trials {
        match if rings.is_empty() { Verdict::OpenContour } else { judge(trial, &near(trial), largest) } {
            Verdict::OpenContour => return Err(refusal(trial, locator)),
            Verdict::OpenHole if open_holes < MOST_REMARKS => {
                notes
                    .remark(format!("left out what may be a hole: it is open, with {}", Gaps::of(trial, locator).text));
                open_holes += 1;
            }
            _ => {}
        }
    }
    if !rings.is_empty() {
        return Ok(());
    }
    let (point, place) = (first.edge.start, locator.place(first.source));
    let cause = format!("the outline is open: nothing continues the line at {} ({place})", locator.point(point));
    Err(Fault {
        error: Error::new(ErrorKind::OpenOutline, cause, "Draw the outline as a closed figure."),
        at: vec![point],
    })
}

enum Verdict {
    Stray,
    /// A figure inside a part with a gap that may be meant, as for a slit around a tab.
    OpenHole,
    OpenContour,
}

fn pieces_from(trial: &Ring, source: Source) -> impl Iterator<Item = Edge> + '_ {
    trial.pieces().filter(move |piece| piece.source.place == source.place).map(|piece| piece.edge)
}

fn judge(trial: &Ring, near: &[&Ring], largest_area: f64) -> Verdict {
    let length = trial.tree.contour().length();
    let bridged: f64 = pieces_from(trial, BRIDGE).map(|edge| edge.length()).sum();
    let borrowed: f64 = pieces_from(trial, ALREADY_CLOSED).map(|edge| edge.length()).sum();
    let widest = pieces_from(trial, BRIDGE).map(|edge| edge.length()).fold(0.0, f64::max);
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
    widest: f64,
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
        let (from, to, place) = (locator.point(gap.start), locator.point(gap.end), locator.place(after));
        let among = if bridges.len() > 1 { format!(", the widest of {}", bridges.len()) } else { String::new() };
        Self {
            widest: gap.length(),
            text: format!("a gap of {:.2} mm from {from} to {to} ({place}){among}", gap.length()),
        }
    }
}

fn refusal(trial: &Ring, locator: Locator) -> Fault {
    let Gaps { widest, text } = Gaps::of(trial, locator);
    let remedy = match widest {
        ..5.0 => format!("Close it in the drawing, or allow it with --gap {:.2}.", widest + 0.01),
        _ => "Close it in the drawing; a dashed or hidden edge does not count.".into(),
    };
    let at = pieces_from(trial, BRIDGE).take(100).flat_map(|gap| [gap.start, gap.end]).collect();
    Fault { error: Error::new(ErrorKind::OpenOutline, format!("a contour is open: there is {text}"), remedy), at }
}
