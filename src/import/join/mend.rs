//! Repairs: duplicates, overlaps, gaps, and ends that land in the middle of another line.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::graph::{Dart, Exits, Graph, Link};
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Contour, Edge, EdgeTree, Point};
use crate::import::curves::WELD_MM;
use crate::import::limits::LINE_PAIRS;
use crate::import::notes::{Notes, Omission};

/// Dropping a duplicate can free an end, and closing a gap can show a duplicate.
const ROUNDS: usize = 5;

/// How many lines between the same two points are compared with each other.
const PARALLEL_LINES: usize = 16;

/// Leaves plain rings exactly as drawn.
pub(in crate::import) fn mend(graph: &mut Graph, gap: f64, notes: &mut Notes) -> Result<(), Error> {
    let gap = gap.max(2.0 * WELD_MM);
    for _ in 0..ROUNDS {
        drop_duplicate_links(graph, gap, notes);
        let exits = graph.exits();
        if (0..graph.nodes.len()).all(|node| matches!(exits.of(node).len(), 0 | 2)) {
            return Ok(());
        }
        let joined = join_crowds(graph, &exits, gap, notes) + join_pairs(graph, gap, notes);
        let landed = land_on_lines(graph, gap, notes)?;
        drop_duplicate_links(graph, gap, notes);
        let dropped = drop_duplicate_chains(graph, gap, notes);
        if joined + landed + dropped == 0 {
            break;
        }
    }
    Ok(())
}

fn drop_duplicate_links(graph: &mut Graph, gap: f64, notes: &mut Notes) {
    let upwards = |index: usize| 2 * index + usize::from(graph.links[index].ends[0] > graph.links[index].ends[1]);
    let mut order: Vec<([usize; 2], f64, usize)> = (0..graph.links.len())
        .map(upwards)
        .map(|dart| {
            (
                [graph.tail(dart), graph.head(dart)],
                graph.edge(dart).sagitta().copysign(graph.edge(dart).bulge),
                dart / 2,
            )
        })
        .collect();
    order.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut is_duplicate = vec![false; graph.links.len()];
    order.dedup_by(|next, kept| {
        is_duplicate[next.2] = next.0 == kept.0 && next.1 - kept.1 <= gap;
        is_duplicate[next.2]
    });
    for (link, _) in graph.links.iter().zip(&is_duplicate).filter(|(_, is_duplicate)| **is_duplicate) {
        notes.omit(Omission::Duplicate, link.source.layer as usize, 1);
    }
    graph.remove_links(&is_duplicate);
}

/// Drops a run of links that follows another between the same two forks.
fn drop_duplicate_chains(graph: &mut Graph, gap: f64, notes: &mut Notes) -> usize {
    let exits = graph.exits();
    let mut between: BTreeMap<[usize; 2], Vec<Vec<Dart>>> = BTreeMap::new();
    for &first in (0..graph.nodes.len()).map(|node| exits.of(node)).filter(|darts| darts.len() > 2).flatten() {
        let chain: Vec<Dart> = exits.chain(graph, first).collect();
        let last = chain[chain.len() - 1];
        if (graph.tail(first), first) < (graph.head(last), last ^ 1) {
            between.entry([graph.tail(first), graph.head(last)]).or_default().push(chain);
        }
    }
    let mut is_duplicate = vec![false; graph.links.len()];
    let mut dropped = 0;
    for chains in between.values().filter(|chains| chains.len() > 1) {
        let mut kept: Vec<EdgeTree> = Vec::new();
        for chain in chains.iter().take(PARALLEL_LINES) {
            let edges: Vec<Edge> = chain.iter().map(|&dart| graph.edge(dart)).collect();
            if kept.iter().any(|other| edges.iter().all(|edge| other.follows(edge, gap))) {
                chain.iter().for_each(|dart| is_duplicate[dart / 2] = true);
                notes.omit(Omission::Duplicate, graph.links[chain[0] / 2].source.layer as usize, 1);
                dropped += 1;
            } else {
                // There and back, to make a closed contour.
                let back = edges.iter().rev().map(Edge::reversed);
                kept.push(EdgeTree::new(Contour::new(edges.iter().copied().chain(back).collect())));
            }
        }
    }
    graph.remove_links(&is_duplicate);
    dropped
}

/// Pairs up free ends no further than `reach` apart, nearest first; never the two ends of one line.
pub(in crate::import) fn pair_free_ends(
    graph: &Graph,
    exits: &Exits,
    mut unpaired: Vec<usize>,
    reach: f64,
) -> Vec<[usize; 2]> {
    let mut is_paired = vec![false; graph.nodes.len()];
    let mut pairs = Vec::new();
    let position = |node: usize| [graph.nodes[node].x, graph.nodes[node].y];
    for _ in 0..3 {
        let index = RTree::bulk_load(unpaired.iter().map(|&node| GeomWithData::new(position(node), node)).collect());
        let offers_of = |&node: &usize| {
            let own_end = graph.head(exits.of(node)[0]);
            let near =
                index.nearest_neighbor_iter_with_distance_2(position(node)).take_while(|(_, d)| *d <= reach * reach);
            let others = near.filter(move |(other, _)| other.data != node && other.data != own_end).take(2);
            others.map(move |(other, squared)| (squared, [node, other.data]))
        };
        let mut offers: Vec<(f64, [usize; 2])> = unpaired.par_iter().flat_map_iter(offers_of).collect();
        offers.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let before = pairs.len();
        for (_, [a, b]) in offers {
            if !is_paired[a] && !is_paired[b] {
                (is_paired[a], is_paired[b]) = (true, true);
                pairs.push([a, b]);
            }
        }
        unpaired.retain(|&node| !is_paired[node]);
        if pairs.len() == before {
            break;
        }
    }
    pairs
}

/// Joins three or more ends that are near each other, as lines drawn twice leave them. Short
/// lines reach less far, which keeps fine detail.
fn join_crowds(graph: &mut Graph, exits: &Exits, gap: f64, notes: &mut Notes) -> usize {
    let is_untidy = graph.untidy_nodes(exits);
    let ends: Vec<usize> = (0..graph.nodes.len()).filter(|&node| is_untidy[node]).collect();
    let reach =
        |&node: &usize| exits.of(node).iter().map(|&dart| graph.edge(dart).chord().length() / 3.0).fold(gap, f64::min);
    let reaches: Vec<f64> = ends.iter().map(reach).collect();
    let index = BoundsIndex::new(ends.iter().map(|&node| Bounds::of([graph.nodes[node]])));
    let crowd_of = |leader: usize| {
        let distance = |end: usize| graph.nodes[ends[end]].distance(graph.nodes[ends[leader]]);
        let near = index.near(graph.nodes[ends[leader]], reaches[leader]).take(2 * PARALLEL_LINES);
        let crowd: Vec<usize> =
            near.filter(|&end| distance(end) <= reaches[leader].min(reaches[end])).map(|end| ends[end]).collect();
        let lines: usize = crowd.iter().map(|&node| exits.of(node).len()).sum();
        (crowd.len() > 1 && lines > 2).then_some((ends[leader], crowd))
    };
    let crowds: Vec<(usize, Vec<usize>)> = (0..ends.len()).into_par_iter().filter_map(crowd_of).collect();
    let mut is_joined = vec![false; graph.nodes.len()];
    for (leader, mut crowd) in crowds {
        crowd.retain(|&node| !is_joined[node]);
        if !is_joined[leader] && crowd.len() > 1 {
            notes.close_gap(
                crowd.iter().map(|&node| graph.nodes[node].distance(graph.nodes[leader])).fold(0.0, f64::max),
            );
            for node in crowd {
                graph.merge(node, leader);
                is_joined[node] = true;
            }
        }
    }
    graph.finish_merges();
    is_joined.into_iter().filter(|&joined| joined).count()
}

fn join_pairs(graph: &mut Graph, gap: f64, notes: &mut Notes) -> usize {
    let exits = graph.exits();
    let pairs = pair_free_ends(graph, &exits, exits.free_ends(), gap + 1e-9);
    for &[a, b] in &pairs {
        let [first, second] = [a, b].map(|node| graph.edge(exits.of(node)[0]));
        notes.close_gap(first.start.distance(second.start));
        graph.nodes[b] = meeting_point(&first, &second, gap);
        graph.merge(a, b);
    }
    graph.finish_merges();
    pairs.len()
}

/// Where two edges that start near each other should start: lines keep their direction, arcs their place.
fn meeting_point(a: &Edge, b: &Edge, gap: f64) -> Point {
    let corner = a.start + a.chord() * ((b.start - a.start).cross(b.chord()) / a.chord().cross(b.chord()));
    let is_near = |edge: &Edge| corner.distance(edge.start) <= (2.0 * gap).min(edge.chord().length() / 2.0);
    match (a.is_line(), b.is_line()) {
        (true, true) if is_near(a) && is_near(b) => corner,
        (true, false) => b.start,
        (false, true) => a.start,
        _ => a.start.lerp(b.start, 0.5),
    }
}

/// Splits links where a node lies on them, and moves free ends onto a node or link within `gap`.
fn land_on_lines(graph: &mut Graph, gap: f64, notes: &mut Notes) -> Result<usize, Error> {
    let exits = graph.exits();
    let is_untidy = graph.untidy_nodes(&exits);
    if !is_untidy.contains(&true) {
        return Ok(0);
    }
    let is_hole = plain_holes(graph, &is_untidy);
    let index = BoundsIndex::new((0..graph.links.len()).map(|link| graph.edge(2 * link).bounds()));
    let mut splits: Vec<(usize, f64, usize)> = Vec::new();
    let (mut merges, mut tried) = (0, 0);
    for node in (0..graph.nodes.len()).filter(|&node| is_untidy[node]) {
        let point = graph.nodes[node];
        let (reach, own) = match *exits.of(node) {
            [dart] => (gap, own_links(graph, &exits, dart, 3.0 * gap)),
            _ => (WELD_MM / 2.0, Vec::new()),
        };
        let near = index.near(point, reach).inspect(|_| tried += 1);
        let foreign =
            near.filter(|&link| !is_hole[link] && !graph.links[link].ends.contains(&node) && !own.contains(&link));
        let mut hits: Vec<(f64, usize)> =
            foreign.map(|link| (graph.edge(2 * link).distance_to(point), link)).filter(|hit| hit.0 <= reach).collect();
        LINE_PAIRS.check(tried)?;
        hits.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let Some(&(distance, nearest)) = hits.first() else { continue };
        let corner =
            graph.links[nearest].ends.into_iter().find(|&end| graph.nodes[end].distance(point) <= reach.max(WELD_MM));
        let moved = corner.map_or(distance, |corner| graph.nodes[corner].distance(point));
        if moved > WELD_MM {
            notes.close_gap(moved);
        }
        if let Some(corner) = corner {
            graph.merge(node, corner);
            merges += 1;
            continue;
        }
        let point = graph.edge(2 * nearest).nearest_to(point);
        graph.nodes[node] = point;
        let through = hits
            .iter()
            .map(|&(_, link)| (link, graph.edge(2 * link)))
            .filter(|(_, edge)| edge.distance_to(point) <= WELD_MM);
        splits.extend(through.take(PARALLEL_LINES).map(|(link, edge)| (link, edge.fraction_at(point), node)));
    }
    splits.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    splits.chunk_by(|a, b| a.0 == b.0).for_each(|stops| split(graph, stops));
    graph.finish_merges();
    Ok(merges + splits.len())
}

/// For each link, whether it is in a plain ring within the bounds of a larger figure. A bend line that
/// ends on such a hole must not become part of it.
fn plain_holes(graph: &Graph, is_untidy: &[bool]) -> Vec<bool> {
    let mut components = graph.components();
    let mut bounds = vec![Bounds::EMPTY; graph.nodes.len()];
    for (number, link) in graph.links.iter().enumerate() {
        let figure = components.find(link.ends[0]);
        bounds[figure] = bounds[figure].union(graph.edge(2 * number).bounds());
    }
    let largest =
        bounds.iter().copied().filter(|bounds| !bounds.is_empty()).max_by(|a, b| a.area().total_cmp(&b.area()));
    let inside = largest.unwrap_or(Bounds::EMPTY).grown(-WELD_MM);
    graph
        .links
        .iter()
        .map(|link| !is_untidy[link.ends[0]] && inside.encloses(bounds[components.find(link.ends[0])]))
        .collect()
}

/// The links within `length` of a free end along its own line, which it must not land on.
fn own_links(graph: &Graph, exits: &Exits, dart: Dart, mut length: f64) -> Vec<usize> {
    let is_within = |&dart: &Dart| {
        let within = length > 0.0;
        length -= graph.edge(dart).length();
        within
    };
    exits.chain(graph, dart).take_while(is_within).map(|dart| dart / 2).collect()
}

/// `stops` are (link, fraction, node) for one link, in order along it.
pub(super) fn split(graph: &mut Graph, stops: &[(usize, f64, usize)]) {
    let whole = graph.links[stops[0].0];
    let segment = |from: (f64, usize), to: (f64, usize)| Link {
        ends: [from.1, to.1],
        bulge: (whole.bulge.atan() * (to.0 - from.0)).tan(),
        ..whole
    };
    let mut from = (0.0, whole.ends[0]);
    for &(_, fraction, node) in stops {
        graph.links.push(segment(from, (fraction, node)));
        from = (fraction, node);
    }
    graph.links[stops[0].0] = segment(from, (1.0, whole.ends[1]));
}
