//! The energy of an arrangement: the sum of squared depths, of part into part and of part over the margin.
//!
//! Depths are measured from the slack outside each region. So an arrangement is legal once no depth reaches the
//! slack, which the solver gets to in a finite number of steps.

use super::neighbours::{NeighbourLists, Pair};
use crate::nest::field::{Xy, negated_if};
use crate::nest::kinds::Kinds;
use crate::nest::lbfgs::Objective;
use crate::nest::spot::OrientedKind;

/// What an evaluation costs besides its parts and contacts.
const WORK_PER_EVALUATION: usize = 16;

/// One part reaching into another, or over the margin.
struct Contact {
    part: usize,
    /// `None` for the margin.
    other: Option<usize>,
    depth: f32,
    /// The direction in which `part` gets clear.
    outwards: Xy,
}

/// A pair that its cell could not rule out.
#[derive(Clone, Copy, Default)]
struct ClosePair {
    /// In its neighbour list.
    index: u32,
    /// The offset between the parts, which probing replaces with the direction outwards.
    vector: Xy,
    /// The sides to probe in the pair's field.
    list: u32,
    depth: f32,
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

    /// Pairs that are near but clear may be among the contacts, with a depth of zero.
    #[inline(always)]
    fn for_each_contact(&mut self, positions: &[Xy], mut visit: impl FnMut(Contact)) {
        if !self.neighbours.are_valid_for(positions) {
            self.work += self.neighbours.rebuild(positions, &self.oriented, self.extra_gap, self.inset);
        }
        let kinds = self.kinds;
        for pairs in &self.neighbours.pairs {
            for close in probe_pairs(pairs, positions, self.extra_gap + kinds.slack, &mut self.close) {
                let Pair { first, second, .. } = pairs[close.index as usize];
                visit(Contact {
                    part: second as usize,
                    other: Some(first as usize),
                    depth: close.depth,
                    outwards: close.vector,
                });
            }
        }
        let wanted_room = kinds.slack + self.inset;
        for part in self.neighbours.near_margin.iter().map(|&part| part as usize) {
            let OrientedKind { kind, turned } = self.oriented[part];
            if let Some(probe) =
                kinds.of(kind).off_table.probe_if_within(negated_if(positions[part], turned), wanted_room)
            {
                visit(Contact {
                    part,
                    other: None,
                    depth: wanted_room - probe.distance,
                    outwards: negated_if(probe.outwards, turned),
                });
            }
        }
        let [alike, opposite] = &self.neighbours.pairs;
        self.work +=
            (alike.len() + opposite.len() + self.neighbours.near_margin.len() + positions.len() + WORK_PER_EVALUATION)
                as u64;
    }

    /// Sets each of `energies` to the squared depths of that part's contacts.
    pub fn energy_by_part(&mut self, positions: &[Xy], energies: &mut Vec<f32>) {
        energies.clear();
        energies.resize(positions.len(), 0.0);
        self.for_each_contact(positions, |Contact { part, other, depth, .. }| {
            energies[part] += depth * depth;
            if let Some(other) = other {
                energies[other] += depth * depth;
            }
        });
    }
}

/// The pairs that may be closer than `wanted_gap`, with their depth and direction.
///
/// Short passes with no branch on the data overlap better in the processor than one long pass.
#[inline(always)]
fn probe_pairs<'c>(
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
        close[count] = ClosePair { index: index as u32, vector: offset, list: cell.list, depth: 0.0 };
        count += usize::from(cell.least_distance < wanted_gap);
    }
    for pair in &mut close[..count] {
        let probe = pairs[pair.index as usize].field.probe_list(pair.list, pair.vector);
        pair.vector = probe.outwards;
        pair.depth = (wanted_gap - probe.distance).max(0.0);
    }
    &close[..count]
}

impl Objective for Overlap<'_> {
    fn evaluate(&mut self, variables: &[f32], gradient: &mut [f32]) -> f32 {
        let positions: &[Xy] = &variables.as_chunks().0[..self.oriented.len()];
        gradient.fill(0.0);
        let gradient: &mut [Xy] = gradient.as_chunks_mut().0;
        let mut energy = 0.0;
        let mut deepest = 0.0;
        self.for_each_contact(positions, |Contact { part, other, depth, outwards }| {
            energy += depth * depth;
            // `max` would have to look out for NaN, which is slower.
            deepest = if depth > deepest { depth } else { deepest };
            let force = [2.0 * depth * outwards[0], 2.0 * depth * outwards[1]];
            gradient[part] = [gradient[part][0] - force[0], gradient[part][1] - force[1]];
            if let Some(other) = other {
                gradient[other] = [gradient[other][0] + force[0], gradient[other][1] + force[1]];
            }
        });
        self.deepest = deepest;
        energy
    }
}
