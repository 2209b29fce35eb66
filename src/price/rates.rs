//! A shop's rates.

use rust_decimal::Decimal;

use super::money::Currency;
use super::time::{MachineTime, TimeRates};
use crate::model::Remedy;
use crate::tape::TapeTotals;
use crate::{Error, ErrorKind, Notice};

/// How long a shop's machine takes, what the shop's work costs, and what it adds to that.
///
/// ```
/// use preform_nest::price::Rates;
///
/// let rates = Rates::from_toml(b"currency = 'JPY'\n[seconds]\nper_table = 600\n[cost]\nper_hour = 21000")?;
/// assert_eq!(rates.currency(), Some("JPY"));
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rates {
    pub(super) currency: Option<Currency>,
    pub(super) markup_percent: Decimal,
    pub(super) seconds: TimeRates,
    pub(super) cost: CostRates,
    pub(super) sha256: String,
    pub(super) notices: Vec<Notice>,
}

/// In the currency.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct CostRates {
    pub per_order: Decimal,
    /// For each distinct layout.
    pub per_layout: Decimal,
    /// Of the machine's time.
    pub per_hour: Decimal,
    /// Of tape.
    pub per_metre: Decimal,
    pub per_part: Decimal,
}

impl Rates {
    /// The currency's code, such as `EUR`. Rates that are only for the machine's time need none.
    pub fn currency(&self) -> Option<&str> {
        self.currency.as_ref().map(|currency| currency.code.as_str())
    }

    /// The checksum of the bytes that they were read from.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }

    /// Notes on what looks like a slip that would make prices too low. They name rates, so no quote has them.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Whether any of them counts plies, courses or tape.
    pub(crate) fn need_a_layup(&self) -> bool {
        self.seconds.need_a_layup() || !self.cost.per_metre.is_zero()
    }

    /// For one table, laid once; `None` if it has no tape, and the time depends on that.
    pub(crate) fn time_for(&self, tape: Option<&TapeTotals>) -> Option<MachineTime> {
        self.seconds.time_for(tape)
    }

    pub(crate) fn require_currency(&self) -> Result<&Currency, Error> {
        self.currency.as_ref().ok_or_else(|| {
            let remedy =
                Remedy::new("Write one at the top of the rates file, as in currency = \"EUR\".").by(&["rates"]);
            Error::new(ErrorKind::InvalidSetting, "the rates name no currency", remedy)
        })
    }
}
