//! A path on the command line, which may stand for standard input.

use std::path::Path;

use preform_nest::Error;
use preform_nest::job::Input;

/// The path, unless it stands for standard input.
pub fn file_of(argument: &Path) -> Option<&Path> {
    Some(argument).filter(|argument| argument.as_os_str() != "-")
}

pub fn read(argument: &Path) -> Result<Input, Error> {
    match file_of(argument) {
        Some(path) => Input::from_file(path),
        None => Input::from_reader("-", std::io::stdin().lock()),
    }
}
