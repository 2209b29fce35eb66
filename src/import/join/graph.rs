//! Segments joined at their ends.

use std::collections::HashMap;

use crate::geometry::{Edge, Point};
use crate::import::curves::{Segment, Source, WELD_MM};

#[derive(Clone, Copy, Debug)]
pub(in crate::import) struct Link {
    pub ends: [usize; 2],
    pub bulge: f64,
    pub source: Source,
}

/// A link and a direction along it: twice its index, plus one for backwards.
pub(in crate::import) type Dart = usize;

#[derive(Default)]
pub(in crate::import) struct Graph {
    pub nodes: Vec<Point>,
    pub links: Vec<Link>,
    /// The node that took each node's place, or the node itself.
    merged: DisjointSets,
    cells: HashMap<[i64; 2], usize>,
}

impl Graph {
    pub fn of(segments: impl IntoIterator<Item = Segment>) -> Self {
        let mut graph = Self::default();
        for segment in segments {
            let ends = [graph.node_at(segment.edge.start), graph.node_at(segment.edge.end)];
            if ends[0] != ends[1] {
                graph.links.push(Link { ends, bulge: segment.edge.bulge, source: segment.source });
            }
        }
        graph
    }

    /// The node for a point given to [`Self::of`], or a new one.
    pub fn node_at(&mut self, point: Point) -> usize {
        // Cells are centred on round coordinates, where CAD puts its points.
        let cell_of = |dx: f64, dy: f64| [point.x / WELD_MM + dx, point.y / WELD_MM + dy].map(|c| c.round() as i64);
        let nearby = [(0.0, 0.0), (-0.3, -0.3), (0.3, -0.3), (-0.3, 0.3), (0.3, 0.3)].map(|(dx, dy)| cell_of(dx, dy));
        let mut others = nearby[1..].iter().filter(|&&cell| cell != nearby[0]);
        if let Some(&node) = self.cells.get(&nearby[0]).or_else(|| others.find_map(|cell| self.cells.get(cell))) {
            return self.merged.find(node);
        }
        self.cells.insert(nearby[0], self.nodes.len());
        self.nodes.push(point);
        self.merged.add()
    }

    /// Replaces `node` by `into`. Takes effect on links at [`Self::finish_merges`].
    pub fn merge(&mut self, node: usize, into: usize) {
        self.merged.join(node, into);
    }

    pub fn finish_merges(&mut self) {
        for link in &mut self.links {
            link.ends = link.ends.map(|node| self.merged.find(node));
        }
        self.links.retain(|link| link.ends[0] != link.ends[1]);
    }

    pub fn remove_links(&mut self, is_removed: &[bool]) {
        let mut flags = is_removed.iter();
        self.links.retain(|_| flags.next() != Some(&true));
    }

    pub fn tail(&self, dart: Dart) -> usize {
        self.links[dart / 2].ends[dart % 2]
    }

    pub fn head(&self, dart: Dart) -> usize {
        self.tail(dart ^ 1)
    }

    pub fn edge(&self, dart: Dart) -> Edge {
        let bulge = self.links[dart / 2].bulge;
        Edge::arc(
            self.nodes[self.tail(dart)],
            self.nodes[self.head(dart)],
            if dart.is_multiple_of(2) { bulge } else { -bulge },
        )
    }

    pub fn segment(&self, dart: Dart) -> Segment {
        Segment { edge: self.edge(dart), source: self.links[dart / 2].source }
    }

    pub fn exits(&self) -> Exits {
        let mut darts = vec![0; 2 * self.links.len()];
        let mut starts = vec![0; self.nodes.len() + 1];
        (0..darts.len()).for_each(|dart| starts[self.tail(dart) + 1] += 1);
        (0..self.nodes.len()).for_each(|node| starts[node + 1] += starts[node]);
        let mut next = starts.clone();
        for dart in 0..darts.len() {
            darts[next[self.tail(dart)]] = dart;
            next[self.tail(dart)] += 1;
        }
        Exits { darts, starts }
    }

    /// For each node, whether its figure is anything but a plain ring.
    pub fn untidy_nodes(&self, exits: &Exits) -> Vec<bool> {
        let mut components = self.components();
        let mut is_untidy = vec![false; self.nodes.len()];
        for node in (0..self.nodes.len()).filter(|&node| !matches!(exits.of(node).len(), 0 | 2)) {
            is_untidy[components.find(node)] = true;
        }
        (0..self.nodes.len()).map(|node| is_untidy[components.find(node)]).collect()
    }

    pub fn components(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.nodes.len());
        self.links.iter().for_each(|link| sets.join(link.ends[0], link.ends[1]));
        sets
    }
}

/// The darts that leave each node.
pub(in crate::import) struct Exits {
    darts: Vec<Dart>,
    starts: Vec<usize>,
}

impl Exits {
    pub fn of(&self, node: usize) -> &[Dart] {
        &self.darts[self.starts[node]..self.starts[node + 1]]
    }

    pub fn of_mut(&mut self, node: usize) -> &mut [Dart] {
        &mut self.darts[self.starts[node]..self.starts[node + 1]]
    }

    /// The nodes with a single link.
    pub fn free_ends(&self) -> Vec<usize> {
        (0..self.starts.len() - 1).filter(|&node| self.of(node).len() == 1).collect()
    }

    /// `dart` and those that follow it up to the next fork or free end. Endless on a plain ring.
    pub fn chain<'a>(&'a self, graph: &'a Graph, dart: Dart) -> impl Iterator<Item = Dart> + 'a {
        std::iter::successors(Some(dart), |&dart| match *self.of(graph.head(dart)) {
            [a, b] => Some(if a == dart ^ 1 { b } else { a }),
            _ => None,
        })
    }
}

/// Disjoint sets of numbers.
#[derive(Default)]
pub(in crate::import) struct DisjointSets(Vec<usize>);

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn add(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// The joined set goes by the name of `into`'s.
    pub fn join(&mut self, member: usize, into: usize) {
        let (member, into) = (self.find(member), self.find(into));
        self.0[member] = into;
    }
}
