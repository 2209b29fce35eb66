//! `preform plan`

use std::path::{Path, PathBuf};

use preform_nest::job::{Drawings, Job, Overrides};

use super::input::{self, file_of};
use super::summary;
use crate::args::PlanArgs;
use crate::console::{self, Console, Status};
use crate::disk::{Delivery, names};
use crate::failure::Failure;
use crate::progress::Progress;

pub fn run(args: PlanArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.input, args.common.json);
    console.conclude(plan(&args, flags, &console))
}

fn plan(args: &PlanArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    if flags.sets("quantity") {
        let failure = Failure::of_settings(
            &["quantity", "sets"],
            "a quantity is for nesting one part",
            "Give sets, or the quantities in the order.",
        );
        return Err(failure.with_message("--quantity is for nest. Give --sets, or the quantities in the order."));
    }
    let file = file_of(&args.input);
    let configuration = args.common.configuration(flags);
    let settings = configuration.settings_for(file)?;
    let input = input::read(&args.input)?;
    let mut outcome = Job::new(&settings)
        .observed_by(&Progress::single())
        .plan(&input, Drawings::configured(&configuration, file))?;

    let stem = (!args.dry_run).then(|| stem(file, settings.out.as_deref()));
    if let Some(stem) = &stem {
        outcome = outcome.to_be_saved_as(stem);
        let drawings = outcome.origins().iter().filter_map(|origin| origin.path.as_deref());
        let mut delivery = Delivery::sparing(drawings.chain(file));
        delivery.save(&outcome, stem)?;
        delivery.sweep(&outcome, stem, false)?;
    }
    console.notify(&outcome.notices());
    if console.is_json {
        console::print(&outcome.to_json());
    } else {
        summary::of_plan(&outcome, stem.as_deref(), &settings);
    }
    Ok(Status::Done)
}

fn stem(file: Option<&Path>, out: Option<&Path>) -> PathBuf {
    let name = names::unreserved(file.and_then(Path::file_stem).unwrap_or("stdin".as_ref()));
    let folder = out.or(file.and_then(Path::parent)).unwrap_or(Path::new(""));
    folder.join(name)
}
