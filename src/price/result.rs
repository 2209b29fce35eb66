//! What one quantity costs, and what it sells for.

use super::money::Money;
use super::time::MachineTime;

/// The price of one quantity, and the work that it rests on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Price {
    /// The number of parts or, for an order or a kit, of sets.
    pub quantity: usize,
    /// The tables to lay, repeats included.
    pub tables: usize,
    /// How many of them are distinct.
    pub layouts: usize,
    /// For one kind of part: the greatest quantity that those tables could take.
    pub same_tables_hold: Option<usize>,
    /// Of all tables; `None` if some part has no layup.
    pub tape_m: Option<f64>,
    /// Of all tables.
    pub machine_time: MachineTime,
    /// The shop's own, which is not for a customer to see.
    pub cost: Cost,
    /// In the order of the job's items.
    pub items: Vec<ItemPrice>,
    /// Of one part or one set. Times the quantity, it is exactly the total.
    pub unit_price: Money,
    /// Exactly the sum of the items' totals.
    pub total_price: Money,
}

/// What the work costs the shop, before the markup. Each amount is rounded to be shown; prices come from the exact ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// For the order, and for each distinct layout.
    pub setup: Money,
    /// For the machine's time.
    pub machine: Money,
    /// For the length of tape.
    pub tape: Money,
    /// For the number of parts.
    pub parts: Money,
}

/// One line of a price.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ItemPrice {
    /// The item's name.
    pub name: String,
    /// Its parts, in all sets together.
    pub quantity: usize,
    /// Of one part.
    pub unit_price: Money,
    /// Exactly the unit price times the quantity.
    pub total_price: Money,
}
