//! Relaxation and hopping: `rounds` hands out each `task`, which tries `starts` and `moves`, and
//! lets `relax` lower the `overlap` of each.

mod bands;
mod goal;
mod moves;
mod overlap;
mod relax;
mod rounds;
mod starts;
mod task;
mod thin;
mod vacancy;
mod widen;

pub(super) use bands::FEWEST_IN_A_BAND;
pub(super) use goal::Problem;
pub(super) use rounds::Search;
pub(super) use thin::thin;
pub(super) use widen::widen;
