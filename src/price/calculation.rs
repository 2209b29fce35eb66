//! From the work that a quantity takes to its price.

use rust_decimal::Decimal;
use rust_decimal::prelude::FromPrimitive;

use super::money::Currency;
use super::rates::{CostRates, Rates};
use super::result::{Cost, ItemPrice, Price};
use super::time::{MachineTime, SECONDS_PER_HOUR};
use crate::{Error, ErrorKind};

/// Up to this, a decimal number has room for the markup and for all digits that rounding trusts.
const MOST_COST: u64 = 10_000_000_000_000;

/// Of seconds, metres and square millimetres. The digits beyond are the noise of binary fractions.
const MEASURED_DECIMALS: u32 = 6;

/// What it takes to make one quantity.
pub(crate) struct Workload<'a> {
    /// Of parts, or of sets.
    pub quantity: usize,
    pub tables: usize,
    pub layouts: usize,
    pub same_tables_hold: Option<usize>,
    pub machine_time: MachineTime,
    pub items: Vec<ItemWorkload<'a>>,
}

pub(crate) struct ItemWorkload<'a> {
    pub name: &'a str,
    /// In all sets together; at least 1.
    pub quantity: usize,
    /// In all its parts together; `None` without a layup.
    pub tape_m: Option<f64>,
    /// The area that one part takes from a table.
    pub room_mm2: f64,
}

impl ItemWorkload<'_> {
    /// That of all its parts.
    fn room(&self) -> Decimal {
        decimal(self.room_mm2) * Decimal::from(self.quantity)
    }
}

impl Price {
    pub(crate) fn new(work: &Workload<'_>, rates: &Rates) -> Result<Self, Error> {
        let currency = rates.require_currency()?;
        let cost = ExactCost::new(work, &rates.cost)?;
        let items = item_prices(work, cost.setup + cost.machine, rates, currency);
        let total: Decimal = items.iter().map(|item| item.total_price.amount).sum();
        Ok(Self {
            quantity: work.quantity,
            tables: work.tables,
            layouts: work.layouts,
            same_tables_hold: work.same_tables_hold,
            tape_m: work.items.iter().map(|item| item.tape_m).sum(),
            machine_time: work.machine_time,
            cost: cost.rounded(currency),
            items,
            // Each item's quantity is a multiple of the sets, so this division leaves nothing over.
            unit_price: currency.nearest(total / Decimal::from(work.quantity)),
            total_price: currency.nearest(total),
        })
    }
}

/// A [`Cost`] before it is rounded.
struct ExactCost {
    setup: Decimal,
    machine: Decimal,
    tape: Decimal,
    parts: Decimal,
}

impl ExactCost {
    /// A product that is too large saturates, and is then refused with the sum.
    fn new(work: &Workload<'_>, rates: &CostRates) -> Result<Self, Error> {
        let metres: f64 = work.items.iter().filter_map(|item| item.tape_m).sum();
        let parts: Decimal = work.items.iter().map(|item| Decimal::from(item.quantity)).sum();
        let seconds = decimal(work.machine_time.seconds());
        let cost = Self {
            setup: rates.per_order + rates.per_layout * Decimal::from(work.layouts),
            machine: rates.per_hour.saturating_mul(seconds) / Decimal::from(SECONDS_PER_HOUR),
            tape: rates.per_metre.saturating_mul(decimal(metres)),
            parts: rates.per_part.saturating_mul(parts),
        };
        let sum =
            [cost.setup, cost.machine, cost.tape, cost.parts].into_iter().fold(Decimal::ZERO, Decimal::saturating_add);
        if sum > MOST_COST.into() {
            let cause = format!("the quantity {} is too dear to be priced exactly", work.quantity);
            return Err(Error::new(ErrorKind::LimitExceeded, cause, "Ask for less."));
        }
        Ok(cost)
    }

    fn rounded(&self, currency: &Currency) -> Cost {
        Cost {
            setup: currency.nearest(self.setup),
            machine: currency.nearest(self.machine),
            tape: currency.nearest(self.tape),
            parts: currency.nearest(self.parts),
        }
    }
}

/// `shared_cost` is what belongs to no single item.
fn item_prices(work: &Workload<'_>, shared_cost: Decimal, rates: &Rates, currency: &Currency) -> Vec<ItemPrice> {
    let all_room: Decimal = work.items.iter().map(ItemWorkload::room).sum();
    let markup_factor = Decimal::ONE + rates.markup_percent / Decimal::ONE_HUNDRED;
    let price_of = |item: &ItemWorkload<'_>| {
        let quantity = Decimal::from(item.quantity);
        let share = shared_cost * (item.room() / all_room);
        let tape = rates.cost.per_metre * decimal(item.tape_m.unwrap_or(0.0));
        let unit_cost = (share + tape) / quantity + rates.cost.per_part;
        let unit_price = currency.rounded_up(unit_cost * markup_factor);
        let total_price = currency.nearest(unit_price.amount * quantity);
        ItemPrice { name: item.name.into(), quantity: item.quantity, unit_price, total_price }
    };
    work.items.iter().map(price_of).collect()
}

fn decimal(measured: f64) -> Decimal {
    Decimal::from_f64(measured).unwrap_or(Decimal::MAX).round_dp(MEASURED_DECIMALS)
}
