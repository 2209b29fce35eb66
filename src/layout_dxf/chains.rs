//! Puts exploded polylines together again. Every line is used exactly once, so one that is there twice shows.

use super::packed::Packed;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};

/// An arc that CAD saves with three decimals may miss its neighbour by this much.
const GAP_MM: f64 = 0.01;

/// How many ends at one place are looked at.
const MOST_MEETING: usize = 16;

#[derive(Default)]
pub(super) struct Chains {
    pub closed: Vec<Packed>,
    /// A free end of each chain that does not close.
    pub open: Vec<Point>,
    pub widest_gap: f64,
}

/// No run may be empty.
pub(super) fn join(runs: &[Box<[Edge]>]) -> Chains {
    // An end is twice its run's index, plus one for the far end.
    let position = |end: usize| {
        if end.is_multiple_of(2) { runs[end / 2][0].start } else { runs[end / 2][runs[end / 2].len() - 1].end }
    };
    let mut chains = Chains::default();
    let mut partner: Vec<Option<usize>> = vec![None; 2 * runs.len()];
    // Exploding keeps the order, which pairs most ends without a search.
    for end in (1..partner.len().saturating_sub(1)).step_by(2) {
        if position(end).distance(position(end + 1)) < 1e-6 {
            (partner[end], partner[end + 1]) = (Some(end + 1), Some(end));
        }
    }
    let free: Vec<usize> = (0..partner.len()).filter(|&end| partner[end].is_none()).collect();
    let index = BoundsIndex::new(free.iter().map(|&end| Bounds::of([position(end)])));
    let mut offers: Vec<(f64, [usize; 2])> = Vec::new();
    for &end in &free {
        let near = index.near(position(end), GAP_MM).take(MOST_MEETING).map(|other| free[other]);
        let others = near.filter(|&other| other > end && (other / 2 != end / 2 || runs[end / 2].len() > 1));
        offers.extend(others.map(|other| (position(end).distance(position(other)), [end, other])));
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    for (gap, [a, b]) in offers {
        if gap <= GAP_MM && partner[a].is_none() && partner[b].is_none() {
            (partner[a], partner[b], chains.widest_gap) = (Some(b), Some(a), gap);
        }
    }

    let mut is_used = vec![false; runs.len()];
    let loose_ends = (0..partner.len()).filter(|&end| partner[end].is_none());
    for first in loose_ends.chain((0..partner.len()).step_by(2)) {
        let (mut edges, mut next) = (Vec::new(), Some(first));
        while let Some(end) = next.filter(|end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            match end % 2 {
                0 => edges.extend(&runs[end / 2]),
                _ => edges.extend(runs[end / 2].iter().rev().map(Edge::reversed)),
            }
            next = partner[end ^ 1];
        }
        match Packed::of_edges(&edges).filter(|_| next.is_some()) {
            Some(contour) => chains.closed.push(contour),
            None if edges.is_empty() => {}
            None => chains.open.push(position(first)),
        }
    }
    chains
}
