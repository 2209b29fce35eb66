//! From an order to tables; no I/O.
//!
//! `planner` divides the order into groups of kinds that may share a table. Each `group` is a cutting-stock problem,
//! which `cutting_stock` solves by column generation, after Gilmore and Gomory. A column is a `pattern`: the counts
//! of one legal layout. Every pattern that any search finds is kept in the `pool`.
//!
//! 1. `whole_sets` puts as many complete sets on one table as it can. That settles an order which fits one table.
//! 2. The `sequential` heuristic makes a first complete plan, so that there is one whenever the time is up.
//! 3. Nesting each kind `apart` gives the first columns. In `generation`, the linear relaxation of the `master`
//!    problem gives `prices`, and the nester's search for the dearest table is the pricing problem.
//! 4. The master problem as an integer programme chooses whole repeats, and the sequential heuristic fills the few
//!    tables that it leaves over.
//! 5. `improve` works the emptiest table into the others, and replans a few layouts at a time to need fewer.
//!
//! These steps share a `mixer`, and run once for each of the `stages` of effort. The cheapest plan of all is taken.
//!
//! Where `layups` may mix, several ways to group them are planned like that as `trials`, and `likeness` proposes them.
//! At the very end, `extras` fill the room that is left.

mod apart;
mod context;
mod cutting_stock;
mod extras;
mod generation;
mod group;
mod improve;
mod item;
mod layups;
mod likeness;
mod master;
mod mixer;
mod most_sets;
mod outcome;
mod pattern;
mod planner;
mod pool;
mod prices;
mod sequential;
mod stages;
mod trials;
mod whole_sets;

pub(crate) use context::MOST_KINDS_MIXED;
pub use item::{Item, Sets};
pub use outcome::{Plan, PlannedTable};
pub(crate) use planner::LAYOUT_COSTS;
pub use planner::{plan, plan_observed};
