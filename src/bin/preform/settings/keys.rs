//! Settings by name, as a file or a URL gives them. They go through the flags' own parser.

use clap::{Arg, ArgAction, Args, Command, FromArgMatches};

use super::flags::Flags;

pub fn command() -> Command {
    Flags::augment_args(Command::new("settings").no_binary_name(true).disable_help_flag(true))
}

pub fn to_flags(arguments: impl IntoIterator<Item = String>) -> Result<Flags, clap::Error> {
    Flags::from_arg_matches(&command().try_get_matches_from(arguments)?)
}

pub fn may_repeat(flag: &Arg) -> bool {
    matches!(flag.get_action(), ArgAction::Append)
}

/// The flag with this value, or what is wrong with the value.
pub fn argument(flag: &Arg, text: &str) -> Result<String, String> {
    let name = flag.get_long().unwrap_or_default();
    let argument = format!("--{name}={text}");
    to_flags([argument.clone()]).map(|_| argument).map_err(|error| {
        let choices: Vec<String> = flag.get_possible_values().iter().map(|choice| choice.get_name().into()).collect();
        let advice = std::error::Error::source(&error)
            .map_or_else(|| format!("choose one of {}", choices.join(", ")), ToString::to_string);
        format!("`{name}` cannot be {text:?}: {}", advice.trim_end_matches('.'))
    })
}
