//! What a search is to place, and where.

use crate::nest::control::Control;
use crate::nest::kinds::Kinds;

#[derive(Clone, Copy)]
pub(in crate::nest) struct Problem<'a> {
    pub kinds: &'a Kinds,
    pub control: &'a Control<'a>,
    /// The kind of each part, in the order in which they are wanted: an arrangement of n parts holds the
    /// first n. `None` for as many as fit of the only kind.
    pub load: Option<&'a [u16]>,
    /// How much smaller the table's radius is taken to be.
    pub inset: f32,
}

impl<'a> Problem<'a> {
    pub fn as_many_as_fit(kinds: &'a Kinds, control: &'a Control<'a>) -> Self {
        Self { kinds, control, load: None, inset: 0.0 }
    }

    pub fn of_load(kinds: &'a Kinds, control: &'a Control<'a>, load: &'a [u16]) -> Self {
        Self { load: Some(load), ..Self::as_many_as_fit(kinds, control) }
    }

    pub fn most_parts(&self) -> usize {
        self.load.map_or(usize::MAX, <[u16]>::len)
    }

    /// How many of each kind an arrangement of `count` parts holds.
    pub fn counts(&self, count: usize) -> Vec<usize> {
        let Some(load) = self.load else { return vec![count] };
        let mut counts = vec![0; self.kinds.regions.len()];
        for &kind in &load[..count] {
            counts[usize::from(kind)] += 1;
        }
        counts
    }

    /// That of the circle which the parts must stay in.
    pub fn radius(&self) -> f64 {
        self.kinds.of(0).shape.usable_radius - f64::from(self.inset)
    }
}
