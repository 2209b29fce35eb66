//! Where to put the table on a pattern so that it holds the most parts, by branch and bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Lattice;
use crate::geometry::{Bounds, Point};
use crate::nest::space::Spot;

/// How far a part is from reaching over the margin. It must not change faster than the part moves.
pub(in crate::nest) type Room<'a> = dyn Fn(Spot) -> f64 + 'a;

/// The parts that a shift within one period can bring within `radius` of the centre.
pub(in crate::nest) fn candidates(lattice: &Lattice, radius: f64) -> Vec<Spot> {
    let period = lattice.period();
    let spots = lattice.spots(period.centre(), radius + period.size().length() / 2.0);
    spots.map(|spot| moved(spot, -period.centre())).collect()
}

fn moved(spot: Spot, shift: Point) -> Spot {
    Spot { at: spot.at + shift, ..spot }
}

/// The parts that are on the table after the shift.
pub(in crate::nest) fn clipped(spots: &[Spot], shift: Point, room: &Room<'_>) -> Vec<Spot> {
    spots.iter().map(|&spot| moved(spot, shift)).filter(|&spot| room(spot) >= 0.0).collect()
}

/// A box of shifts, how many parts fit for all of them, and the parts that fit for some.
struct Patch {
    shifts: Bounds,
    certain: usize,
    undecided: Vec<Spot>,
}

/// The best shift within `range` and its count. It is the optimum unless `most_splits` run out.
pub(in crate::nest) fn best_shift(
    spots: &[Spot],
    range: Bounds,
    room: &Room<'_>,
    most_splits: usize,
) -> (Point, usize) {
    let mut best = (range.centre(), 0);
    let mut patches = vec![Patch { shifts: range, certain: 0, undecided: spots.to_vec() }];
    let mut queue = BinaryHeap::from([(0, Reverse(0))]);
    for _ in 0..most_splits {
        let Some((_, Reverse(next))) = queue.pop() else { break };
        let (shifts, certain, undecided) =
            (patches[next].shifts, patches[next].certain, std::mem::take(&mut patches[next].undecided));
        if certain + undecided.len() <= best.1 {
            continue;
        }
        for shifts in halves(shifts) {
            let (centre, reach) = (shifts.centre(), shifts.size().length() / 2.0);
            let mut patch = Patch { shifts, certain, undecided: Vec::with_capacity(undecided.len()) };
            let mut at_centre = certain;
            for &spot in &undecided {
                let room = room(moved(spot, centre));
                at_centre += usize::from(room >= 0.0);
                if room >= reach {
                    patch.certain += 1;
                } else if room >= -reach {
                    patch.undecided.push(spot);
                }
            }
            if at_centre > best.1 {
                best = (centre, at_centre);
            }
            let at_most = patch.certain + patch.undecided.len();
            if at_most > best.1 && reach > 1e-4 {
                // Leaning on the count reached finds good shifts long before the bound alone would.
                queue.push((at_most + 2 * at_centre, Reverse(patches.len())));
                patches.push(patch);
            }
        }
    }
    best
}

fn halves(bounds: Bounds) -> [Bounds; 2] {
    let half = if bounds.size().x > bounds.size().y {
        Point::new(bounds.size().x, 0.0)
    } else {
        Point::new(0.0, bounds.size().y)
    } / 2.0;
    [Bounds { max: bounds.max - half, ..bounds }, Bounds { min: bounds.min + half, ..bounds }]
}
