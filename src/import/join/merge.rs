//! Makes one contour of several that overlap.

use super::faces;
use super::graph::{Graph, Split};
use super::ring::{LARGEST_NOISE_MM, Ring};
use crate::geometry::BoundsIndex;
use crate::import::curves::Role;

/// The way around all of `rings`, or `None` unless they hang together.
pub(in crate::import) fn merged<'r>(rings: impl Iterator<Item = &'r Ring> + Clone) -> Option<Ring> {
    let mut graph = Graph::of(rings.clone().flat_map(Ring::segments));
    let index = BoundsIndex::new((0..graph.links.len()).map(|link| graph.link_edge(link).bounds()));
    let mut splits = Vec::new();
    for link in 0..graph.links.len() {
        let edge = graph.link_edge(link);
        for other in index.meeting(edge.bounds()).filter(|&other| other > link) {
            for at in edge.crossings(&graph.link_edge(other)).into_iter().flatten() {
                let node = graph.node_at(at);
                for crossed in [link, other].into_iter().filter(|&crossed| !graph.links[crossed].ends.contains(&node)) {
                    splits.push(Split { link: crossed, fraction: graph.link_edge(crossed).fraction_at(at), node });
                }
            }
        }
    }
    graph.split_links(splits);
    graph.finish_merges();
    let contours = faces::trace(graph).contours.into_iter().map(|contour| Ring::new(&contour.segments, Role::Line));
    let whole = contours.max_by(|a, b| a.area.total_cmp(&b.area))?;
    let mut members = rings;
    members.all(|member| whole.covers(member, LARGEST_NOISE_MM)).then_some(whole)
}
