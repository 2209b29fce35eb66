//! Where to put the table on a pattern so that it holds the most parts, by branch and bound on boxes of shifts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pattern::Lattice;
use crate::geometry::{Bounds, Point};
use crate::nest::spot::Spot;

/// A box that is smaller is not halved again: the search could not tell its shifts apart.
const SMALLEST_REACH_MM: f64 = 1e-4;

/// A box's priority is its upper bound plus this many times the count at its centre. Leaning on the count that is
/// reached finds good shifts long before the bound alone would.
const REACHED_WEIGHT: usize = 2;

/// How far a part is from reaching over the margin. It must not change faster than the part moves.
pub(in crate::nest) type Room<'a> = dyn Fn(Spot) -> f64 + 'a;

/// The parts that a shift within one period can bring within `radius` of the centre.
pub(in crate::nest) fn spots_within_reach(lattice: &Lattice, radius: f64) -> Vec<Spot> {
    let period = lattice.period();
    let spots = lattice.spots(period.centre(), radius + period.size().length() / 2.0);
    spots.map(|spot| spot.moved_by(-period.centre())).collect()
}

/// The parts that are on the table after the shift.
pub(in crate::nest) fn on_table(spots: &[Spot], shift: Point, room: &Room<'_>) -> Vec<Spot> {
    spots.iter().map(|spot| spot.moved_by(shift)).filter(|&spot| room(spot) >= 0.0).collect()
}

pub(in crate::nest) struct BestShift {
    pub shift: Point,
    pub count: usize,
}

/// A box of shifts.
#[derive(Default)]
struct Node {
    shifts: Bounds,
    /// How many parts are on the table for all of them.
    certain: usize,
    /// The parts that may be on it for some.
    undecided: Vec<Spot>,
    /// How many are on it for the shift at the box's centre.
    at_centre: usize,
}

impl Node {
    fn upper_bound(&self) -> usize {
        self.certain + self.undecided.len()
    }

    /// How far a shift in the box can be from its centre.
    fn reach(&self) -> f64 {
        self.shifts.size().length() / 2.0
    }

    /// The node for a part of this box.
    fn narrowed_to(&self, shifts: Bounds, room: &Room<'_>) -> Self {
        let undecided = Vec::with_capacity(self.undecided.len());
        let mut child = Self { shifts, certain: self.certain, undecided, at_centre: self.certain };
        let centre = shifts.centre();
        let reach = child.reach();
        for &spot in &self.undecided {
            let room = room(spot.moved_by(centre));
            child.at_centre += usize::from(room >= 0.0);
            if room >= reach {
                child.certain += 1;
            } else if room >= -reach {
                child.undecided.push(spot);
            }
        }
        child
    }
}

/// The best shift within `range`. It is the optimum unless `most_splits` run out.
pub(in crate::nest) fn best_shift(spots: &[Spot], range: Bounds, room: &Room<'_>, most_splits: usize) -> BestShift {
    let mut best = BestShift { shift: range.centre(), count: 0 };
    let mut nodes = vec![Node { shifts: range, undecided: spots.to_vec(), ..Node::default() }];
    // Each entry is a priority and a node's index. Of equal ones, the older comes first.
    let mut queue = BinaryHeap::from([(0, Reverse(0))]);
    for _ in 0..most_splits {
        let Some((_, Reverse(index))) = queue.pop() else { break };
        let node = std::mem::take(&mut nodes[index]);
        if node.upper_bound() <= best.count {
            continue;
        }
        for half in halves(node.shifts) {
            let child = node.narrowed_to(half, room);
            if child.at_centre > best.count {
                best = BestShift { shift: half.centre(), count: child.at_centre };
            }
            if child.upper_bound() > best.count && child.reach() > SMALLEST_REACH_MM {
                queue.push((child.upper_bound() + REACHED_WEIGHT * child.at_centre, Reverse(nodes.len())));
                nodes.push(child);
            }
        }
    }
    best
}

/// Cuts across the longer side.
fn halves(bounds: Bounds) -> [Bounds; 2] {
    let size = bounds.size();
    let longer_side = if size.x > size.y { Point::new(size.x, 0.0) } else { Point::new(0.0, size.y) };
    let half = longer_side / 2.0;
    [Bounds { max: bounds.max - half, ..bounds }, Bounds { min: bounds.min + half, ..bounds }]
}
