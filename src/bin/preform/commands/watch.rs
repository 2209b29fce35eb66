//! `preform watch`

use std::time::Duration;

use preform_nest::job::Overrides;

use crate::args::WatchArgs;
use crate::console::{self, Status};
use crate::interrupt::interrupt_flag;
use crate::watch;

/// Long enough for a large drawing to be copied over a slow network.
const PATIENCE_S: f64 = 60.0;

/// Somebody is waiting for a single pass to end.
const PATIENCE_OF_ONE_PASS_S: f64 = 10.0;

/// The drop folder leaves room for whatever else the machine does.
const CORES_FOR_EACH_DRAWING: usize = 2;

pub fn run(args: WatchArgs, flags: Overrides) -> Status {
    if flags.sets("sets") && flags.sets("quantity") {
        console::diagnose(
            "error: --quantity nests one part of each drawing, and --sets plans it as a kit. Give only one of them.",
        );
        return Status::Usage;
    }
    let [layouts, done, failed] = watch::DEFAULT_FOLDERS.map(|name| args.dir.join(name));
    let patience = args.patience.unwrap_or(if args.once { PATIENCE_OF_ONE_PASS_S } else { PATIENCE_S });
    let options = watch::Options {
        out: flags.settings().out.unwrap_or(layouts),
        done: args.done.unwrap_or(done),
        failed: args.failed.unwrap_or(failed),
        root: args.dir,
        settle: Duration::from_secs_f64(args.settle),
        patience: Duration::from_secs_f64(patience),
        poll: args.poll,
        once: args.once,
        drawings_at_once: args.jobs.drawings_at_once(CORES_FOR_EACH_DRAWING),
        json: args.common.json,
        configuration: args.common.configuration(flags),
    };
    watch::run(&options, interrupt_flag())
}
