//! Verlet lists: the pairs of parts that are near each other, and the parts that are near the margin or
//! an obstacle.
//!
//! They hold everything within a skin of touching, and so stay valid until some part has moved by half the skin.
//! They are made by a sweep along y.

use std::hint::select_unpredictable;

use super::boxes::Boxes;
use crate::nest::field::{DistanceField, Xy, negated_if};
use crate::nest::kinds::{Kinds, PairField};
use crate::nest::regions::Regions;
use crate::nest::spot::OrientedKind;

/// As a share of the part's size. Wider means longer lists, and narrower means making them more often.
const SKIN: f32 = 0.22;

/// Two parts that may touch. `field` takes the offset from the first to the second.
///
/// The table counts as one more part, which lies at the origin and has the index after the last.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub first: u32,
    pub second: u32,
    pub field: &'a DistanceField,
}

#[derive(Clone, Copy)]
struct SweepEntry {
    at: Xy,
    part: u32,
}

pub(super) struct NeighbourLists<'a> {
    kinds: &'a Kinds,
    skin: f32,
    /// Where the parts were when the lists were made; empty if there are none.
    listed_at: Vec<Xy>,
    pub of_two_parts: Vec<Pair<'a>>,
    pub with_the_table: Vec<Pair<'a>>,
    /// With the boundary of a part's free space, which includes the table's margin.
    pub with_obstacles: Vec<Pair<'a>>,
    /// Sorted by y. It is kept from one listing to the next, because the order hardly changes.
    sweep: Vec<SweepEntry>,
    /// In the order of `sweep`.
    boxes: Boxes,
}

impl<'a> NeighbourLists<'a> {
    pub fn new(kinds: &'a Kinds) -> Self {
        Self {
            kinds,
            skin: SKIN * kinds.size,
            listed_at: Vec::new(),
            of_two_parts: Vec::new(),
            with_the_table: Vec::new(),
            with_obstacles: Vec::new(),
            sweep: Vec::new(),
            boxes: Boxes::default(),
        }
    }

    /// For another arrangement, of this many parts.
    pub fn reset(&mut self, count: usize) {
        self.listed_at.clear();
        if self.sweep.len() != count {
            self.sweep.clear();
            self.sweep.extend((0..count as u32).map(|part| SweepEntry { at: [0.0; 2], part }));
        }
    }

    pub fn are_valid_for(&self, positions: &[Xy]) -> bool {
        let limit = (self.skin / 2.0).powi(2);
        let has_strayed = |(now, then): (&Xy, &Xy)| (now[0] - then[0]).powi(2) + (now[1] - then[1]).powi(2) > limit;
        // Without an early exit, the loop runs in vector registers.
        self.listed_at.len() == positions.len()
            && !positions.iter().zip(&self.listed_at).map(has_strayed).fold(false, |any, strayed| any | strayed)
    }

    /// Parts are to keep `extra_gap` beyond the spacing, and `inset` beyond the margin. Returns the work.
    pub fn rebuild(&mut self, positions: &[Xy], oriented: &[OrientedKind], extra_gap: f32, inset: f32) -> u64 {
        /// What the steps cost beside a probe, which costs as much as a block of boxes.
        const WORK_PER_LOOK_UP: u64 = 2;
        const WORK_PER_PART: u64 = 3;

        positions.clone_into(&mut self.listed_at);
        let sorting_work = self.sort_sweep(positions);
        self.of_two_parts.clear();
        self.with_the_table.clear();
        self.with_obstacles.clear();
        let table = positions.len() as u32;
        let kinds = self.kinds;
        let pair_reach = self.skin + extra_gap + kinds.slack;
        // The margin does not move, so half the skin is enough.
        let margin_reach = self.skin / 2.0 + kinds.slack;
        self.boxes.set(self.sweep.iter().map(|entry| (entry.at, kinds.extent(oriented[entry.part as usize].kind))));
        let mut scanned = 0;
        let mut looked_up = 0;
        for (rank, &SweepEntry { at, part }) in self.sweep.iter().enumerate() {
            let own = oriented[part as usize];
            let Regions { off_table, free, .. } = kinds.of(own.kind);
            let is_margin_needed = free.is_none() || inset > 0.0;
            if is_margin_needed && off_table.least_distance(negated_if(at, own.turned)) < margin_reach + inset {
                let [first, second] = if own.turned { [part, table] } else { [table, part] };
                self.with_the_table.push(Pair { first, second, field: off_table });
            }
            if let Some(field) = free.as_ref().map(|free| free.field(own.turned))
                && field.least_distance(at) < margin_reach
            {
                self.with_obstacles.push(Pair { first: table, second: part, field });
            }
            let reach = kinds.extent(own.kind).map(|extent| extent + pair_reach);
            scanned += self.boxes.visit_meeting(rank + 1, at, reach, |index| {
                let above = self.sweep[index];
                let other = oriented[above.part as usize];
                let offset = [above.at[0] - at[0], above.at[1] - at[1]];
                looked_up += 1;
                let PairField { field, is_reversed } = kinds.pair(own, other);
                let is_near = field.least_distance(negated_if(offset, is_reversed)) < pair_reach;
                let [first, second] = select_unpredictable(is_reversed, [above.part, part], [part, above.part]);
                // Taking it back is quicker than a branch that cannot be predicted.
                self.of_two_parts.push(Pair { first, second, field });
                self.of_two_parts.truncate(self.of_two_parts.len() - usize::from(!is_near));
                true
            });
        }
        sorting_work + scanned as u64 + WORK_PER_LOOK_UP * looked_up + WORK_PER_PART * positions.len() as u64
    }

    /// By insertion, which takes one pass for a list that is nearly sorted. Returns the work.
    fn sort_sweep(&mut self, positions: &[Xy]) -> u64 {
        const SHIFTS_PER_WORK: u64 = 8;
        for entry in &mut self.sweep {
            entry.at = positions[entry.part as usize];
        }
        let mut work = 0;
        for next in 1..positions.len() {
            let entry = self.sweep[next];
            let mut slot = next;
            while slot > 0 && self.sweep[slot - 1].at[1] > entry.at[1] {
                self.sweep[slot] = self.sweep[slot - 1];
                slot -= 1;
            }
            self.sweep[slot] = entry;
            work += (next - slot) as u64 / SHIFTS_PER_WORK;
        }
        work
    }
}
