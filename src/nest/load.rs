//! What a search may put on a table, and what each part is worth to it.
//!
//! The search always looks for a layout of more worth. That covers three tasks. With one kind whose parts are worth
//! 1, it places as many as fit. If all the parts that there are must be placed, their worth does not matter. With
//! the prices of a plan, it chooses among the kinds.

use std::cmp::Reverse;

/// A whole number, so that sums are exact in any order.
pub(crate) type Worth = u64;

/// What a load says of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Supply {
    /// Of one part. It is at least 1 if there are any.
    pub worth: Worth,
    /// How many parts there are.
    pub most: usize,
    /// Fresh starts have the kinds in proportion to this.
    pub share: usize,
}

/// The parts that a search may choose from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load {
    /// By kind.
    pub supplies: Vec<Supply>,
}

impl Load {
    /// Of a single kind, whose worth is its count.
    pub fn as_many_as_fit() -> Self {
        Self { supplies: vec![Supply { worth: 1, most: usize::MAX, share: 1 }] }
    }

    pub fn worth_of_one(&self, kind: u16) -> Worth {
        self.supplies[usize::from(kind)].worth
    }

    pub fn worth_of(&self, kinds: impl Iterator<Item = u16>) -> Worth {
        kinds.map(|kind| self.worth_of_one(kind)).sum()
    }

    /// Of all the parts that there are.
    pub fn total_worth(&self) -> Worth {
        self.supplies
            .iter()
            .map(|supply| supply.worth.saturating_mul(supply.most as Worth))
            .fold(0, Worth::saturating_add)
    }

    /// How many of each kind a fresh start has for `worth`. That is at least one part, if any has a share.
    ///
    /// The dearest kinds are rounded first, so that the cheaper ones can make up the difference.
    pub fn counts_for(&self, worth: Worth) -> Vec<usize> {
        let worth_of_share = |kind: usize| self.supplies[kind].worth as f64 * self.supplies[kind].share as f64;
        let mut kinds: Vec<usize> = (0..self.supplies.len()).filter(|&kind| self.supplies[kind].share > 0).collect();
        kinds.sort_by_key(|&kind| Reverse(self.supplies[kind].worth));
        let mut counts = vec![0; self.supplies.len()];
        let mut worth_left = worth;
        let mut of_shares_left: f64 = kinds.iter().map(|&kind| worth_of_share(kind)).sum();
        for (rank, &kind) in kinds.iter().enumerate() {
            let supply = self.supplies[kind];
            let is_cheapest = rank + 1 == kinds.len();
            let count = if is_cheapest {
                worth_left.div_ceil(supply.worth) as usize
            } else {
                (supply.share as f64 * worth_left as f64 / of_shares_left).round() as usize
            };
            counts[kind] = count.min(supply.most);
            worth_left = worth_left.saturating_sub(supply.worth * counts[kind] as Worth);
            of_shares_left -= worth_of_share(kind);
        }
        counts
    }

    /// How many of each kind are left beside these parts.
    pub fn left_beside(&self, kinds: impl Iterator<Item = u16>) -> Vec<usize> {
        let mut left: Vec<usize> = self.supplies.iter().map(|supply| supply.most).collect();
        for kind in kinds {
            left[usize::from(kind)] -= 1;
        }
        left
    }

    /// The least worth that is clearly better than `worth`. With parts of many prices, smaller gains would keep the
    /// search busy with trading one for another.
    pub fn better_than(&self, worth: Worth) -> Worth {
        /// The least gain is the worth over this.
        const GAIN_DIVISOR: Worth = 800;
        let least_gain = if self.supplies.len() == 1 { 1 } else { (worth / GAIN_DIVISOR).max(1) };
        (worth + least_gain).min(self.total_worth()).max(worth + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_keeps_its_one_large_part_and_has_fewer_small_ones() {
        let supply = |worth, count| Supply { worth, most: count, share: count };
        let load = Load { supplies: vec![supply(1, 600), supply(600, 1)] };
        assert_eq!([1, 1100, 1200].map(|worth| load.counts_for(worth)), [[1, 0], [500, 1], [600, 1]]);
    }
}
