//! Puts exploded polylines together again. Every line is used exactly once, so one that is there twice shows.
//!
//! A run is the edges of one entity. Each end of a run gets at most one partner, and a chain follows the partners.

use super::packed::Packed;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};

/// An arc that CAD saves with three decimals may miss its neighbour by this much.
const GAP_MM: f64 = 0.01;

/// Ends that are closer were written as one point.
pub(super) const SAME_POINT_MM: f64 = 1e-6;

/// How many ends at one place are looked at.
const MOST_MEETING: usize = 16;

#[derive(Default)]
pub(super) struct Chains {
    pub closed: Vec<Packed>,
    /// The edges of each chain that does not close, from a free end on. None is empty.
    pub open: Vec<Box<[Edge]>>,
    pub widest_gap: f64,
}

/// One end of a run: twice the run's index, plus one for its finish.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct End(usize);

impl End {
    fn start_of(run: usize) -> Self {
        Self(2 * run)
    }

    fn run(self) -> usize {
        self.0 / 2
    }

    fn is_start(self) -> bool {
        self.0.is_multiple_of(2)
    }

    fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// No run may be empty.
pub(super) fn join(runs: &[Box<[Edge]>]) -> Chains {
    let mut joiner = Joiner { runs, partners: vec![None; 2 * runs.len()], chains: Chains::default() };
    joiner.pair_in_file_order();
    joiner.pair_nearest();
    let mut is_used = vec![false; runs.len()];
    // Open chains are followed from an end, and whatever is left then is closed.
    for first in joiner.free_ends().into_iter().chain((0..runs.len()).map(End::start_of)) {
        if !is_used[first.run()] {
            joiner.follow(first, &mut is_used);
        }
    }
    joiner.chains
}

struct Joiner<'a> {
    runs: &'a [Box<[Edge]>],
    /// By end.
    partners: Vec<Option<End>>,
    chains: Chains,
}

/// Two free ends that could be partners.
struct Offer {
    gap: f64,
    ends: [End; 2],
}

impl Joiner<'_> {
    fn position(&self, end: End) -> Point {
        let edges = &self.runs[end.run()];
        if end.is_start() { edges[0].start } else { edges[edges.len() - 1].end }
    }

    fn partner(&self, end: End) -> Option<End> {
        self.partners[end.0]
    }

    fn pair(&mut self, one: End, other: End) {
        self.partners[one.0] = Some(other);
        self.partners[other.0] = Some(one);
    }

    fn free_ends(&self) -> Vec<End> {
        (0..self.partners.len()).map(End).filter(|&end| self.partner(end).is_none()).collect()
    }

    /// Exploding keeps the order, which pairs most ends without a search.
    fn pair_in_file_order(&mut self) {
        for run in 1..self.runs.len() {
            let finish_before = End::start_of(run - 1).opposite();
            let start = End::start_of(run);
            if self.position(finish_before).distance(self.position(start)) < SAME_POINT_MM {
                self.pair(finish_before, start);
            }
        }
    }

    fn pair_nearest(&mut self) {
        let free = self.free_ends();
        let index = BoundsIndex::new(free.iter().map(|&end| Bounds::of([self.position(end)])));
        let mut offers = Vec::new();
        for &end in &free {
            // A single edge cannot close on itself.
            let may_close_itself = self.runs[end.run()].len() > 1;
            for other in index.near(self.position(end), GAP_MM).take(MOST_MEETING).map(|other| free[other]) {
                let gap = self.position(end).distance(self.position(other));
                if other > end && gap <= GAP_MM && (other.run() != end.run() || may_close_itself) {
                    offers.push(Offer { gap, ends: [end, other] });
                }
            }
        }
        offers.sort_by(|a, b| a.gap.total_cmp(&b.gap).then(a.ends.cmp(&b.ends)));
        for Offer { gap, ends: [one, other] } in offers {
            if self.partner(one).is_none() && self.partner(other).is_none() {
                self.pair(one, other);
                self.chains.widest_gap = gap;
            }
        }
    }

    fn follow(&mut self, first: End, is_used: &mut [bool]) {
        let mut edges: Vec<Edge> = Vec::new();
        let mut next = Some(first);
        while let Some(end) = next.filter(|end| !is_used[end.run()]) {
            is_used[end.run()] = true;
            let run = &self.runs[end.run()];
            if end.is_start() {
                edges.extend(run);
            } else {
                edges.extend(run.iter().rev().map(Edge::reversed));
            }
            next = self.partner(end.opposite());
        }
        let has_come_round = next.is_some();
        match Packed::of_edges(&edges).filter(|_| has_come_round) {
            Some(contour) => self.chains.closed.push(contour),
            None => self.chains.open.push(edges.into()),
        }
    }
}
