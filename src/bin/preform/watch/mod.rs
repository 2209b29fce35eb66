//! The drop folder. The `watcher` takes what a `scan` finds; each `attempt` has a `worker` nest the
//! drawing and give its `verdict`, and publishes the results through the `journal`.

mod alarm;
mod attempt;
mod journal;
mod lock;
mod log;
mod options;
mod scan;
mod shares;
mod state;
mod verdict;
mod versions;
mod watcher;
mod worker;

pub use options::{DEFAULT_FOLDERS, Options};
pub use watcher::run;
