//! A flag for each setting, made from the library's table of keys.

use std::ffi::OsString;
use std::ops::RangeInclusive;

use clap::builder::{OsStringValueParser, PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches};
use preform_nest::Error;
use preform_nest::job::{Group, Key, Overrides, ValueKind};

/// Whether the subcommand of this name has the flag. The server's routes take those of their namesakes.
pub fn takes(subcommand: &str, key: &Key) -> bool {
    match subcommand {
        "export" => {
            matches!(key.group, Group::Table | Group::Tape | Group::Price)
                || matches!(key.name, "out" | "dxf-version" | "flatten" | "pdf" | "repeat" | "strict")
        }
        "fill" => !matches!(key.name, "sets" | "layout-cost"),
        _ if key.name == "repeat" => false,
        "nest" => key.group != Group::Order,
        "quote" => key.group != Group::Output && key.name != "sets",
        "inspect" => matches!(key.group, Group::Import | Group::Tape),
        "compare" => matches!(key.group, Group::Table | Group::Search | Group::Import),
        "verify" => key.group == Group::Table,
        "plan" | "watch" | "serve" => true,
        _ => false,
    }
}

/// A flag that is taken only to explain why it cannot be used.
fn is_hidden(subcommand: &str, key: &Key) -> bool {
    matches!((subcommand, key.name), ("plan", "quantity") | ("serve", "out"))
}

/// The key's own, unless it means something else to this subcommand.
pub fn help(subcommand: &str, key: &Key) -> &'static str {
    match (subcommand, key.name) {
        ("fill", "quantity") => "The most parts of each kind to add [default: as many as fit]",
        _ => key.help,
    }
}

pub fn add_to(subcommand: clap::Command) -> clap::Command {
    let name = subcommand.get_name().to_owned();
    let keys = Key::all().iter().filter(|key| takes(&name, key));
    let flags: Vec<Arg> = keys.map(|key| flag(key).help(help(&name, key)).hide(is_hidden(&name, key))).collect();
    if flags.is_empty() {
        return subcommand;
    }
    let unset = Arg::new(Overrides::UNSET)
        .long(Overrides::UNSET)
        .value_name("KEY")
        .action(ArgAction::Append)
        .help("Ignore what the settings file says of this key; may be repeated")
        .help_heading(None::<&str>);
    subcommand.arg(unset).args(flags)
}

fn flag(key: &'static Key) -> Arg {
    let flag = Arg::new(key.name)
        .long(key.name)
        .aliases(key.alias)
        .value_name(key.placeholder)
        .help_heading(heading(key.group));
    // So that a negative value gets the setting's own error, and not one about an unknown flag.
    let checked = |flag: Arg| {
        flag.allow_negative_numbers(true).value_parser(OsStringValueParser::new().try_map(|value| check(key, value)))
    };
    match &key.takes {
        ValueKind::Choice(names) => flag.value_parser(PossibleValuesParser::new(names)).ignore_case(true),
        ValueKind::Switch => flag
            .value_parser(clap::value_parser!(bool))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        ValueKind::Names => flag.action(ArgAction::Append),
        ValueKind::Folder => flag.short('o').value_parser(PathBufValueParser::new()),
        ValueKind::File => flag.value_parser(PathBufValueParser::new()),
        ValueKind::Files => flag.value_parser(PathBufValueParser::new()).action(ArgAction::Append),
        // A layup may begin with a minus, and is no number.
        _ => checked(flag).allow_hyphen_values(key.name == "layup"),
    }
}

fn heading(group: Group) -> String {
    let (initial, rest) = group.name().split_at(1);
    initial.to_uppercase() + rest
}

/// The error follows clap's own words, which name the flag and the value.
fn check(key: &Key, value: OsString) -> Result<OsString, String> {
    match key.check(&value) {
        Ok(()) => Ok(value),
        Err(error) if key.name == "layup" => Err(error.to_string()),
        Err(error) => Err(error.remedy().into()),
    }
}

/// What the flags of a subcommand say.
pub fn read(matches: &ArgMatches) -> Result<Overrides, Error> {
    let mut overrides = Overrides::default();
    for name in Key::all().iter().map(|key| key.name).chain([Overrides::UNSET]) {
        // It is an error to ask for a flag that the subcommand does not have.
        for value in matches.try_get_raw(name).ok().flatten().into_iter().flatten() {
            overrides.add(name, value)?;
        }
    }
    Ok(overrides)
}

/// A parser for a finite number in `range`, for the flags that are no settings of a job.
pub fn number(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync + 'static {
    move |text| {
        let hint = if text.contains(',') { ", with a decimal point" } else { "" };
        match text.trim().parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(value) if range.contains(&value) => Ok(value + 0.0),
            _ => Err(format!("give a number from {} to {}{hint}", range.start(), range.end())),
        }
    }
}
