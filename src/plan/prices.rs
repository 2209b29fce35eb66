//! What a part of each kind costs, in tables.

use crate::nest::{Load, Supply, Worth};

/// A table's worth in the search's whole numbers. The smallest part that is allowed is still worth a hundred.
const WORTH_OF_A_TABLE: f64 = 1e7;

#[derive(Clone)]
pub(super) struct Prices {
    /// By kind.
    pub of_part: Vec<f64>,
}

impl Prices {
    /// Of so many parts of each kind.
    pub fn of(&self, counts: &[usize]) -> f64 {
        self.of_part.iter().zip(counts).map(|(price, &count)| price * count as f64).sum()
    }

    /// The same, without the parts beyond `most`.
    pub fn of_at_most(&self, counts: &[usize], most: &[usize]) -> f64 {
        self.of_part
            .iter()
            .zip(counts.iter().zip(most))
            .map(|(price, (&count, &most))| price * count.min(most) as f64)
            .sum()
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { of_part: self.of_part.iter().map(|price| price * factor).collect() }
    }

    /// This `share` of the way to `other`.
    pub fn moved_towards(&self, other: &Self, share: f64) -> Self {
        let moved = |(own, other): (&f64, &f64)| own + share * (other - own);
        Self { of_part: self.of_part.iter().zip(&other.of_part).map(moved).collect() }
    }

    /// Up to `most` of each kind, with fresh starts in proportion to `shares`.
    pub fn load(&self, most: &[usize], shares: &[usize]) -> Load {
        let supply =
            |kind: usize| Supply { worth: worth(self.of_part[kind]).max(1), most: most[kind], share: shares[kind] };
        Load { supplies: (0..most.len()).map(supply).collect() }
    }
}

/// So many tables in the search's whole numbers.
pub(super) fn worth(tables: f64) -> Worth {
    (tables * WORTH_OF_A_TABLE).round() as Worth
}
