//! Finds the figures that loose lines enclose when they run a little past each other at the corners.
//!
//! The last few links before each free end are crossed with those of other ends. Each end is trimmed at the crossing
//! that needs the least cut off, and the graph is traced again.

use super::faces::{self, TracedContour};
use super::graph::{Dart, Graph, Split};
use super::ring::Ring;
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::import::curves::{Role, Segment, WELD_MM};

/// Lines may run this far past a corner, or this share of the extent of all loose lines.
const OVERRUN_MM: f64 = 10.0;
const OVERRUN_SHARE: f64 = 0.05;

/// How many links back from a free end, and how many other ends near each, are looked at.
const MOST_LINKS: usize = 8;
const MOST_NEIGHBOURS: usize = 32;

/// A figure that has a trimmed corner.
pub(in crate::import) struct Trimmed {
    pub ring: Ring,
    /// The furthest that one of its lines runs past a corner.
    pub overrun: f64,
}

/// A link near a free end, leading away from it.
struct EndLink {
    end: usize,
    dart: Dart,
    /// The length of the line from the end to the start of the link.
    from_end: f64,
}

impl EndLink {
    /// How much of the line lies between its free end and `point`, which is on this link.
    fn overrun_at(&self, point: Point, graph: &Graph) -> f64 {
        let edge = graph.edge(self.dart);
        self.from_end + edge.fraction_at(point) * edge.length()
    }
}

/// Where two lines cross near their free ends.
struct Crossing<'a> {
    at: Point,
    /// That of the line which runs further.
    overrun: f64,
    links: [&'a EndLink; 2],
}

pub(in crate::import) fn trimmed(loose: &[Segment]) -> Vec<Trimmed> {
    let mut graph = Graph::of(loose.iter().copied());
    let reach = OVERRUN_MM.max(OVERRUN_SHARE * Bounds::of(graph.nodes.iter().copied()).longer_side());
    let end_links = end_links(&graph, reach);
    let crossings = crossings(&graph, &end_links, reach);
    if crossings.is_empty() {
        return Vec::new();
    }
    let corners = make_corners(&mut graph, crossings);

    let index = BoundsIndex::new(corners.iter().map(|corner| Bounds::of([corner.at])));
    let mut figures = Vec::new();
    for TracedContour { segments, divided_at } in faces::trace(graph).contours {
        let own_corners = segments.iter().flat_map(|segment| index.near(segment.edge.start, WELD_MM));
        if let Some(overrun) = own_corners.map(|corner| corners[corner].overrun).max_by(f64::total_cmp) {
            let ring = Ring { is_joined: true, divided_at, ..Ring::new(&segments, Role::Line) };
            figures.push(Trimmed { ring, overrun });
        }
    }
    figures
}

fn end_links(graph: &Graph, reach: f64) -> Vec<EndLink> {
    let exits = graph.exits();
    let mut links = Vec::new();
    for end in exits.free_ends() {
        let mut from_end = 0.0;
        for dart in exits.chain(graph, exits.of(end)[0]).take(MOST_LINKS) {
            if from_end > reach {
                break;
            }
            links.push(EndLink { end, dart, from_end });
            from_end += graph.edge(dart).length();
        }
    }
    links
}

/// The shortest overrun first.
fn crossings<'a>(graph: &Graph, end_links: &'a [EndLink], reach: f64) -> Vec<Crossing<'a>> {
    let index = BoundsIndex::new(end_links.iter().map(|link| graph.edge(link.dart).bounds()));
    let mut crossings = Vec::new();
    for link in end_links {
        let edge = graph.edge(link.dart);
        let near = index.near(edge.start, reach).take(MOST_NEIGHBOURS).map(|other| &end_links[other]);
        for other in near.filter(|other| other.end > link.end && other.dart.link() != link.dart.link()) {
            for at in edge.crossings(&graph.edge(other.dart)).into_iter().flatten() {
                let overrun = link.overrun_at(at, graph).max(other.overrun_at(at, graph));
                if overrun <= reach {
                    crossings.push(Crossing { at, overrun, links: [link, other] });
                }
            }
        }
    }
    crossings.sort_by(|a, b| a.overrun.total_cmp(&b.overrun));
    crossings
}

/// Makes a node of the first crossing of each end, which leaves the overruns as spurs. Returns those crossings.
fn make_corners<'a>(graph: &mut Graph, crossings: Vec<Crossing<'a>>) -> Vec<Crossing<'a>> {
    let mut is_trimmed = vec![false; graph.nodes.len()];
    let mut corners = Vec::new();
    let mut splits = Vec::new();
    for crossing in crossings {
        if crossing.links.iter().any(|link| is_trimmed[link.end]) {
            continue;
        }
        let node = graph.node_at(crossing.at);
        for end_link in crossing.links {
            is_trimmed[end_link.end] = true;
            let link = end_link.dart.link();
            splits.push(Split { link, fraction: graph.link_edge(link).fraction_at(crossing.at), node });
        }
        corners.push(crossing);
    }
    graph.split_links(splits);
    graph.finish_merges();
    corners
}
