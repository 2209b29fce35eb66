//! The energy of an arrangement: the sum of squared depths, of part into part, over the margin and into obstacles.
//!
//! Depths are measured from the slack outside each region. So an arrangement is legal once no depth reaches the
//! slack, which the solver gets to in a finite number of steps.

use wide::f32x4;

use super::neighbours::{NeighbourLists, Pair};
use crate::nest::field::{FourProbes, LANES, List, Xy};
use crate::nest::kinds::Kinds;
use crate::nest::lbfgs::Objective;
use crate::nest::spot::OrientedKind;

/// What an evaluation costs besides its parts and contacts.
const WORK_PER_EVALUATION: usize = 16;

/// The free space has many more sides in a cell than a no-fit region has, so a probe of it takes longer.
const EXTRA_WORK_PER_OBSTACLE_PAIR: u64 = 2;

/// A pair that its cell could not rule out.
#[derive(Clone, Copy, Default)]
struct ClosePair {
    offset: Xy,
    /// In its neighbour list.
    index: u32,
    /// The sides to probe in the pair's field.
    list: List,
}

/// Up to four pairs that reach into each other. One that is near but clear has a depth of zero.
struct Contacts<'c> {
    close: &'c [ClosePair],
    depths: f32x4,
    /// The direction in which the second part of each gets clear.
    outwards_x: f32x4,
    outwards_y: f32x4,
}

pub(super) struct Overlap<'a> {
    kinds: &'a Kinds,
    /// Of each part.
    oriented: Vec<OrientedKind>,
    /// How much smaller the table's radius is taken to be.
    inset: f32,
    /// The gap aimed for, beyond the spacing.
    extra_gap: f32,
    neighbours: NeighbourLists<'a>,
    /// Room to work in.
    close: Vec<ClosePair>,
    /// Of each part, and then of the table.
    positions: Vec<Xy>,
    gradient: Vec<Xy>,
    /// The greatest depth at the last evaluation.
    pub deepest: f32,
    /// Counts probes and their equivalents in time.
    pub work: u64,
}

impl<'a> Overlap<'a> {
    pub fn new(kinds: &'a Kinds, inset: f32) -> Self {
        Self {
            kinds,
            oriented: Vec::new(),
            inset,
            extra_gap: 0.0,
            neighbours: NeighbourLists::new(kinds),
            close: Vec::new(),
            positions: Vec::new(),
            gradient: Vec::new(),
            deepest: 0.0,
            work: 0,
        }
    }

    /// For another arrangement, of these parts.
    pub fn reset(&mut self, oriented: &[OrientedKind], extra_gap: f32) {
        oriented.clone_into(&mut self.oriented);
        self.extra_gap = extra_gap;
        self.neighbours.reset(oriented.len());
    }

    #[inline(always)]
    fn for_all_contacts(&mut self, positions: &[Xy], mut visit: impl FnMut(&[Pair<'_>], Contacts<'_>)) {
        if !self.neighbours.are_valid_for(positions) {
            self.work += self.neighbours.rebuild(positions, &self.oriented, self.extra_gap, self.inset);
        }
        positions.clone_into(&mut self.positions);
        self.positions.push([0.0; 2]);
        let NeighbourLists { of_two_parts, with_the_table, with_obstacles, .. } = &self.neighbours;
        self.work += EXTRA_WORK_PER_OBSTACLE_PAIR * with_obstacles.len() as u64;
        for (pairs, gap) in [(of_two_parts, self.extra_gap), (with_the_table, self.inset), (with_obstacles, 0.0)] {
            let wanted_gap = gap + self.kinds.slack;
            // Short passes with no branch on the data overlap better in the processor than one long pass.
            for close in close_pairs(pairs, &self.positions, wanted_gap, &mut self.close).chunks(LANES) {
                visit(pairs, probed(pairs, close, wanted_gap));
            }
            self.work += pairs.len() as u64;
        }
        self.work += (positions.len() + WORK_PER_EVALUATION) as u64;
    }

    /// Sets each of `energies` to the squared depths of that part's contacts.
    pub fn energy_by_part(&mut self, positions: &[Xy], energies: &mut Vec<f32>) {
        energies.clear();
        energies.resize(positions.len() + 1, 0.0);
        self.for_all_contacts(positions, |pairs, Contacts { close, depths, .. }| {
            for (close, depth) in close.iter().zip(depths.to_array()) {
                let Pair { first, second, .. } = pairs[close.index as usize];
                energies[first as usize] += depth * depth;
                energies[second as usize] += depth * depth;
            }
        });
        energies.truncate(positions.len());
    }
}

/// The pairs that may be closer than `wanted_gap`.
#[inline(always)]
fn close_pairs<'c>(
    pairs: &[Pair<'_>],
    positions: &[Xy],
    wanted_gap: f32,
    room: &'c mut Vec<ClosePair>,
) -> &'c [ClosePair] {
    room.resize(room.len().max(pairs.len()), ClosePair::default());
    let close = room.as_mut_slice();
    let mut count = 0;
    for (index, pair) in pairs.iter().enumerate() {
        let from = positions[pair.first as usize];
        let to = positions[pair.second as usize];
        let offset = [to[0] - from[0], to[1] - from[1]];
        let cell = pair.field.cell(offset);
        // Every pair is written, and the next one overwrites it unless it is counted.
        close[count] = ClosePair { offset, index: index as u32, list: cell.list };
        count += usize::from(cell.least_distance < wanted_gap);
    }
    &close[..count]
}

/// `close` has one to four pairs. The last is repeated in the lanes that are left, with a depth of zero.
#[inline(always)]
fn probed<'c>(pairs: &[Pair<'_>], close: &'c [ClosePair], wanted_gap: f32) -> Contacts<'c> {
    let point = |lane: usize| {
        let ClosePair { offset, index, list } = close[lane.min(close.len() - 1)];
        (pairs[index as usize].field.nearest_block(list, offset), offset)
    };
    let FourProbes { distance, outwards_x, outwards_y } = FourProbes::new([point(0), point(1), point(2), point(3)]);
    let is_used = f32x4::from_array([0.0, 1.0, 2.0, 3.0]).simd_lt(f32x4::splat(close.len() as f32));
    let depths = (f32x4::splat(wanted_gap) - distance).fast_max(f32x4::ZERO) & is_used;
    Contacts { close, depths, outwards_x, outwards_y }
}

impl Objective for Overlap<'_> {
    fn evaluate(&mut self, variables: &[f32], gradient: &mut [f32]) -> f32 {
        let count = self.oriented.len();
        let mut by_part = std::mem::take(&mut self.gradient);
        by_part.clear();
        by_part.resize(count + 1, [0.0; 2]);
        let slopes = by_part.as_mut_slice();
        let mut energy = f32x4::ZERO;
        let mut deepest = f32x4::ZERO;
        self.for_all_contacts(&variables.as_chunks().0[..count], |pairs, contacts| {
            let Contacts { close, depths, outwards_x, outwards_y } = contacts;
            deepest = deepest.fast_max(depths);
            energy += depths * depths;
            let force_x = (outwards_x * (depths + depths)).to_array();
            let force_y = (outwards_y * (depths + depths)).to_array();
            for (close, (x, y)) in close.iter().zip(force_x.into_iter().zip(force_y)) {
                let Pair { first, second, .. } = pairs[close.index as usize];
                let first = &mut slopes[first as usize];
                *first = [first[0] + x, first[1] + y];
                let second = &mut slopes[second as usize];
                *second = [second[0] - x, second[1] - y];
            }
        });
        gradient[..2 * count].copy_from_slice(by_part[..count].as_flattened());
        self.gradient = by_part;
        self.deepest = deepest.fast_reduce_max();
        energy.to_array().iter().sum()
    }
}
