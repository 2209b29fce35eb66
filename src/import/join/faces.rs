//! Finds the closed contours in a graph. Of each connected figure it takes the outer boundary, then
//! looks again at what lay inside: a hole that bend lines run into is still a hole.

use std::collections::BTreeMap;

use super::graph::{Dart, Exits, Graph};
use crate::geometry::{Contour, Point};
use crate::import::curves::Segment;

/// Boundaries nested deeper than this within one connected figure count as loose lines.
const LAYERS: usize = 6;

#[derive(Default)]
pub(in crate::import) struct Faces {
    pub cycles: Vec<Vec<Segment>>,
    /// By cycle: where lines across it begin, if it has any, so that its boundary was a choice.
    pub forks: Vec<Option<Point>>,
    /// What belongs to no contour.
    pub loose: Vec<Segment>,
}

pub(in crate::import) fn trace(mut graph: Graph) -> Faces {
    let mut faces = Faces::default();
    let mut is_on_boundary = vec![false; graph.nodes.len()];
    let mut continued = vec![false; graph.nodes.len()];
    for layer in 0..LAYERS {
        prune_spurs(&mut graph, &mut faces.loose);
        if graph.links.is_empty() {
            break;
        }
        let exits = exits_by_angle(&graph);
        if layer == 0 {
            (0..graph.nodes.len()).for_each(|node| continued[node] = is_passed_straight(&graph, exits.of(node)));
        }
        let mut is_taken = vec![false; graph.links.len()];
        let cycles = simple_cycles(&graph, outer_walks(&graph, &exits));
        let mut kept: Vec<&Vec<Dart>> = Vec::new();
        for cycle in &cycles {
            let count = |flags: &[bool]| cycle.iter().filter(|&&dart| flags[graph.tail(dart)]).count();
            let is_bridge = matches!(cycle[..], [there, back] if there == back ^ 1);
            // A cell between bend lines leans on the boundary, or its sides run on past its corners.
            let corners = cycle
                .iter()
                .zip(cycle.iter().cycle().skip(1))
                .filter(|&(&a, &b)| continued[graph.head(a)] && !is_smooth(&graph, a ^ 1, b));
            let is_cell = layer > 0 && (count(&is_on_boundary) > 1 || corners.count() > 2);
            let fresh = cycle.iter().filter(|&&dart| !std::mem::replace(&mut is_taken[dart / 2], true));
            let segments: Vec<Segment> = fresh.map(|&dart| graph.segment(dart)).collect();
            if is_bridge || is_cell || segments.len() < cycle.len() {
                faces.loose.extend(segments);
            } else {
                faces.cycles.push(segments);
                kept.push(cycle);
            }
        }
        cycles.iter().flatten().for_each(|&dart| is_on_boundary[graph.tail(dart)] = true);
        for cycle in kept {
            let leads_inside = |node: &usize| exits.of(*node).iter().any(|&dart| !is_taken[dart / 2]);
            // A single such line is a slit to a hole, and divides nothing.
            let fork = cycle.iter().map(|&dart| graph.tail(dart)).filter(leads_inside).nth(1);
            faces.forks.push(fork.map(|node| graph.nodes[node]));
        }
        graph.remove_links(&is_taken);
    }
    faces.loose.extend((0..graph.links.len()).map(|link| graph.segment(2 * link)));
    faces
}

fn is_smooth(graph: &Graph, a: Dart, b: Dart) -> bool {
    graph.edge(a).tangents()[0].unit().dot(graph.edge(b).tangents()[0].unit()) < -0.9999
}

/// Whether a line runs straight through a fork.
fn is_passed_straight(graph: &Graph, darts: &[Dart]) -> bool {
    (3..=8).contains(&darts.len()) && darts.iter().any(|&a| darts.iter().any(|&b| is_smooth(graph, a, b)))
}

fn prune_spurs(graph: &mut Graph, loose: &mut Vec<Segment>) {
    let exits = graph.exits();
    let mut degrees: Vec<usize> = (0..graph.nodes.len()).map(|node| exits.of(node).len()).collect();
    let mut is_spur = vec![false; graph.links.len()];
    let mut ends = exits.free_ends();
    while let Some(node) = ends.pop() {
        let Some(&dart) = exits.of(node).iter().find(|&&dart| !is_spur[dart / 2]) else { continue };
        is_spur[dart / 2] = true;
        loose.push(graph.segment(dart));
        degrees[graph.head(dart)] -= 1;
        ends.extend(Some(graph.head(dart)).filter(|&next| degrees[next] == 1));
    }
    graph.remove_links(&is_spur);
}

/// Counter-clockwise at each fork. The direction is taken a little way out, which tells tangent edges apart.
fn exits_by_angle(graph: &Graph) -> Exits {
    let mut exits = graph.exits();
    for node in 0..graph.nodes.len() {
        let darts = exits.of_mut(node);
        if darts.len() > 2 {
            let way = darts.iter().map(|&dart| graph.edge(dart).length() / 2.0).fold(1.0, f64::min);
            let angle =
                |dart: Dart| (graph.edge(dart).point_at(way / graph.edge(dart).length()) - graph.nodes[node]).angle();
            darts.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
        }
    }
    exits
}

/// Walks round every face, keeping it on the left. The most clockwise walk of a figure is its outside.
fn outer_walks(graph: &Graph, exits: &Exits) -> Vec<Vec<Dart>> {
    let mut next = vec![0; 2 * graph.links.len()];
    for darts in (0..graph.nodes.len()).map(|node| exits.of(node)) {
        darts.iter().zip(darts.iter().cycle().skip(1)).for_each(|(&clockwise, &dart)| next[dart ^ 1] = clockwise);
    }
    let mut components = graph.components();
    let mut is_walked = vec![false; next.len()];
    let mut outer: BTreeMap<usize, (f64, Vec<Dart>)> = BTreeMap::new();
    for first in 0..next.len() {
        let onwards = std::iter::successors(Some(first), |&dart| Some(next[dart]));
        let walk: Vec<Dart> = onwards.take_while(|&dart| !std::mem::replace(&mut is_walked[dart], true)).collect();
        if !walk.is_empty() {
            let area = Contour::new(walk.iter().map(|&dart| graph.edge(dart)).collect()).signed_area();
            let best = outer.entry(components.find(graph.tail(first))).or_insert((f64::INFINITY, Vec::new()));
            if area < best.0 {
                *best = (area, walk);
            }
        }
    }
    outer.into_values().map(|(_, walk)| walk).collect()
}

/// Cuts walks wherever they return to a node.
fn simple_cycles(graph: &Graph, walks: Vec<Vec<Dart>>) -> Vec<Vec<Dart>> {
    let mut cycles = Vec::new();
    let mut depth_of: Vec<Option<usize>> = vec![None; graph.nodes.len()];
    let mut stack = Vec::new();
    for dart in walks.into_iter().flatten() {
        depth_of[graph.tail(dart)] = Some(stack.len());
        stack.push(dart);
        if let Some(depth) = depth_of[graph.head(dart)] {
            let cycle = stack.split_off(depth);
            cycle.iter().for_each(|&dart| depth_of[graph.tail(dart)] = None);
            cycles.push(cycle);
        }
    }
    cycles
}
