//! Finds the closed contours in a graph, by peeling it like an onion.
//!
//! A drawing may have lines across its part, such as the bend lines of a sheet-metal export. They run into the
//! outline and into holes, so that all of it is one figure: one connected set of links.
//!
//! ```text
//! +-------------+
//! |    +---+    |                       +---+                    +---+
//! +----+   +----+    round 1 ->    -----+   +-----  round 2 ->   |   |
//! |    +---+    |                       +---+                    +---+
//! +-------------+
//! ```
//!
//! Each round first prunes the spurs, which are the chains that end freely. It then walks around the outside of each
//! figure, takes that way as a contour, and removes it. Above, that turns the bend lines into spurs, so the next round
//! finds the hole.
//!
//! `graph` explains nodes, links and darts. `tests/suite/import_joining.rs` has the drawings that must keep working.

use std::collections::BTreeMap;

use super::division::InnerFigures;
use super::graph::{Dart, Exits, Graph};
use crate::geometry::{Contour, Point};
use crate::import::curves::Segment;

/// Each round goes over the whole graph, so a dense grid of lines must not get a round for each of its layers. An
/// outline, a hole and a part in that hole need three. Whatever is left after the last counts as loose.
const MOST_ROUNDS: usize = 6;

/// Two darts from one node are one smooth line if the cosine between them is below this: within 0.8° of opposite.
const OPPOSITE_COSINE: f64 = -0.9999;

/// Exits are compared in pairs, so a node with more than this many is not searched for a line through it. Eight is
/// enough for four lines that cross.
const MOST_EXITS_COMPARED: usize = 8;

/// Exits are ordered by where they are after at most this distance. At the node itself, tangent arcs look alike.
const DIRECTION_SAMPLE_MM: f64 = 1.0;

/// A closed contour that does not pass any node twice. It runs clockwise.
pub(super) struct TracedContour {
    pub segments: Vec<Segment>,
    /// A place where a line across its inside begins. Such a contour may also be two parts that share an edge, so the
    /// import raises a doubt there.
    pub divided_at: Option<Point>,
}

#[derive(Default)]
pub(super) struct Traced {
    pub contours: Vec<TracedContour>,
    /// What belongs to no contour.
    pub loose: Vec<Segment>,
}

pub(super) fn trace(graph: Graph) -> Traced {
    let mut tracer = Tracer {
        was_peeled: vec![false; graph.nodes.len()],
        through_lines: BTreeMap::new(),
        traced: Traced::default(),
        graph,
    };
    for round in 0..MOST_ROUNDS {
        tracer.prune_spurs();
        if tracer.graph.links.is_empty() {
            break;
        }
        tracer.peel(round == 0);
    }
    let Tracer { graph, mut traced, .. } = tracer;
    traced.loose.extend((0..graph.links.len()).map(|link| graph.segment(Dart::forwards(link))));
    traced
}

struct Tracer {
    /// The links that no round has taken yet.
    graph: Graph,
    traced: Traced,
    /// By node: whether an earlier round walked through it, whatever became of that walk.
    was_peeled: Vec<bool>,
    /// For each fork: the directions of those exits that run straight on through it, as in a T or an X. They are noted
    /// in the first round, because peeling takes such lines apart.
    through_lines: BTreeMap<usize, Vec<Point>>,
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
            self.traced.loose.push(graph.segment(dart));
            let next = graph.head(dart);
            exits_left[next] -= 1;
            if exits_left[next] == 1 {
                ends.push(next);
            }
        }
        graph.remove_links(&is_spur);
    }

    /// Removes the outside of each figure from the graph, as contours or as loose segments.
    fn peel(&mut self, is_first_round: bool) {
        let graph = &self.graph;
        let exits = exits_by_angle(graph);
        if is_first_round {
            self.through_lines = through_lines(graph, &exits);
        }
        let cycles = simple_cycles(graph, outer_walks(graph, &exits));
        let loops_by_node = loops_by_node(graph, &cycles);
        let mut is_peeled = vec![false; graph.links.len()];
        let mut accepted: Vec<&[Dart]> = Vec::new();
        for cycle in &cycles {
            for dart in cycle {
                is_peeled[dart.link()] = true;
            }
            if is_there_and_back(cycle) {
                self.traced.loose.push(graph.segment(cycle[0]));
            } else if !is_first_round && self.is_area_between_bend_lines(cycle, &loops_by_node) {
                self.traced.loose.extend(cycle.iter().map(|&dart| graph.segment(dart)));
            } else {
                accepted.push(cycle);
            }
        }
        let inner_figures = InnerFigures::of(graph, &is_peeled);
        for cycle in accepted {
            let segments: Vec<Segment> = cycle.iter().map(|&dart| graph.segment(dart)).collect();
            let divided_at = inner_figures.dividing(cycle, graph);
            self.traced.contours.push(TracedContour { segments, divided_at });
        }
        for &dart in cycles.iter().flatten() {
            self.was_peeled[graph.tail(dart)] = true;
        }
        self.graph.remove_links(&is_peeled);
    }

    /// Whether a cycle inside a part is only an area that bend lines happen to enclose, and no hole.
    ///
    /// ```text
    /// +---+---+       +--+---+--+       +----+----+
    /// |  / \  |       |  |   |  |       |    |    |
    /// | /   \ |       +--+---+--+       |  +-+-+  |
    /// |/     \|       |  |   |  |       |  |   |  |
    /// +-------+       +--+---+--+       |  +-+-+  |
    /// |       |       |  |   |  |       |    |    |
    /// +-------+       +--+---+--+       +----+----+
    ///  no hole          no hole           a hole
    /// ```
    ///
    /// On the left, the triangle touches the outline in more than one node, which a hole cannot. In the middle, the
    /// square's corners are where lines meet: its sides run on past them. A corner on another contour counts as such
    /// too, because lines end there. A real hole may be in line with a bend at one or two corners, so it takes three.
    ///
    /// A hole with bend lines in line with all its sides cannot be told from this, and is lost; the outline then has
    /// the doubt that goes with `divided_at`.
    fn is_area_between_bend_lines(&self, cycle: &[Dart], loops_by_node: &[usize]) -> bool {
        let graph = &self.graph;
        let nodes_on_outer_layers = cycle.iter().filter(|&&dart| self.was_peeled[graph.tail(dart)]).count();
        let is_meeting_of_lines = |&(&arriving, &leaving): &(&Dart, &Dart)| {
            let is_corner = !are_opposite(graph, arriving.reversed(), leaving);
            let has_side_running_on = self.runs_on_behind(arriving.reversed()) || self.runs_on_behind(leaving);
            let node = graph.tail(leaving);
            let is_on_another_contour = self.was_peeled[node] || loops_by_node[node] > 1;
            is_corner && (has_side_running_on || is_on_another_contour)
        };
        let meetings = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter(is_meeting_of_lines).count();
        nodes_on_outer_layers >= 2 || meetings >= 3
    }

    /// Whether the line of this dart went on straight through the node that it leaves.
    fn runs_on_behind(&self, dart: Dart) -> bool {
        let Some(directions) = self.through_lines.get(&self.graph.tail(dart)) else { return false };
        directions.iter().any(|through| through.dot(direction(&self.graph, dart)) < OPPOSITE_COSINE)
    }
}

/// A link that connects two loops is walked there and back, which encloses nothing.
fn is_there_and_back(cycle: &[Dart]) -> bool {
    matches!(cycle, [there, back] if there.link() == back.link())
}

/// How many of the cycles that enclose something pass through each node.
fn loops_by_node(graph: &Graph, cycles: &[Vec<Dart>]) -> Vec<usize> {
    let mut counts = vec![0; graph.nodes.len()];
    for &dart in cycles.iter().filter(|cycle| !is_there_and_back(cycle)).flatten() {
        counts[graph.tail(dart)] += 1;
    }
    counts
}

/// The unit vector along which the dart leaves its node.
fn direction(graph: &Graph, dart: Dart) -> Point {
    graph.edge(dart).tangents()[0].unit()
}

/// Whether two darts that leave one node continue each other.
fn are_opposite(graph: &Graph, one: Dart, other: Dart) -> bool {
    direction(graph, one).dot(direction(graph, other)) < OPPOSITE_COSINE
}

fn through_lines(graph: &Graph, exits: &Exits) -> BTreeMap<usize, Vec<Point>> {
    let mut through_lines = BTreeMap::new();
    for fork in (0..graph.nodes.len()).filter(|&node| (3..=MOST_EXITS_COMPARED).contains(&exits.of(node).len())) {
        let darts = exits.of(fork);
        let has_opposite = |&one: &Dart| darts.iter().any(|&other| are_opposite(graph, one, other));
        let directions = darts.iter().copied().filter(has_opposite).map(|dart| direction(graph, dart));
        through_lines.insert(fork, directions.collect());
    }
    through_lines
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

/// A way around one face of the graph, which is an area that links enclose.
struct Walk {
    darts: Vec<Dart>,
    signed_area: f64,
}

/// The walk around the outside of each figure. Every face is walked with its area on the left, so inner faces run
/// counter-clockwise. The outside runs clockwise, and is the walk with the most negative area.
fn outer_walks(graph: &Graph, exits: &Exits) -> Vec<Vec<Dart>> {
    // A walk that arrives at a node leaves it by the next exit clockwise from the way back.
    let mut successors = vec![Dart::default(); graph.darts().len()];
    for darts in (0..graph.nodes.len()).map(|node| exits.of(node)) {
        for (&clockwise, &way_back) in darts.iter().zip(darts.iter().cycle().skip(1)) {
            successors[way_back.reversed().index()] = clockwise;
        }
    }
    // A union-find of the nodes, which names each figure by one of them.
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
