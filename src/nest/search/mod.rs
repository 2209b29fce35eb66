//! Overlap minimisation with basin hopping.
//!
//! An `arrangement` is worth a little more than the best legal layout, and its parts may overlap. Its energy is the
//! sum of the squared depths of `overlap`, and an energy of zero is a new best layout. To `relax` it is to follow the
//! gradient down to a local minimum. Hopping then has the `mover` make one of the `moves`, the `mixed_moves` or a
//! `crossover`, and relaxes again. Where a move leaves too little worth, `refill` says which parts to add.
//!
//! `rounds` keeps the most promising arrangements as candidates, and hands them out to parallel tasks. Each `task`
//! either hops on from a candidate, or tries fresh `starts` (`bands` for several kinds). Afterwards, `thin` makes
//! an overfull arrangement legal, and `widen` spends what room is left on the smallest gap.
//!
//! The constants here were tuned together on the benchmark shapes. Lengths are shares of a part's size, which is
//! the side of a square as large as the part with its clearance.

mod arrangement;
mod bands;
mod boxes;
mod crossover;
mod mixed_moves;
mod mover;
mod moves;
mod neighbours;
mod overlap;
mod problem;
mod refill;
mod relax;
mod round_size;
mod rounds;
mod starts;
mod task;
mod thin;
mod vacancy;
mod widen;

pub(super) use bands::FEWEST_IN_A_BAND;
pub(super) use problem::Problem;
pub(super) use round_size::RoundSize;
pub(super) use rounds::Search;
pub(super) use widen::widen;
