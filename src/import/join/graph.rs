//! Segments joined at their ends: a node is a point, and a link is a line or an arc between two nodes.
//!
//! A dart is a link with a direction, and the darts that leave a node are its exits. A node with one exit is a free
//! end, and one with three or more is a fork. A chain is the links between two such nodes.

use std::collections::HashMap;

use crate::geometry::{Edge, Point};
use crate::import::curves::{Segment, Source, WELD_MM};
use crate::import::disjoint_sets::DisjointSets;

/// A point this near to the border of its cell, as a share of the cell, also looks for a node in the next one.
const CELL_OVERLAP: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub(in crate::import) struct Link {
    pub ends: [usize; 2],
    /// From the first end to the second.
    pub bulge: f64,
    pub source: Source,
}

/// A link and a direction along it. It leads from its tail to its head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::import) struct Dart(usize);

impl Dart {
    /// From the link's first end to its second.
    pub fn forwards(link: usize) -> Self {
        Self(2 * link)
    }

    pub fn link(self) -> usize {
        self.0 / 2
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Its position among [`Graph::darts`].
    pub fn index(self) -> usize {
        self.0
    }

    /// Which of the link's ends is the tail: 0 or 1.
    fn tail_end(self) -> usize {
        self.0 % 2
    }
}

/// A node that is to become part of a link, somewhere between its ends.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub link: usize,
    /// Of the link's length, from its first end.
    pub fraction: f64,
    pub node: usize,
}

/// A square's column and row in one number, which hashes in one step where an array takes two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell(u128);

impl Cell {
    fn at([column, row]: [i64; 2]) -> Self {
        Self(u128::from(column.cast_unsigned()) << u64::BITS | u128::from(row.cast_unsigned()))
    }
}

#[derive(Default)]
pub(in crate::import) struct Graph {
    pub nodes: Vec<Point>,
    pub links: Vec<Link>,
    /// The node that took each node's place, or the node itself.
    merged: DisjointSets,
    /// The node in each square of side [`WELD_MM`] that has one.
    cells: HashMap<Cell, usize>,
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
        let cell_of =
            |[dx, dy]: [f64; 2]| Cell::at([point.x / WELD_MM + dx, point.y / WELD_MM + dy].map(|c| c.round() as i64));
        let own_cell = cell_of([0.0, 0.0]);
        let diagonals = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];
        let nearby = diagonals.map(|diagonal| cell_of(diagonal.map(|sign| sign * CELL_OVERLAP)));
        let mut other_cells = nearby.iter().filter(|&&cell| cell != own_cell);
        let known = self.cells.get(&own_cell).or_else(|| other_cells.find_map(|cell| self.cells.get(cell)));
        if let Some(&node) = known {
            return self.merged.find(node);
        }
        self.cells.insert(own_cell, self.nodes.len());
        self.nodes.push(point);
        self.merged.add()
    }

    /// Replaces `node` by `into`. Takes effect on links at [`Self::finish_merges`].
    pub fn merge(&mut self, node: usize, into: usize) {
        self.merged.join(node, into);
    }

    /// Also drops the links whose ends have become one.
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

    /// Divides links at the given nodes. Other links keep their numbers.
    pub(super) fn split_links(&mut self, mut splits: Vec<Split>) {
        splits.sort_by(|a, b| a.link.cmp(&b.link).then(a.fraction.total_cmp(&b.fraction)));
        for of_one_link in splits.chunk_by(|a, b| a.link == b.link) {
            let link = of_one_link[0].link;
            let whole = self.links[link];
            let between = |from: Split, to: Split| {
                let bulge = (whole.bulge.atan() * (to.fraction - from.fraction)).tan();
                Link { ends: [from.node, to.node], bulge, source: whole.source }
            };
            let mut from = Split { link, fraction: 0.0, node: whole.ends[0] };
            for &to in of_one_link {
                self.links.push(between(from, to));
                from = to;
            }
            self.links[link] = between(from, Split { link, fraction: 1.0, node: whole.ends[1] });
        }
    }

    /// Each link in both directions.
    pub fn darts(&self) -> impl ExactSizeIterator<Item = Dart> + use<> {
        (0..2 * self.links.len()).map(Dart)
    }

    pub fn tail(&self, dart: Dart) -> usize {
        self.links[dart.link()].ends[dart.tail_end()]
    }

    pub fn head(&self, dart: Dart) -> usize {
        self.tail(dart.reversed())
    }

    pub fn edge(&self, dart: Dart) -> Edge {
        let forwards_bulge = self.links[dart.link()].bulge;
        let bulge = if dart.tail_end() == 0 { forwards_bulge } else { -forwards_bulge };
        Edge::arc(self.nodes[self.tail(dart)], self.nodes[self.head(dart)], bulge)
    }

    pub fn link_edge(&self, link: usize) -> Edge {
        self.edge(Dart::forwards(link))
    }

    pub fn segment(&self, dart: Dart) -> Segment {
        Segment { edge: self.edge(dart), source: self.links[dart.link()].source }
    }

    /// Sorts the darts by their tails, by counting.
    pub fn exits(&self) -> Exits {
        let mut starts = vec![0; self.nodes.len() + 1];
        for dart in self.darts() {
            starts[self.tail(dart) + 1] += 1;
        }
        for node in 0..self.nodes.len() {
            starts[node + 1] += starts[node];
        }
        let mut darts = vec![Dart::default(); self.darts().len()];
        let mut next_free = starts.clone();
        for dart in self.darts() {
            darts[next_free[self.tail(dart)]] = dart;
            next_free[self.tail(dart)] += 1;
        }
        Exits { darts, starts }
    }

    /// For each node, whether its figure is anything but a plain ring: whether it has a free end or a fork.
    pub fn untidy_nodes(&self, exits: &Exits) -> Vec<bool> {
        let mut figures = self.figures();
        let mut is_untidy_figure = vec![false; self.nodes.len()];
        for node in (0..self.nodes.len()).filter(|&node| exits.is_end_or_fork(node)) {
            is_untidy_figure[figures.find(node)] = true;
        }
        (0..self.nodes.len()).map(|node| is_untidy_figure[figures.find(node)]).collect()
    }

    /// The sets of nodes that links connect.
    pub fn figures(&self) -> DisjointSets {
        let mut figures = DisjointSets::new(self.nodes.len());
        for link in &self.links {
            figures.join(link.ends[0], link.ends[1]);
        }
        figures
    }
}

/// The darts that leave each node. It is out of date once the graph's links change.
pub(in crate::import) struct Exits {
    darts: Vec<Dart>,
    /// By node: where its darts begin.
    starts: Vec<usize>,
}

impl Exits {
    pub fn of(&self, node: usize) -> &[Dart] {
        &self.darts[self.starts[node]..self.starts[node + 1]]
    }

    pub fn of_mut(&mut self, node: usize) -> &mut [Dart] {
        &mut self.darts[self.starts[node]..self.starts[node + 1]]
    }

    /// A node of a plain ring has two exits, and one that was merged away has none.
    pub fn is_end_or_fork(&self, node: usize) -> bool {
        !matches!(self.of(node).len(), 0 | 2)
    }

    /// The nodes with a single link.
    pub fn free_ends(&self) -> Vec<usize> {
        (0..self.starts.len() - 1).filter(|&node| self.of(node).len() == 1).collect()
    }

    /// `dart` and those that follow it up to the next fork or free end. Endless on a plain ring.
    pub fn chain<'a>(&'a self, graph: &'a Graph, dart: Dart) -> impl Iterator<Item = Dart> + 'a {
        std::iter::successors(Some(dart), |&dart| match *self.of(graph.head(dart)) {
            [one, other] => Some(if one == dart.reversed() { other } else { one }),
            _ => None,
        })
    }
}
