//! What a search is to place, and where.

use super::arrangement::Arrangement;
use crate::nest::control::Control;
use crate::nest::kinds::Kinds;
use crate::nest::load::{Load, Worth};

#[derive(Clone, Copy)]
pub(in crate::nest) struct Problem<'a> {
    pub kinds: &'a Kinds,
    pub control: &'a Control<'a>,
    pub load: &'a Load,
    /// How much smaller the table's radius is taken to be.
    pub inset: f32,
}

impl<'a> Problem<'a> {
    /// On the whole table.
    pub fn new(kinds: &'a Kinds, control: &'a Control<'a>, load: &'a Load) -> Self {
        Self { kinds, control, load, inset: 0.0 }
    }

    pub(super) fn worth_of(&self, parts: &Arrangement) -> Worth {
        self.load.worth_of(parts.kinds())
    }

    /// Whether there is more than one set of parts that is worth `target`.
    pub(super) fn has_choice(&self, target: Worth) -> bool {
        self.kinds.is_mixed() && target < self.load.total_worth()
    }

    /// That of the circle which the parts must stay in.
    pub fn radius(&self) -> f64 {
        self.kinds.of(0).shape.usable_radius - f64::from(self.inset)
    }
}
