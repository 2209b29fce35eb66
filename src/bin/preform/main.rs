//! The `preform` command.

mod cli;
mod job;
mod settings;
mod watch;

fn main() -> std::process::ExitCode {
    cli::run()
}
