//! Currencies, and amounts in them.

use std::fmt;

use rust_decimal::{Decimal, RoundingStrategy};

/// A division leaves an error in its 28th digit. What lies beyond this many decimals is that error, and must not
/// round a price up.
const TRUSTED_DECIMALS: u32 = 12;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Currency {
    /// Three capital letters.
    pub code: String,
    /// Of its smallest unit: 2 for cents.
    pub decimals: u32,
}

impl Currency {
    /// For a price, which must cover its cost.
    pub(super) fn rounded_up(&self, amount: Decimal) -> Money {
        self.rounded(amount, RoundingStrategy::AwayFromZero)
    }

    /// For an amount that is only shown, or that is whole already.
    pub(super) fn nearest(&self, amount: Decimal) -> Money {
        self.rounded(amount, RoundingStrategy::MidpointAwayFromZero)
    }

    fn rounded(&self, amount: Decimal, strategy: RoundingStrategy) -> Money {
        let mut amount = amount.round_dp(TRUSTED_DECIMALS).round_dp_with_strategy(self.decimals, strategy);
        // Rounding adds no zeros.
        amount.rescale(self.decimals);
        Money { amount }
    }
}

/// An exact amount. It is displayed with its currency's decimals and without the currency, such as `480.50` for euros
/// and `72075` for yen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Money {
    pub(super) amount: Decimal,
}

impl Money {
    /// The amount without its decimal point: 48050 for `480.50`.
    pub fn in_smallest_units(self) -> i128 {
        self.amount.mantissa()
    }
}

impl fmt::Display for Money {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.amount.fmt(formatter)
    }
}
