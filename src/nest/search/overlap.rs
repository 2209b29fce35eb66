//! The energy of an arrangement: the sum of squared depths, part into part and part over the margin.

use crate::nest::field::{Field, Xy};
use crate::nest::lbfgs::Objective;
use crate::nest::space::{Space, facing};

/// As a share of the part's size. Wider means longer lists, narrower more of them.
const SKIN: f32 = 0.2;

pub(super) struct Overlap<'a> {
    space: &'a Space,
    turned: Vec<bool>,
    /// The gap aimed for, beyond the spacing.
    extra_gap: f32,
    /// The lists hold all that come within this distance of touching.
    skin: f32,
    /// Where the parts were when the lists were made.
    listed_at: Vec<Xy>,
    same: Vec<[u32; 2]>,
    /// The part as drawn comes first.
    opposite: Vec<[u32; 2]>,
    at_wall: Vec<u32>,
    /// The pairs that may touch: first with their offset and list in the field, then with their direction and depth.
    close: Vec<([u32; 2], Xy, u32, f32)>,
    /// Part numbers by y, kept from one listing to the next because it hardly changes.
    by_height: Vec<(Xy, u32)>,
    /// The greatest depth at the last evaluation.
    pub deepest: f32,
    /// Counts probes and their equivalents in time.
    pub work: u64,
}

impl<'a> Overlap<'a> {
    pub fn new(space: &'a Space) -> Self {
        let (turned, listed_at, same, opposite, at_wall, close, by_height) = Default::default();
        let skin = SKIN * space.size;
        Self {
            space,
            turned,
            extra_gap: 0.0,
            skin,
            listed_at,
            same,
            opposite,
            at_wall,
            close,
            by_height,
            deepest: 0.0,
            work: 0,
        }
    }

    pub fn reset(&mut self, turned: &[bool], extra_gap: f32) {
        turned.clone_into(&mut self.turned);
        self.extra_gap = extra_gap;
        self.listed_at.clear();
        if self.by_height.len() != turned.len() {
            self.by_height.clear();
            self.by_height.extend((0..turned.len() as u32).map(|part| ([0.0; 2], part)));
        }
    }

    fn lists_hold(&self, at: &[Xy]) -> bool {
        let limit = (self.skin / 2.0).powi(2);
        let has_strayed = |(now, then): (&Xy, &Xy)| (now[0] - then[0]).powi(2) + (now[1] - then[1]).powi(2) > limit;
        self.listed_at.len() == at.len()
            && !at.iter().zip(&self.listed_at).map(has_strayed).fold(false, |any, strayed| any | strayed)
    }

    fn list_neighbours(&mut self, at: &[Xy]) {
        let (space, near) = (self.space, self.skin + self.extra_gap + self.space.slack);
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
        self.same.clear();
        self.opposite.clear();
        self.at_wall.clear();
        let (mut scanned, mut looked_up) = (0, 0);
        for (rank, &(here, part)) in self.by_height.iter().enumerate() {
            let is_turned = self.turned[part as usize];
            if space.wall.clearance(facing(here, is_turned)) < self.skin / 2.0 + space.slack {
                self.at_wall.push(part);
            }
            for &(there, other) in
                self.by_height[rank + 1..].iter().take_while(|(there, _)| there[1] - here[1] < space.reach[1] + near)
            {
                scanned += 1;
                if (there[0] - here[0]).abs() > space.reach[0] + near {
                    continue;
                }
                looked_up += 1;
                let turned = [is_turned, self.turned[other as usize]];
                let (field, offset) = space.pair([there[0] - here[0], there[1] - here[1]], turned);
                if field.clearance(offset) < near {
                    let list = if turned[0] == turned[1] { &mut self.same } else { &mut self.opposite };
                    list.push(if is_turned { [other, part] } else { [part, other] });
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
        let space = self.space;
        let aim = self.extra_gap + space.slack;
        let lists: [(&Field, &[[u32; 2]]); 2] = [(&space.same, &self.same), (space.opposite(), &self.opposite)];
        for (field, pairs) in lists {
            // Three short passes, with no branch on the data, overlap better in the processor than one long one.
            self.close.resize(self.close.len().max(pairs.len()), Default::default());
            let (close, mut count) = (self.close.as_mut_slice(), 0);
            for &pair in pairs {
                let (from, to) = (at[pair[0] as usize], at[pair[1] as usize]);
                let offset = [to[0] - from[0], to[1] - from[1]];
                let cell = field.cell(offset);
                close[count] = (pair, offset, cell.first_block, 0.0);
                count += usize::from(cell.clearance < aim);
            }
            for (_, vector, list, depth) in &mut close[..count] {
                let probe = field.probe_list(*list, *vector);
                (*vector, *depth) = (probe.outwards, (aim - probe.distance).max(0.0));
            }
            for &([first, second], outwards, _, depth) in &close[..count] {
                contact(second as usize, Some(first as usize), depth, outwards);
            }
        }
        for part in self.at_wall.iter().map(|&part| part as usize) {
            if let Some(probe) = space.wall.within(facing(at[part], self.turned[part]), space.slack) {
                contact(part, None, space.slack - probe.distance, facing(probe.outwards, self.turned[part]));
            }
        }
        self.work += (self.same.len() + self.opposite.len() + self.at_wall.len() + at.len() + 16) as u64;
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
        let at = &x.as_chunks::<2>().0[..self.turned.len()];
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
