//! The contours that loose lines would make if their free ends were bridged.

use super::graph::{Graph, Link};
use super::ring::Ring;
use super::{faces, mend};
use crate::geometry::{BoundsIndex, Edge, Point};
use crate::import::curves::{Role, Segment, Source};

const ON_CONTOUR_MM: f64 = 0.1;

/// Stand-ins for a place in the file, to tell the pieces of a trial contour apart.
pub(in crate::import) const BRIDGE: Source = Source { place: u32::MAX, layer: 0, fitted: false };
pub(in crate::import) const ALREADY_CLOSED: Source = Source { place: u32::MAX - 1, ..BRIDGE };

/// The largest first.
pub(in crate::import) fn trials(rings: &[Ring], loose: &[Segment]) -> Vec<Ring> {
    let joined = rings.iter().filter(|ring| ring.is_joined).flat_map(Ring::segments);
    let mut graph =
        Graph::of(loose.iter().copied().chain(joined.map(|segment| Segment { source: ALREADY_CLOSED, ..segment })));
    let (exits, index) = (graph.exits(), BoundsIndex::new(rings.iter().map(|ring| ring.bounds)));
    // A line that ends on a contour ends there on purpose.
    let is_free = |point: Point| {
        !index.near(point, ON_CONTOUR_MM).take(64).any(|ring| rings[ring].tree.passes_near(point, ON_CONTOUR_MM))
    };
    let ends = exits.free_ends().into_iter().filter(|&end| is_free(graph.nodes[end])).collect();
    let bridges = mend::pair_free_ends(&graph, &exits, ends, f64::INFINITY);
    graph.links.extend(bridges.into_iter().map(|ends| Link { ends, bulge: 0.0, source: BRIDGE }));

    let has_bridge = |cycle: &&Vec<Segment>| cycle.iter().any(|segment| segment.source.place == BRIDGE.place);
    let mut trials: Vec<Ring> =
        faces::trace(graph).cycles.iter().filter(has_bridge).map(|cycle| Ring::new(cycle, Role::Line)).collect();
    trials.sort_by(|a, b| b.area.total_cmp(&a.area));
    trials
}

pub(in crate::import) fn edges_from(trial: &Ring, source: Source) -> impl Iterator<Item = Edge> + '_ {
    trial.segments().filter(move |segment| segment.source.place == source.place).map(|segment| segment.edge)
}
