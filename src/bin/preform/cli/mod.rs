//! Arguments, printing and exit codes.

mod args;
mod batch;
mod compare;
pub mod console;
mod inspect;
mod nest;
mod progress;
mod verify;

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::{CommandFactory, Parser};
use preform_nest::{Drawing, ImportOptions};

use crate::settings::Sources;
use crate::watch;
use args::{Cli, Command, WatchArgs};
use console::{Console, Status};

pub fn run() -> ExitCode {
    let status = match Cli::parse().command {
        Command::Nest(args) => nest::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Watch(args) => run_watch(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "preform", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end());
            Status::Done
        }
    };
    console::exit_code(status)
}

fn run_watch(args: WatchArgs) -> Status {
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
        json: args.common.json,
        sources: Sources { flags: args.flags, config: args.common.config },
    };
    watch::run(&options, progress::interrupt_flag())
}

/// The path, unless it stands for standard input.
fn file_of(input: &Path) -> Option<&Path> {
    Some(input).filter(|input| input.as_os_str() != "-")
}

fn read_drawing(input: &Path, options: &ImportOptions) -> Result<Drawing, preform_nest::Error> {
    match file_of(input) {
        Some(path) => Drawing::from_file(path, options),
        None => Drawing::from_reader(std::io::stdin().lock(), options),
    }
}

/// Runs a command that takes one file, and reports its failure.
fn with_input(
    input: &Path,
    json: bool,
    command: impl FnOnce(&Console) -> Result<Status, crate::job::Failure>,
) -> Status {
    let console = Console { input: input.display().to_string(), json };
    command(&console).unwrap_or_else(|failure| console.fail(&failure))
}
