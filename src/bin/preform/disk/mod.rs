//! How results reach the disk. `delivery` saves an outcome in place of the `earlier` results under its name,
//! `replace` swaps a set of files whole or not at all, and `durable` makes each step outlast a power cut.

mod delivery;
pub mod durable;
mod earlier;
pub mod keep_out;
pub mod names;
mod replace;

pub use delivery::Delivery;
pub use earlier::Record;
pub use replace::write_text;
