//! The machine's time, from a shop's own [`Rates`].

mod money;
mod rates;
mod rates_file;
mod time;

pub use money::Money;
pub use rates::Rates;
pub use time::MachineTime;
