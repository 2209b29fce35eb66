//! `preform compare`

use std::path::Path;

use preform_nest::job::{Comparison, Job, Overrides, Trial};

use super::input::{self, file_of};
use crate::args::CompareArgs;
use crate::console::{self, Console, Status};
use crate::disk::write_text;
use crate::failure::Failure;
use crate::progress::Progress;

pub fn run(args: CompareArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.file, args.common.json);
    console.conclude(compare(&args, flags, &console))
}

fn compare(args: &CompareArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    let settings = args.common.configuration(flags).settings_for(file_of(&args.file))?;
    let job = Job::new(&settings);
    let inspection = job.inspect(&input::read(&args.file)?);
    console.notify(inspection.accepted()?.notices());
    let comparison = job.observed_by(&Progress::single()).compare(&inspection)?;
    if let Some(trial) = comparison.trials().first() {
        console.notify(trial.nesting.layout().keep_out().notices());
    }
    if let Some(path) = &args.svg {
        let inputs: Vec<&Path> =
            [&args.file].into_iter().chain(&settings.keep_out_files).map(|path| path.as_path()).collect();
        write_text(path, &comparison.to_svg(), &inputs)?;
    }
    if console.is_json {
        console::print(&comparison.to_json());
    } else {
        list(&console.input, &comparison);
    }
    Ok(Status::Done)
}

fn list(input: &str, comparison: &Comparison) {
    let upper_bound = comparison.trials().first().map_or(0, |trial| trial.nesting.upper_bound());
    console::say(&format!("{input}: upper bound {upper_bound}"));
    console::print(&format!("  {:<14}{:>7}{:>13}{:>10}", "strategy", "count", "utilisation", "time"));
    for Trial { nesting, time, .. } in comparison.trials() {
        let strategy = nesting.options().strategy;
        let count = nesting.layout().count();
        let percent = 100.0 * nesting.layout().utilisation();
        let seconds = time.as_secs_f64();
        let remark = if nesting.was_cut_short() { "  stopped early" } else { "" };
        console::print(&format!("  {strategy:<14}{count:>7}{percent:>11.1} %{seconds:>8.3} s{remark}"));
    }
}
