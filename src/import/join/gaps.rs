//! Closes gaps between ends that nearly meet.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::duplicates::MOST_COPIES;
use super::graph::{Dart, Exits, Graph};
use super::ring::noise;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::import::notes::Notes;

/// In one round each end is offered to this many of its nearest.
const OFFERS_PER_END: usize = 2;

/// An end whose nearest ends were all taken tries again among the rest, in up to this many rounds.
const PAIRING_ROUNDS: usize = 3;

/// A node moves by at most the length of its shortest link divided by this, which keeps fine detail.
const LINK_LENGTHS_PER_REACH: f64 = 3.0;

/// Lets a gap of exactly the allowed width close despite rounding.
const ROUNDING_MM: f64 = 1e-9;

/// Two lines are extended to their corner only if it is within this many gaps. Nearly parallel ones meet far away.
const CORNER_REACH_IN_GAPS: f64 = 2.0;

/// Two free ends that could be paired.
struct Offer {
    squared_distance: f64,
    ends: [usize; 2],
}

/// Pairs up free ends no further than `reach` apart, nearest first; never the two ends of one link.
pub(super) fn pair_free_ends(graph: &Graph, exits: &Exits, mut unpaired: Vec<usize>, reach: f64) -> Vec<[usize; 2]> {
    let mut is_paired = vec![false; graph.nodes.len()];
    let mut pairs = Vec::new();
    for _ in 0..PAIRING_ROUNDS {
        let pairs_before = pairs.len();
        for Offer { ends: [one, other], .. } in offers(graph, exits, &unpaired, reach) {
            if !is_paired[one] && !is_paired[other] {
                is_paired[one] = true;
                is_paired[other] = true;
                pairs.push([one, other]);
            }
        }
        unpaired.retain(|&node| !is_paired[node]);
        if pairs.len() == pairs_before {
            break;
        }
    }
    pairs
}

/// The closest first.
fn offers(graph: &Graph, exits: &Exits, ends: &[usize], reach: f64) -> Vec<Offer> {
    let position = |node: usize| [graph.nodes[node].x, graph.nodes[node].y];
    let index = RTree::bulk_load(ends.iter().map(|&end| GeomWithData::new(position(end), end)).collect());
    let offers_of = |&end: &usize| {
        let far_end_of_own_link = graph.head(exits.of(end)[0]);
        index
            .nearest_neighbor_iter_with_distance_2(position(end))
            .map(move |(other, squared_distance)| Offer { squared_distance, ends: [end, other.data] })
            .take_while(|offer| offer.squared_distance <= reach * reach)
            .filter(move |&Offer { ends: [_, other], .. }| other != end && other != far_end_of_own_link)
            .take(OFFERS_PER_END)
    };
    let mut offers: Vec<Offer> = ends.par_iter().flat_map_iter(offers_of).collect();
    offers.par_sort_unstable_by(|a, b| a.squared_distance.total_cmp(&b.squared_distance).then(a.ends.cmp(&b.ends)));
    offers
}

/// Joins free ends in pairs. Returns how many pairs.
pub(super) fn join_pairs(graph: &mut Graph, gap: f64, notes: &mut Notes) -> usize {
    let exits = graph.exits();
    let pairs = pair_free_ends(graph, &exits, exits.free_ends(), gap + ROUNDING_MM);
    for &[dropped, kept] in &pairs {
        let [first, second] = [dropped, kept].map(|end| graph.edge(exits.of(end)[0]));
        notes.close_gap(first.start.distance(second.start));
        graph.nodes[kept] = meeting_point(&first, &second, gap);
        graph.merge(dropped, kept);
    }
    graph.finish_merges();
    pairs.len()
}

/// Where two edges that start near each other should start: lines keep their direction, arcs their place.
fn meeting_point(first: &Edge, second: &Edge, gap: f64) -> Point {
    let along_first = (second.start - first.start).cross(second.chord()) / first.chord().cross(second.chord());
    let corner = first.start + first.chord() * along_first;
    let can_reach_corner =
        |edge: &Edge| corner.distance(edge.start) <= (CORNER_REACH_IN_GAPS * gap).min(edge.chord().length() / 2.0);
    match (first.is_line(), second.is_line()) {
        (true, true) if can_reach_corner(first) && can_reach_corner(second) => corner,
        (true, false) => second.start,
        (false, true) => first.start,
        _ => first.start.lerp(second.start, 0.5),
    }
}

/// Nodes that lie around one of them, which is a member too.
struct Cluster {
    centre: usize,
    members: Vec<usize>,
}

/// Joins nodes that are near each other and have three or more links between them, as lines drawn twice leave
/// them. Returns how many nodes took part.
pub(super) fn join_clusters(graph: &mut Graph, exits: &Exits, gap: f64, notes: &mut Notes) -> usize {
    let mut is_joined = vec![false; graph.nodes.len()];
    for Cluster { centre, mut members } in clusters(graph, exits, gap) {
        members.retain(|&node| !is_joined[node]);
        if is_joined[centre] || members.len() < 2 {
            continue;
        }
        let moves = members.iter().map(|&node| graph.nodes[node].distance(graph.nodes[centre]));
        notes.close_gap(moves.fold(0.0, f64::max));
        for node in members {
            graph.merge(node, centre);
            is_joined[node] = true;
        }
    }
    graph.finish_merges();
    is_joined.into_iter().filter(|&joined| joined).count()
}

/// A node outside the plain rings, and how far it may move.
struct Movable {
    node: usize,
    at: Point,
    reach: f64,
}

/// One for each node that has such neighbours, so they overlap.
fn clusters(graph: &Graph, exits: &Exits, gap: f64) -> Vec<Cluster> {
    let is_untidy = graph.untidy_nodes(exits);
    let movable = |node: usize| {
        // A tiny link between two forks ties two copies of a contour together, and is no detail of either.
        let is_fork = |node: usize| exits.of(node).len() > 2;
        let is_tie = |dart: Dart| is_fork(node) && is_fork(graph.head(dart)) && graph.edge(dart).length() <= noise(gap);
        let details = exits.of(node).iter().filter(|&&dart| !is_tie(dart));
        let lengths = details.map(|&dart| graph.edge(dart).chord().length());
        let reach = lengths.map(|length| length / LINK_LENGTHS_PER_REACH).fold(gap, f64::min);
        Movable { node, at: graph.nodes[node], reach }
    };
    let movables: Vec<Movable> = (0..graph.nodes.len()).filter(|&node| is_untidy[node]).map(movable).collect();
    let index = BoundsIndex::new(movables.iter().map(|movable| Bounds::of([movable.at])));
    let cluster_around = |centre: &Movable| {
        // Two ends meet at a corner, for each copy of the outline.
        let near = index.near(centre.at, centre.reach).take(2 * MOST_COPIES).map(|other| &movables[other]);
        let in_reach = near.filter(|other| other.at.distance(centre.at) <= centre.reach.min(other.reach));
        let members: Vec<usize> = in_reach.map(|other| other.node).collect();
        let links: usize = members.iter().map(|&node| exits.of(node).len()).sum();
        (members.len() > 1 && links > 2).then_some(Cluster { centre: centre.node, members })
    };
    movables.par_iter().filter_map(cluster_around).collect()
}
