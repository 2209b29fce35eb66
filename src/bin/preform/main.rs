//! The `preform` command. It uses the library's public API only.

mod args;
mod commands;
mod console;
mod failure;
mod interrupt;
mod job;
mod progress;
#[cfg(feature = "serve")]
mod serve;
mod settings;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use console::Status;

fn main() -> ExitCode {
    let status = match Cli::parse().command {
        Command::Nest(args) => commands::nest::run(args),
        Command::Plan(args) => commands::plan::run(args),
        Command::Inspect(args) => commands::inspect::run(args),
        Command::Compare(args) => commands::compare::run(args),
        Command::Verify(args) => commands::verify::run(args),
        Command::Watch(args) => commands::watch::run(args),
        #[cfg(feature = "serve")]
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "preform", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end());
            Status::Done
        }
    };
    console::exit_code(status)
}
