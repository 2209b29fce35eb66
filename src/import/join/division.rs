//! Whether the lines inside a contour divide it into several areas.

use std::collections::BTreeMap;

use super::graph::{Dart, Graph};
use super::ring::LARGEST_NOISE_MM;
use crate::geometry::{Contour, EdgeTree, Point};
use crate::import::disjoint_sets::DisjointSets;

/// What is left of a graph once its outer contours are peeled off.
#[derive(Default)]
pub(super) struct InnerFigures {
    /// Of each node that still has a link.
    figure_by_node: BTreeMap<usize, usize>,
    links_by_figure: BTreeMap<usize, Vec<usize>>,
}

impl InnerFigures {
    pub fn of(graph: &Graph, is_peeled: &[bool]) -> Self {
        let inner_links: Vec<usize> = (0..graph.links.len()).filter(|&link| !is_peeled[link]).collect();
        let mut inner = Self::default();
        if inner_links.is_empty() {
            return inner;
        }
        let mut connected = DisjointSets::new(graph.nodes.len());
        for &link in &inner_links {
            let [start, end] = graph.links[link].ends;
            connected.join(start, end);
        }
        for link in inner_links {
            let ends = graph.links[link].ends;
            let figure = connected.find(ends[0]);
            inner.figure_by_node.extend(ends.map(|node| (node, figure)));
            inner.links_by_figure.entry(figure).or_default().push(link);
        }
        inner
    }

    /// A place where a figure that divides the contour meets it.
    ///
    /// A figure that meets it only once is a loop in a corner, or a hole at the end of a slit. One that stays beside
    /// it is the remnant of a second copy.
    pub fn dividing(&self, cycle: &[Dart], graph: &Graph) -> Option<Point> {
        let mut contour: Option<EdgeTree> = None;
        let mut meetings_by_figure: BTreeMap<usize, usize> = BTreeMap::new();
        for node in cycle.iter().map(|&dart| graph.tail(dart)) {
            let Some(&figure) = self.figure_by_node.get(&node) else { continue };
            let meetings = meetings_by_figure.entry(figure).or_default();
            *meetings += 1;
            if *meetings != 2 {
                continue;
            }
            let edges = cycle.iter().map(|&dart| graph.edge(dart));
            let contour = contour.get_or_insert_with(|| EdgeTree::new(Contour::new(edges.collect())));
            let stays_beside = |&link: &usize| contour.follows(&graph.link_edge(link), LARGEST_NOISE_MM);
            if !self.links_by_figure[&figure].iter().all(stays_beside) {
                return Some(graph.nodes[node]);
            }
        }
        None
    }
}
