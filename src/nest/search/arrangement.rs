//! Parts on the table, which may overlap.

use crate::nest::field::{Xy, to_point, to_xy};
use crate::nest::spot::{OrientedKind, Spot};

/// One part of an arrangement.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub at: Xy,
    pub oriented: OrientedKind,
}

/// The positions are a list of their own, since they are the solver's variables.
#[derive(Clone, Default)]
pub(super) struct Arrangement {
    pub positions: Vec<Xy>,
    /// For each of `positions`.
    pub oriented: Vec<OrientedKind>,
    /// As of the last relaxation; zero if it is legal.
    pub energy: f32,
}

impl Arrangement {
    /// Not yet relaxed.
    pub fn of(spots: impl IntoIterator<Item = Spot>) -> Self {
        let (positions, oriented) = spots.into_iter().map(|spot| (to_xy(spot.at), spot.oriented_kind())).unzip();
        Self { positions, oriented, energy: f32::MAX }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> + '_ {
        self.positions.iter().zip(&self.oriented).map(|(&at, &oriented)| Part { at, oriented })
    }

    pub fn spots(&self) -> Vec<Spot> {
        let spot = |Part { at, oriented }| Spot { at: to_point(at), turned: oriented.turned, kind: oriented.kind };
        self.parts().map(spot).collect()
    }

    /// As a clone, but in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.positions.clone_from(&other.positions);
        self.oriented.clone_from(&other.oriented);
        self.energy = other.energy;
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// That of each part.
    pub fn kinds(&self) -> impl Iterator<Item = u16> + '_ {
        self.oriented.iter().map(|oriented| oriented.kind)
    }

    pub fn kind_of(&self, part: usize) -> u16 {
        self.oriented[part].kind
    }

    pub fn is_legal(&self) -> bool {
        self.energy == 0.0
    }

    pub fn add(&mut self, part: Part) {
        self.positions.push(part.at);
        self.oriented.push(part.oriented);
    }

    /// The last part takes its index.
    pub fn remove(&mut self, part: usize) -> Part {
        Part { at: self.positions.swap_remove(part), oriented: self.oriented.swap_remove(part) }
    }
}
