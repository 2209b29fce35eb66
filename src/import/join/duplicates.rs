//! Drops lines that are drawn twice.

use std::collections::BTreeMap;

use super::graph::{Dart, Exits, Graph};
use crate::geometry::{Contour, Edge, EdgeTree};
use crate::import::notes::{Notes, Omission};

/// How many lines that lie on each other are looked at. Real exports repeat a line a few times, and comparing
/// thousands with each other would take too long.
pub(super) const MOST_COPIES: usize = 16;

/// A link in a form that is the same whichever way it was drawn.
struct LinkShape {
    link: usize,
    /// The lower node first.
    ends: [usize; 2],
    /// How far it strays from its chord; negative to the left.
    signed_sagitta: f64,
}

impl LinkShape {
    fn of(graph: &Graph, link: usize) -> Self {
        let forwards = Dart::forwards(link);
        let dart = if graph.tail(forwards) > graph.head(forwards) { forwards.reversed() } else { forwards };
        let edge = graph.edge(dart);
        Self { link, ends: [graph.tail(dart), graph.head(dart)], signed_sagitta: edge.sagitta().copysign(edge.bulge) }
    }
}

/// Drops each link that has the ends of another, and stays within `gap` of it.
pub(super) fn drop_links(graph: &mut Graph, gap: f64, notes: &mut Notes) {
    let mut shapes: Vec<LinkShape> = (0..graph.links.len()).map(|link| LinkShape::of(graph, link)).collect();
    shapes.sort_by(|a, b| a.ends.cmp(&b.ends).then(a.signed_sagitta.total_cmp(&b.signed_sagitta)));
    let mut is_duplicate = vec![false; graph.links.len()];
    let mut last_kept: Option<&LinkShape> = None;
    for shape in &shapes {
        if last_kept.is_some_and(|kept| shape.ends == kept.ends && shape.signed_sagitta - kept.signed_sagitta <= gap) {
            is_duplicate[shape.link] = true;
            notes.omit(Omission::Duplicate, graph.links[shape.link].source.layer as usize, 1);
        } else {
            last_kept = Some(shape);
        }
    }
    graph.remove_links(&is_duplicate);
}

/// Drops each chain of links that follows another between the same two forks, as when a curve was exported twice
/// with different vertices. Returns how many.
pub(super) fn drop_chains(graph: &mut Graph, gap: f64, notes: &mut Notes) -> usize {
    let mut is_duplicate = vec![false; graph.links.len()];
    let mut dropped = 0;
    for chains in chains_by_ends(graph, &graph.exits()).values().filter(|chains| chains.len() > 1) {
        let mut kept: Vec<EdgeTree> = Vec::new();
        for chain in chains.iter().take(MOST_COPIES) {
            let edges: Vec<Edge> = chain.iter().map(|&dart| graph.edge(dart)).collect();
            let follows_kept = kept.iter().any(|other| edges.iter().all(|edge| other.follows(edge, gap)));
            if !follows_kept {
                kept.push(there_and_back(&edges));
                continue;
            }
            for dart in chain {
                is_duplicate[dart.link()] = true;
            }
            notes.omit(Omission::Duplicate, graph.links[chain[0].link()].source.layer as usize, 1);
            dropped += 1;
        }
    }
    graph.remove_links(&is_duplicate);
    dropped
}

/// The chains that leave a fork, by their first and last node.
fn chains_by_ends(graph: &Graph, exits: &Exits) -> BTreeMap<[usize; 2], Vec<Vec<Dart>>> {
    let mut chains: BTreeMap<[usize; 2], Vec<Vec<Dart>>> = BTreeMap::new();
    for fork in (0..graph.nodes.len()).filter(|&node| exits.of(node).len() > 2) {
        for &first in exits.of(fork) {
            let chain: Vec<Dart> = exits.chain(graph, first).collect();
            let last = chain[chain.len() - 1];
            let end = graph.head(last);
            // Each chain is met from both of its ends, and counts from the lower.
            if fork < end || (fork == end && first < last.reversed()) {
                chains.entry([fork, end]).or_default().push(chain);
            }
        }
    }
    chains
}

/// A tree needs a closed contour.
fn there_and_back(edges: &[Edge]) -> EdgeTree {
    let back = edges.iter().rev().map(Edge::reversed);
    EdgeTree::new(Contour::new(edges.iter().copied().chain(back).collect()))
}
