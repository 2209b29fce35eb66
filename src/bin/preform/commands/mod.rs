//! One file for each subcommand, and what they share.

mod ahead;
mod batch;
pub mod compare;
mod input;
pub mod inspect;
pub mod nest;
pub mod plan;
pub mod verify;
pub mod watch;
