//! One file for each subcommand, and what they share.

mod batch;
pub mod compare;
mod input;
pub mod inspect;
mod namer;
pub mod nest;
pub mod plan;
mod price_list;
pub mod quote;
pub mod rework;
mod summary;
pub mod verify;
pub mod watch;
