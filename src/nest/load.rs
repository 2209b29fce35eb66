//! What a search may put on a table, and what each part is worth to it.
//!
//! The search always looks for a layout of more worth. That covers three tasks. With one kind whose parts are worth
//! 1, it places as many as fit. If all the parts that there are must be placed, their worth does not matter. With
//! the prices of a plan, it chooses among the kinds.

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

    /// How many of each kind a fresh start has. They may fall a little short of `worth`.
    pub fn counts_for(&self, worth: Worth) -> Vec<usize> {
        let of_shares: u128 = self.supplies.iter().map(|supply| u128::from(supply.worth) * supply.share as u128).sum();
        let count = |supply: &Supply| (supply.share as u128 * u128::from(worth) / of_shares.max(1)) as usize;
        self.supplies.iter().map(|supply| count(supply).min(supply.most)).collect()
    }

    /// As [`Self::counts_for`], but rounded up.
    pub fn counts_for_at_least(&self, worth: Worth) -> Vec<usize> {
        let rounded_up = |(count, supply): (usize, &Supply)| (count + supply.share.min(1)).min(supply.most);
        self.counts_for(worth).into_iter().zip(&self.supplies).map(rounded_up).collect()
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
