//! Machine time, cost and prices, from a shop's own [`Rates`].
//!
//! [`Job::quote`](crate::job::Job::quote) finds the tables for each quantity, and gives a [`Price`] for each.
//!
//! 1. The [`MachineTime`] is so many seconds for each table, ply, course and metre of tape.
//! 2. The [`Cost`] is that of the setup, of the machine's time, of the tape and of the parts.
//! 3. An item bears its own tape and its own parts, and a share of the rest by the room that it takes on the tables.
//! 4. Its unit price is that with the markup, rounded up to the currency's smallest unit.
//!
//! All [`Money`] is decimal, so the total is exactly the sum of the unit prices times their quantities.

mod calculation;
mod money;
mod rates;
mod rates_file;
mod result;
mod slips;
mod time;

pub(crate) use calculation::{ItemWorkload, Workload};
pub use money::Money;
pub use rates::Rates;
pub use result::{Cost, ItemPrice, Price};
pub use time::MachineTime;
