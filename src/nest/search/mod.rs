//! Relaxation and hopping: `rounds` hands out each `task`, which tries `starts` and `moves`, and
//! lets `relax` lower the `overlap` of each.

mod moves;
mod overlap;
mod relax;
mod rounds;
mod starts;
mod task;
mod vacancy;
mod widen;

pub(super) use rounds::Search;
pub(super) use widen::widen;
