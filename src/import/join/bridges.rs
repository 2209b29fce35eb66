//! The contours that loose lines would make if their free ends were bridged. They are called trials.

use super::faces;
use super::gaps::pair_free_ends;
use super::graph::{Graph, Link};
use super::ring::Ring;
use super::ring_index::RingIndex;
use crate::geometry::{Edge, Point};
use crate::import::curves::{Role, Segment, Source};

/// A line that ends this near to a contour ends there on purpose, and is not bridged.
const ON_CONTOUR_MM: f64 = 0.1;

/// The source of a trial's edge that is not in the drawing. Its place is none that a file can have.
pub(in crate::import) const BRIDGE: Source = Source { place: u32::MAX, layer: 0, is_fitted: false };

/// The source of a trial's edge that is borrowed from a ring.
pub(in crate::import) const ALREADY_CLOSED: Source = Source { place: u32::MAX - 1, ..BRIDGE };

/// The largest first. Rings that were joined from lines take part, since a bend line may have closed what is only
/// some of an outline.
pub(in crate::import) fn trials(rings: &[Ring], loose: &[Segment]) -> Vec<Ring> {
    let joined = rings.iter().filter(|ring| ring.is_joined).flat_map(Ring::segments);
    let borrowed = joined.map(|segment| Segment { source: ALREADY_CLOSED, ..segment });
    let mut graph = Graph::of(loose.iter().copied().chain(borrowed));
    let exits = graph.exits();
    let index = RingIndex::new(rings);
    let is_on_contour =
        |point: Point| index.near(point, ON_CONTOUR_MM).any(|ring| ring.tree.passes_near(point, ON_CONTOUR_MM));
    let ends = exits.free_ends().into_iter().filter(|&end| !is_on_contour(graph.nodes[end])).collect();
    let bridges = pair_free_ends(&graph, &exits, ends, f64::INFINITY);
    graph.links.extend(bridges.into_iter().map(|ends| Link { ends, bulge: 0.0, source: BRIDGE }));

    let mut trials = Vec::new();
    for contour in faces::trace(graph).contours {
        if contour.segments.iter().any(|segment| segment.source.place == BRIDGE.place) {
            trials.push(Ring::new(&contour.segments, Role::Line));
        }
    }
    trials.sort_by(|a, b| b.area.total_cmp(&a.area));
    trials
}

pub(in crate::import) fn edges_from(trial: &Ring, source: Source) -> impl Iterator<Item = Edge> + '_ {
    trial.segments().filter(move |segment| segment.source.place == source.place).map(|segment| segment.edge)
}

pub(in crate::import) fn length_from(trial: &Ring, source: Source) -> f64 {
    edges_from(trial, source).map(|edge| edge.length()).sum()
}
