//! `preform export` and `preform fill`

use std::fs::File;
use std::path::{Path, PathBuf};

use preform_nest::job::{Drawings, Input, Job, Outcome, Overrides, Settings, literal_path};

use super::input::{self, file_of};
use super::summary;
use crate::args::{ExportArgs, FillArgs};
use crate::console::{self, Console, Status};
use crate::disk::{Delivery, names};
use crate::failure::Failure;
use crate::progress::Progress;

pub fn export(args: ExportArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.layout, args.common.json);
    console.conclude(run_export(&args, flags, &console))
}

pub fn fill(args: FillArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.export.layout, args.export.common.json);
    match (run_fill(&args, flags, &console), &args.more) {
        // Only the order has rows, so its name goes before them.
        (Err(failure), Some(order)) if !failure.report().rows.is_empty() => {
            Console::about(order, console.is_json).fail(&failure)
        }
        (outcome, _) => console.conclude(outcome),
    }
}

fn run_export(args: &ExportArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    let settings = args.common.configuration(flags).settings_for(file_of(&args.layout))?;
    let outcome = Job::new(&settings).export(&read_layout(&args.layout)?)?;
    deliver(outcome, args, None, &settings, console)
}

fn run_fill(
    FillArgs { export: args, more }: &FillArgs,
    flags: Overrides,
    console: &Console,
) -> Result<Status, Failure> {
    let more = more.as_deref();
    if file_of(&args.layout).is_none() && more.is_some_and(|more| file_of(more).is_none()) {
        return Err(Failure::of_settings(&[], "only one input can come from standard input", "Name a file for one."));
    }
    let configuration = args.common.configuration(flags);
    // The new parts are read as `nest` or `plan` would read them, so their settings file is the one that applies.
    let more_file = more.and_then(file_of);
    let settings = configuration.settings_for(more_file.or(file_of(&args.layout)))?;
    let layout = read_layout(&args.layout)?;
    let progress = Progress::single();
    let job = Job::new(&settings).observed_by(&progress);
    let outcome = match more {
        Some(more) => {
            let input = input::read(more).map_err(|error| Failure::from(error).about(more))?;
            job.fill_with(&layout, &input, Drawings::configured(&configuration, more_file))?
        }
        None => job.fill(&layout)?,
    };
    drop(progress);
    deliver(outcome, args, more_file, &settings, console)
}

fn read_layout(argument: &Path) -> Result<Input, Failure> {
    let name = argument.display().to_string();
    Ok(match file_of(argument) {
        Some(path) => {
            Input::of_layout(name, File::open(literal_path(path)).map_err(|error| Failure::cannot_read(&error))?)?
        }
        None => Input::of_layout(name, std::io::stdin().lock())?,
    })
}

/// `more` is the file of the drawing or the order that was added.
fn deliver(
    mut outcome: Outcome,
    args: &ExportArgs,
    more: Option<&Path>,
    settings: &Settings,
    console: &Console,
) -> Result<Status, Failure> {
    let layout = file_of(&args.layout);
    let stem = (!args.dry_run).then(|| stem(&outcome, layout, settings.out.as_deref()));
    if let Some(stem) = &stem {
        outcome = outcome.to_be_saved_as(stem);
        let drawings = outcome.origins().iter().filter_map(|origin| origin.path.as_deref());
        let inputs = drawings.chain(layout).chain(more).chain(settings.keep_out_files.iter().map(PathBuf::as_path));
        Delivery::sparing(inputs).save(&outcome, stem)?;
    }
    console.notify(&outcome.notices());
    if console.is_json {
        console::print(&outcome.to_json());
    } else {
        summary::of_rework(&outcome, stem.as_deref(), settings);
    }
    Ok(Status::Done)
}

fn stem(outcome: &Outcome, layout: Option<&Path>, out: Option<&Path>) -> PathBuf {
    let name = layout.and_then(Path::file_stem).unwrap_or("stdin".as_ref());
    let folder = out.or(layout.and_then(Path::parent)).unwrap_or(Path::new(""));
    let name = outcome.rework().map_or(name.into(), |rework| rework.file_stem(name));
    folder.join(names::unreserved(&name))
}
