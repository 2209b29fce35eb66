//! Finds the figures that loose lines enclose when they run a little past each other at the corners.

use super::graph::{Dart, Graph};
use super::ring::Ring;
use super::{faces, mend};
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::import::curves::{Role, Segment, WELD_MM};

/// Lines may run this far past a corner, or this share of the extent of all loose lines.
const OVERRUN_MM: f64 = 10.0;
const OVERRUN_SHARE: f64 = 0.05;

/// How many links back from a free end, and how many other ends near each, are looked at.
const MOST_LINKS: usize = 8;
const MOST_NEIGHBOURS: usize = 32;

/// A link near a free end, leading away from it.
struct Tail {
    end: usize,
    dart: Dart,
    /// From the end to the start of the link.
    before: f64,
}

/// Each figure that has a trimmed corner, and the furthest that a line of it runs over.
pub(in crate::import) fn trimmed(loose: &[Segment]) -> Vec<(Ring, f64)> {
    let mut graph = Graph::of(loose.iter().copied());
    let reach = OVERRUN_MM.max(OVERRUN_SHARE * Bounds::of(graph.nodes.iter().copied()).longer_side());
    let tails = tails(&graph, reach);
    let index = BoundsIndex::new(tails.iter().map(|tail| graph.edge(tail.dart).bounds()));
    let overrun = |tail: &Tail, point: Point| {
        tail.before + graph.edge(tail.dart).fraction_at(point) * graph.edge(tail.dart).length()
    };

    let mut crossings: Vec<(f64, Point, [&Tail; 2])> = Vec::new();
    for tail in &tails {
        let edge = graph.edge(tail.dart);
        let near = index.near(edge.start, reach).take(MOST_NEIGHBOURS).map(|other| &tails[other]);
        for other in near.filter(|other| other.end > tail.end && other.dart / 2 != tail.dart / 2) {
            for point in edge.crossings(&graph.edge(other.dart)).into_iter().flatten() {
                crossings.push((overrun(tail, point).max(overrun(other, point)), point, [tail, other]));
            }
        }
    }
    crossings.retain(|crossing| crossing.0 <= reach);
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    if crossings.is_empty() {
        return Vec::new();
    }

    let mut is_trimmed = vec![false; graph.nodes.len()];
    let mut corners: Vec<(Point, f64)> = Vec::new();
    let mut stops: Vec<(usize, f64, usize)> = Vec::new();
    for (overrun, point, pair) in crossings {
        if pair.iter().all(|tail| !is_trimmed[tail.end]) {
            let node = graph.node_at(point);
            for tail in pair {
                is_trimmed[tail.end] = true;
                stops.push((tail.dart / 2, graph.edge(tail.dart & !1).fraction_at(point), node));
            }
            corners.push((point, overrun));
        }
    }
    stops.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for stops in stops.chunk_by(|a, b| a.0 == b.0) {
        mend::split(&mut graph, stops);
    }
    graph.finish_merges();

    let index = BoundsIndex::new(corners.iter().map(|corner| Bounds::of([corner.0])));
    let faces = faces::trace(graph);
    let mut rings = Vec::new();
    for (cycle, &fork) in faces.cycles.iter().zip(&faces.forks) {
        let own = cycle.iter().flat_map(|segment| index.near(segment.edge.start, WELD_MM));
        if let Some(overrun) = own.map(|corner| corners[corner].1).max_by(f64::total_cmp) {
            rings.push((Ring { is_joined: true, fork, ..Ring::new(cycle, Role::Line) }, overrun));
        }
    }
    rings
}

fn tails(graph: &Graph, reach: f64) -> Vec<Tail> {
    let (exits, mut tails) = (graph.exits(), Vec::new());
    for end in exits.free_ends() {
        let mut before = 0.0;
        for dart in exits.chain(graph, exits.of(end)[0]).take(MOST_LINKS) {
            if before > reach {
                break;
            }
            tails.push(Tail { end, dart, before });
            before += graph.edge(dart).length();
        }
    }
    tails
}
