//! The `preform` command. It finds the inputs, runs the library's `job` on them, and delivers the outcome: to the
//! `disk` and the `console` for the `commands`, through a journal for `watch`, and over HTTP for `serve`. It uses
//! the library's public API only.

mod args;
mod commands;
mod console;
mod describe;
mod disk;
mod failure;
mod flags;
mod interrupt;
mod progress;
#[cfg(feature = "serve")]
mod serve;
mod watch;

use std::process::ExitCode;

use args::{Command, Invocation};
use console::Status;

/// For a thread that reads a drawing: as much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    let Invocation { command, flags } = Invocation::parse();
    let status = match command {
        Command::Nest(args) => commands::nest::run(args, flags),
        Command::Plan(args) => commands::plan::run(args, flags),
        Command::Quote(args) => commands::quote::run(args, flags),
        Command::Inspect(args) => commands::inspect::run(args, flags),
        Command::Compare(args) => commands::compare::run(args, flags),
        Command::Verify(args) => commands::verify::run(args, flags),
        Command::Export(args) => commands::rework::export(args, flags),
        Command::Fill(args) => commands::rework::fill(args, flags),
        Command::Watch(args) => commands::watch::run(args, flags),
        #[cfg(feature = "serve")]
        Command::Serve(args) => serve::run(args, flags),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::definition(), "preform", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end());
            Status::Done
        }
    };
    console::exit_code(status)
}
