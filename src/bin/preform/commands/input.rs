//! The one file that a command is given.

use std::path::Path;

use preform_nest::{Drawing, ImportOptions};

use crate::console::{Console, Status};
use crate::failure::Failure;
use crate::job::names;

/// The path, unless it stands for standard input.
pub fn file_of(input: &Path) -> Option<&Path> {
    Some(input).filter(|input| input.as_os_str() != "-")
}

pub fn read_drawing(input: &Path, options: &ImportOptions) -> Result<Drawing, preform_nest::Error> {
    match file_of(input) {
        Some(path) => Drawing::from_file(names::literal(path), options),
        None => Drawing::from_reader(std::io::stdin().lock(), options),
    }
}

/// Runs a command that takes one file, and reports its failure.
pub fn with_input(input: &Path, json: bool, command: impl FnOnce(&Console) -> Result<Status, Failure>) -> Status {
    let console = Console { input: input.display().to_string(), json };
    command(&console).unwrap_or_else(|failure| console.fail(&failure))
}
