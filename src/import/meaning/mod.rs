//! Decides what each curve is for.

pub(super) mod frame;
pub(super) mod repeats;
