//! Finds the closed contours in a graph, by peeling it like an onion.
//!
//! Each round prunes the spurs, takes the outer boundary of each connected figure, and removes it. The next round
//! looks at what lay inside, so a hole that bend lines run into is still a hole.

use std::collections::BTreeMap;

use super::graph::{Dart, Exits, Graph};
use crate::geometry::{Contour, Point};
use crate::import::curves::Segment;

/// Boundaries nested deeper than this within one connected figure count as loose lines.
const MOST_ROUNDS: usize = 6;

/// Two darts from one node are one smooth line if the cosine between them is below this: within 0.8° of opposite.
const OPPOSITE_COSINE: f64 = -0.9999;

/// A fork with more exits is a star, in which some line is opposite another by chance.
const MOST_EXITS_OF_A_CROSSING: usize = 8;

/// The direction of an exit is taken this far out, which tells tangent edges apart.
const DIRECTION_SAMPLE_MM: f64 = 1.0;

/// A closed contour that does not pass any node twice.
pub(super) struct Cycle {
    pub segments: Vec<Segment>,
    /// Where lines across it begin, if it has any, so that its boundary was a choice.
    pub fork: Option<Point>,
}

#[derive(Default)]
pub(super) struct Faces {
    pub cycles: Vec<Cycle>,
    /// What belongs to no contour.
    pub loose: Vec<Segment>,
}

pub(super) fn trace(graph: Graph) -> Faces {
    let mut tracer = Tracer {
        is_on_boundary: vec![false; graph.nodes.len()],
        is_crossed: vec![false; graph.nodes.len()],
        faces: Faces::default(),
        graph,
    };
    for round in 0..MOST_ROUNDS {
        tracer.prune_spurs();
        if tracer.graph.links.is_empty() {
            break;
        }
        tracer.take_outer_boundaries(round == 0);
    }
    let Tracer { graph, mut faces, .. } = tracer;
    faces.loose.extend((0..graph.links.len()).map(|link| graph.segment(Dart::forwards(link))));
    faces
}

struct Tracer {
    /// What is left of it.
    graph: Graph,
    faces: Faces,
    /// By node: whether a boundary of an earlier round passes through it.
    is_on_boundary: Vec<bool>,
    /// By node: whether it is a fork that a line runs straight through.
    is_crossed: Vec<bool>,
}

impl Tracer {
    /// Moves every chain that ends freely to the loose segments.
    fn prune_spurs(&mut self) {
        let graph = &mut self.graph;
        let exits = graph.exits();
        let mut exits_left: Vec<usize> = (0..graph.nodes.len()).map(|node| exits.of(node).len()).collect();
        let mut is_spur = vec![false; graph.links.len()];
        let mut ends = exits.free_ends();
        while let Some(end) = ends.pop() {
            let Some(&dart) = exits.of(end).iter().find(|dart| !is_spur[dart.link()]) else { continue };
            is_spur[dart.link()] = true;
            self.faces.loose.push(graph.segment(dart));
            let next = graph.head(dart);
            exits_left[next] -= 1;
            if exits_left[next] == 1 {
                ends.push(next);
            }
        }
        graph.remove_links(&is_spur);
    }

    fn take_outer_boundaries(&mut self, is_first_round: bool) {
        let graph = &self.graph;
        let exits = exits_by_angle(graph);
        if is_first_round {
            self.is_crossed = (0..graph.nodes.len()).map(|node| is_crossed(graph, exits.of(node))).collect();
        }
        let cycles = simple_cycles(graph, outer_walks(graph, &exits));
        let mut is_taken = vec![false; graph.links.len()];
        let mut contours: Vec<&[Dart]> = Vec::new();
        for cycle in &cycles {
            // A link between two figures is walked there and back, and must be taken only once.
            let mut untaken = Vec::with_capacity(cycle.len());
            for &dart in cycle {
                if !is_taken[dart.link()] {
                    is_taken[dart.link()] = true;
                    untaken.push(dart);
                }
            }
            if untaken.len() == cycle.len() && (is_first_round || !self.is_cell(cycle)) {
                contours.push(cycle);
            } else {
                self.faces.loose.extend(untaken.into_iter().map(|dart| graph.segment(dart)));
            }
        }
        for contour in contours {
            let leads_inside = |node: &usize| exits.of(*node).iter().any(|dart| !is_taken[dart.link()]);
            // A single such line is a slit to a hole, and divides nothing.
            let second_fork = contour.iter().map(|&dart| graph.tail(dart)).filter(leads_inside).nth(1);
            let segments = contour.iter().map(|&dart| graph.segment(dart)).collect();
            self.faces.cycles.push(Cycle { segments, fork: second_fork.map(|node| graph.nodes[node]) });
        }
        for &dart in cycles.iter().flatten() {
            self.is_on_boundary[graph.tail(dart)] = true;
        }
        self.graph.remove_links(&is_taken);
    }

    /// Whether an inner cycle is only the area between some bend lines, and no hole: it touches the boundary twice,
    /// or its sides run on past three of its corners.
    fn is_cell(&self, cycle: &[Dart]) -> bool {
        let graph = &self.graph;
        let on_boundary = cycle.iter().filter(|&&dart| self.is_on_boundary[graph.tail(dart)]).count();
        let is_overrun_corner = |&(&arriving, &leaving): &(&Dart, &Dart)| {
            self.is_crossed[graph.head(arriving)] && !are_opposite(graph, arriving.reversed(), leaving)
        };
        let overrun_corners = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter(is_overrun_corner).count();
        on_boundary >= 2 || overrun_corners >= 3
    }
}

/// Whether two darts that leave one node continue each other.
fn are_opposite(graph: &Graph, one: Dart, other: Dart) -> bool {
    let direction = |dart: Dart| graph.edge(dart).tangents()[0].unit();
    direction(one).dot(direction(other)) < OPPOSITE_COSINE
}

/// Whether these are the exits of a fork that a line runs straight through.
fn is_crossed(graph: &Graph, exits: &[Dart]) -> bool {
    let has_opposite = |&one: &Dart| exits.iter().any(|&other| are_opposite(graph, one, other));
    (3..=MOST_EXITS_OF_A_CROSSING).contains(&exits.len()) && exits.iter().any(has_opposite)
}

/// With the exits of each fork in counter-clockwise order.
fn exits_by_angle(graph: &Graph) -> Exits {
    let mut exits = graph.exits();
    for node in 0..graph.nodes.len() {
        let darts = exits.of_mut(node);
        if darts.len() <= 2 {
            continue;
        }
        let half_lengths = darts.iter().map(|&dart| graph.edge(dart).length() / 2.0);
        let way_out = half_lengths.fold(DIRECTION_SAMPLE_MM, f64::min);
        let angle = |dart: Dart| {
            let edge = graph.edge(dart);
            (edge.point_at(way_out / edge.length()) - edge.start).angle()
        };
        darts.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    }
    exits
}

/// A way around one face of the graph.
struct Walk {
    darts: Vec<Dart>,
    signed_area: f64,
}

/// Walks round every face, keeping it on the left. The most clockwise walk of a figure is its outside.
fn outer_walks(graph: &Graph, exits: &Exits) -> Vec<Vec<Dart>> {
    // A walk that arrives at a node leaves it by the next exit clockwise from the way back.
    let mut successors = vec![Dart::default(); graph.darts().len()];
    for darts in (0..graph.nodes.len()).map(|node| exits.of(node)) {
        for (&clockwise, &way_back) in darts.iter().zip(darts.iter().cycle().skip(1)) {
            successors[way_back.reversed().index()] = clockwise;
        }
    }
    let mut figures = graph.figures();
    let mut is_walked = vec![false; successors.len()];
    let mut outermost_by_figure: BTreeMap<usize, Walk> = BTreeMap::new();
    for first in graph.darts() {
        let mut darts = Vec::new();
        let mut dart = first;
        while !is_walked[dart.index()] {
            is_walked[dart.index()] = true;
            darts.push(dart);
            dart = successors[dart.index()];
        }
        if darts.is_empty() {
            continue;
        }
        let signed_area = Contour::new(darts.iter().map(|&dart| graph.edge(dart)).collect()).signed_area();
        let figure = figures.find(graph.tail(first));
        if outermost_by_figure.get(&figure).is_none_or(|outermost| signed_area < outermost.signed_area) {
            outermost_by_figure.insert(figure, Walk { darts, signed_area });
        }
    }
    outermost_by_figure.into_values().map(|walk| walk.darts).collect()
}

/// Cuts walks wherever they return to a node.
fn simple_cycles(graph: &Graph, walks: Vec<Vec<Dart>>) -> Vec<Vec<Dart>> {
    let mut cycles = Vec::new();
    let mut path = Vec::new();
    let mut position_in_path: Vec<Option<usize>> = vec![None; graph.nodes.len()];
    for dart in walks.into_iter().flatten() {
        position_in_path[graph.tail(dart)] = Some(path.len());
        path.push(dart);
        if let Some(first_visit) = position_in_path[graph.head(dart)] {
            let cycle = path.split_off(first_visit);
            for &dart in &cycle {
                position_in_path[graph.tail(dart)] = None;
            }
            cycles.push(cycle);
        }
    }
    cycles
}
