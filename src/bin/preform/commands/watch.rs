//! `preform watch`

use std::time::Duration;

use crate::args::WatchArgs;
use crate::console::Status;
use crate::settings::Sources;
use crate::{interrupt, watch};

pub fn run(args: WatchArgs) -> Status {
    let [layouts, done, failed] = watch::DEFAULT_FOLDERS.map(|name| args.dir.join(name));
    let options = watch::Options {
        out: args.flags.output.out.clone().unwrap_or(layouts),
        done: args.done.unwrap_or(done),
        failed: args.failed.unwrap_or(failed),
        root: args.dir,
        settle: Duration::from_secs_f64(args.settle),
        patience: Duration::from_secs_f64(args.patience.unwrap_or(if args.once { 10.0 } else { 60.0 })),
        poll: args.poll,
        once: args.once,
        width: args.jobs.drawings_at_once(2),
        json: args.common.json,
        sources: Sources { flags: args.flags, config: args.common.config },
    };
    watch::run(&options, interrupt::interrupt_flag())
}
