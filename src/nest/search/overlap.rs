//! The energy of an arrangement: the sum of squared depths, part into part and part over the margin.

use crate::nest::field::{DistanceField, Xy};
use crate::nest::kinds::{Kinds, OrientedKind};
use crate::nest::lbfgs::Objective;
use crate::nest::space::facing;

/// As a share of the part's size. Wider means longer lists, narrower more of them.
const SKIN: f32 = 0.2;

pub(super) struct Overlap<'a> {
    kinds: &'a Kinds,
    forms: Vec<OrientedKind>,
    /// How much smaller the table's radius is taken to be.
    inset: f32,
    /// The gap aimed for, beyond the spacing.
    extra_gap: f32,
    /// The lists hold all that come within this distance of touching.
    skin: f32,
    /// Where the parts were when the lists were made.
    listed_at: Vec<Xy>,
    /// Those that face alike and those that do not, each in the order in which its field takes the offset.
    pairs: [Vec<([u32; 2], &'a DistanceField)>; 2],
    at_wall: Vec<u32>,
    /// The pairs that may touch, by index: first with their offset and list in the field, then with their direction and depth.
    close: Vec<(u32, Xy, u32, f32)>,
    /// Part numbers by y, kept from one listing to the next because it hardly changes.
    by_height: Vec<(Xy, u32)>,
    /// The greatest depth at the last evaluation.
    pub deepest: f32,
    /// Counts probes and their equivalents in time.
    pub work: u64,
}

impl<'a> Overlap<'a> {
    pub fn new(kinds: &'a Kinds, inset: f32) -> Self {
        let (forms, listed_at, pairs, at_wall, close, by_height) = Default::default();
        let skin = SKIN * kinds.size;
        Self {
            kinds,
            forms,
            inset,
            extra_gap: 0.0,
            skin,
            listed_at,
            pairs,
            at_wall,
            close,
            by_height,
            deepest: 0.0,
            work: 0,
        }
    }

    pub fn reset(&mut self, forms: &[OrientedKind], extra_gap: f32) {
        forms.clone_into(&mut self.forms);
        self.extra_gap = extra_gap;
        self.listed_at.clear();
        if self.by_height.len() != forms.len() {
            self.by_height.clear();
            self.by_height.extend((0..forms.len() as u32).map(|part| ([0.0; 2], part)));
        }
    }

    fn lists_hold(&self, at: &[Xy]) -> bool {
        let limit = (self.skin / 2.0).powi(2);
        let has_strayed = |(now, then): (&Xy, &Xy)| (now[0] - then[0]).powi(2) + (now[1] - then[1]).powi(2) > limit;
        self.listed_at.len() == at.len()
            && !at.iter().zip(&self.listed_at).map(has_strayed).fold(false, |any, strayed| any | strayed)
    }

    fn list_neighbours(&mut self, at: &[Xy]) {
        let (kinds, near) = (self.kinds, self.skin + self.extra_gap + self.kinds.slack);
        at.clone_into(&mut self.listed_at);
        self.by_height.iter_mut().for_each(|(position, part)| *position = at[*part as usize]);
        for next in 1..at.len() {
            let (entry, mut slot) = (self.by_height[next], next);
            while slot > 0 && self.by_height[slot - 1].0[1] > entry.0[1] {
                self.by_height[slot] = self.by_height[slot - 1];
                slot -= 1;
            }
            self.by_height[slot] = entry;
            self.work += (next - slot) as u64 / 8;
        }
        self.pairs.iter_mut().for_each(Vec::clear);
        self.at_wall.clear();
        let (mut scanned, mut looked_up) = (0, 0);
        for (rank, &(here, part)) in self.by_height.iter().enumerate() {
            let form = self.forms[part as usize];
            if kinds.space(form.kind).wall.clearance(facing(here, form.turned))
                < self.skin / 2.0 + kinds.slack + self.inset
            {
                self.at_wall.push(part);
            }
            let extent = kinds.extent(form.kind);
            let highest = extent[1] + kinds.longest[1] + near;
            for &(there, other) in
                self.by_height[rank + 1..].iter().take_while(|(there, _)| there[1] - here[1] < highest)
            {
                scanned += 1;
                let (other_form, offset) = (self.forms[other as usize], [there[0] - here[0], there[1] - here[1]]);
                let other_extent = kinds.extent(other_form.kind);
                if (offset[0].abs() > extent[0] + other_extent[0] + near)
                    | (offset[1] > extent[1] + other_extent[1] + near)
                {
                    continue;
                }
                looked_up += 1;
                let (field, is_reversed) = kinds.pair(form, other_form);
                if field.clearance(facing(offset, is_reversed)) < near {
                    let list = &mut self.pairs[usize::from(form.turned != other_form.turned)];
                    list.push((if is_reversed { [other, part] } else { [part, other] }, field));
                }
            }
        }
        self.work += scanned / 4 + 2 * looked_up + 3 * at.len() as u64;
    }

    /// Calls `contact(pushed, pushing, depth, direction)` for each overlap; the wall pushes as `None`.
    #[inline(always)]
    fn for_each_contact(&mut self, at: &[Xy], mut contact: impl FnMut(usize, Option<usize>, f32, Xy)) {
        if !self.lists_hold(at) {
            self.list_neighbours(at);
        }
        let kinds = self.kinds;
        let aim = self.extra_gap + kinds.slack;
        for pairs in &self.pairs {
            // Three short passes, with no branch on the data, overlap better in the processor than one long one.
            self.close.resize(self.close.len().max(pairs.len()), Default::default());
            let (close, mut count) = (self.close.as_mut_slice(), 0);
            for (index, &(pair, field)) in pairs.iter().enumerate() {
                let (from, to) = (at[pair[0] as usize], at[pair[1] as usize]);
                let offset = [to[0] - from[0], to[1] - from[1]];
                let cell = field.cell(offset);
                close[count] = (index as u32, offset, cell.first_block, 0.0);
                count += usize::from(cell.clearance < aim);
            }
            for (index, vector, list, depth) in &mut close[..count] {
                let probe = pairs[*index as usize].1.probe_list(*list, *vector);
                (*vector, *depth) = (probe.outwards, (aim - probe.distance).max(0.0));
            }
            for &(index, outwards, _, depth) in &close[..count] {
                let [first, second] = pairs[index as usize].0;
                contact(second as usize, Some(first as usize), depth, outwards);
            }
        }
        let clear = kinds.slack + self.inset;
        for part in self.at_wall.iter().map(|&part| part as usize) {
            let OrientedKind { kind, turned } = self.forms[part];
            if let Some(probe) = kinds.space(kind).wall.within(facing(at[part], turned), clear) {
                contact(part, None, clear - probe.distance, facing(probe.outwards, turned));
            }
        }
        self.work += (self.pairs[0].len() + self.pairs[1].len() + self.at_wall.len() + at.len() + 16) as u64;
    }

    /// Each part's share of the energy.
    pub fn blame(&mut self, at: &[Xy], shares: &mut Vec<f32>) {
        shares.clear();
        shares.resize(at.len(), 0.0);
        self.for_each_contact(at, |pushed, pushing, depth, _| {
            pushing.into_iter().chain([pushed]).for_each(|part| shares[part] += depth * depth)
        });
    }
}

impl Objective for Overlap<'_> {
    fn evaluate(&mut self, x: &[f32], gradient: &mut [f32]) -> f32 {
        let at = &x.as_chunks::<2>().0[..self.forms.len()];
        gradient.fill(0.0);
        let gradient = gradient.as_chunks_mut::<2>().0;
        let (mut energy, mut deepest) = (0.0, 0.0_f32);
        self.for_each_contact(at, |pushed, pushing, depth, direction| {
            let force = [2.0 * depth * direction[0], 2.0 * depth * direction[1]];
            energy += depth * depth;
            deepest = if depth > deepest { depth } else { deepest };
            gradient[pushed] = [gradient[pushed][0] - force[0], gradient[pushed][1] - force[1]];
            if let Some(pushing) = pushing {
                gradient[pushing] = [gradient[pushing][0] + force[0], gradient[pushing][1] + force[1]];
            }
        });
        self.deepest = deepest;
        energy
    }
}
