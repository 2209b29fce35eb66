//! From an order to tables; no I/O. `planner` takes each layup in turn, and chooses between tables that are
//! `mixed` and tables of one kind.

mod item;
mod leftovers;
mod mixed;
mod most_sets;
mod outcome;
mod planner;
mod workshop;

pub use item::{Item, Sets};
pub use outcome::{Plan, PlannedTable};
pub use planner::{plan, plan_observed};
pub(crate) use workshop::MOST_KINDS_MIXED;
