//! Connects nodes to the lines that they lie on. A bend line that ends on an edge makes a fork there, and two lines
//! that overlap come to share the stretch between their ends.

use super::duplicates::MOST_COPIES;
use super::graph::{Dart, Exits, Graph, Split};
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex};
use crate::import::curves::WELD_MM;
use crate::import::limits::LINE_PAIRS;
use crate::import::notes::Notes;

/// A free end is always near its own line. It does not land on that within this many gaps of itself.
const OWN_LINE_IN_GAPS: f64 = 3.0;

/// A node that is no free end is not moved, so it lands only on a line that it lies on already.
const ON_LINE_MM: f64 = WELD_MM / 2.0;

/// A link that a node could land on.
struct Target {
    link: usize,
    distance: f64,
}

/// Splits links where a node lies on them, and moves free ends onto a node or link within `gap`. Returns the number
/// of changes.
pub(super) fn land_on_lines(graph: &mut Graph, gap: f64, notes: &mut Notes) -> Result<usize, Error> {
    let exits = graph.exits();
    let is_untidy = graph.untidy_nodes(&exits);
    if !is_untidy.contains(&true) {
        return Ok(0);
    }
    let mut finder = TargetFinder {
        is_hole: plain_holes(graph, &is_untidy),
        index: BoundsIndex::new((0..graph.links.len()).map(|link| graph.link_edge(link).bounds())),
        pairs_tried: 0,
    };
    let mut splits: Vec<Split> = Vec::new();
    let mut merges = 0;
    for node in (0..graph.nodes.len()).filter(|&node| is_untidy[node]) {
        let point = graph.nodes[node];
        let mut reach = ON_LINE_MM;
        let mut own_links = Vec::new();
        if let [only_exit] = *exits.of(node) {
            reach = gap;
            own_links = links_within(graph, &exits, only_exit, OWN_LINE_IN_GAPS * gap);
        }
        let targets = finder.nearest_first(graph, node, reach, &own_links)?;
        let Some(nearest) = targets.first() else { continue };

        // Landing on the link's end, where that is in reach, avoids a tiny link beside it.
        let is_in_reach = |end: &usize| graph.nodes[*end].distance(point) <= reach.max(WELD_MM);
        let corner = graph.links[nearest.link].ends.into_iter().find(is_in_reach);
        let moved = corner.map_or(nearest.distance, |corner| graph.nodes[corner].distance(point));
        if moved > WELD_MM {
            notes.close_gap(moved);
        }
        if let Some(corner) = corner {
            graph.merge(node, corner);
            merges += 1;
        } else {
            graph.nodes[node] = graph.link_edge(nearest.link).nearest_to(point);
            splits.extend(splits_at(graph, node, &targets).take(MOST_COPIES));
        }
    }
    let changes = merges + splits.len();
    graph.split_links(splits);
    graph.finish_merges();
    Ok(changes)
}

/// Finds the links near a node, within the limit on pairs of lines.
struct TargetFinder {
    /// By link.
    is_hole: Vec<bool>,
    index: BoundsIndex,
    pairs_tried: usize,
}

impl TargetFinder {
    fn nearest_first(
        &mut self,
        graph: &Graph,
        node: usize,
        reach: f64,
        own_links: &[usize],
    ) -> Result<Vec<Target>, Error> {
        let point = graph.nodes[node];
        let mut targets = Vec::new();
        for link in self.index.near(point, reach) {
            self.pairs_tried += 1;
            if self.is_hole[link] || graph.links[link].ends.contains(&node) || own_links.contains(&link) {
                continue;
            }
            let distance = graph.link_edge(link).distance_to(point);
            if distance <= reach {
                targets.push(Target { link, distance });
            }
        }
        LINE_PAIRS.check(self.pairs_tried)?;
        targets.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.link.cmp(&b.link)));
        Ok(targets)
    }
}

/// A split for each of the targets that passes through the node.
fn splits_at<'a>(graph: &'a Graph, node: usize, targets: &'a [Target]) -> impl Iterator<Item = Split> + 'a {
    let point = graph.nodes[node];
    targets.iter().filter_map(move |&Target { link, .. }| {
        let edge = graph.link_edge(link);
        (edge.distance_to(point) <= WELD_MM).then(|| Split { link, fraction: edge.fraction_at(point), node })
    })
}

/// For each link, whether it is in a plain ring within the bounds of the largest figure. A bend line that
/// ends on such a hole must not become part of it.
fn plain_holes(graph: &Graph, is_untidy: &[bool]) -> Vec<bool> {
    let mut figures = graph.figures();
    let figure_of_link: Vec<usize> = graph.links.iter().map(|link| figures.find(link.ends[0])).collect();
    let mut figure_bounds = vec![Bounds::EMPTY; graph.nodes.len()];
    for (link, &figure) in figure_of_link.iter().enumerate() {
        figure_bounds[figure] = figure_bounds[figure].union(graph.link_edge(link).bounds());
    }
    let used_bounds = figure_bounds.iter().copied().filter(|bounds| !bounds.is_empty());
    let largest = used_bounds.max_by(|a, b| a.area().total_cmp(&b.area()));
    let inside = largest.unwrap_or(Bounds::EMPTY).grown(-WELD_MM);
    figure_of_link.into_iter().map(|figure| !is_untidy[figure] && inside.encloses(figure_bounds[figure])).collect()
}

/// The links of the chain from `first` that begin within `length` along it.
fn links_within(graph: &Graph, exits: &Exits, first: Dart, length: f64) -> Vec<usize> {
    let mut links = Vec::new();
    let mut length_left = length;
    for dart in exits.chain(graph, first) {
        if length_left <= 0.0 {
            break;
        }
        links.push(dart.link());
        length_left -= graph.edge(dart).length();
    }
    links
}
