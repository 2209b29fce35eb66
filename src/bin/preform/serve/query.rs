//! A request's settings. They go through the flags' own parser.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use super::options::Limits;
use super::refusal::Refusal;
use crate::job::Format;
use crate::settings::flags::Flags;
use crate::settings::{Settings, keys};

const LONGEST_NAME: usize = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Nest,
    Plan,
    Inspect,
    Verify,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wish {
    One(Format),
    /// The JSON, with every other file in it.
    All,
}

const WISHES: [(&str, Wish); 6] = [
    ("json", Wish::One(Format::Json)),
    ("svg", Wish::One(Format::Svg)),
    ("all", Wish::All),
    ("dxf", Wish::One(Format::Dxf)),
    ("csv", Wish::One(Format::TapeCsv)),
    ("tape-svg", Wish::One(Format::TapeSvg)),
];

impl Route {
    pub const ALL: [Self; 4] = [Self::Nest, Self::Plan, Self::Inspect, Self::Verify];

    pub fn path(self) -> &'static str {
        match self {
            Self::Nest => "/v1/nest",
            Self::Plan => "/v1/plan",
            Self::Inspect => "/v1/inspect",
            Self::Verify => "/v1/verify",
        }
    }

    pub fn searches(self) -> bool {
        matches!(self, Self::Nest | Self::Plan)
    }

    /// The values of `format`.
    pub fn wishes(self) -> &'static [(&'static str, Wish)] {
        match self {
            Self::Nest | Self::Plan => &WISHES,
            Self::Inspect => &WISHES[..3],
            Self::Verify => &WISHES[..1],
        }
    }

    /// The flags of the command of the same name, but for those that concern the server's own machine.
    pub fn takes(self, flag: &clap::Arg) -> bool {
        match (self, flag.get_long(), flag.get_help_heading()) {
            (_, Some("out" | "threads"), _) | (Self::Nest, Some("sets"), _) | (Self::Plan, Some("quantity"), _) => {
                false
            }
            (Self::Nest | Self::Plan, ..) => true,
            (Self::Inspect, _, heading) => heading == Some("Import"),
            (Self::Verify, _, heading) => heading == Some("Table"),
        }
    }
}

pub struct Query {
    pub route: Route,
    /// What the results call the input. It is never a path.
    pub name: Option<String>,
    pub wish: Wish,
    /// Which layout a file is of, from 1.
    pub table: Option<NonZeroUsize>,
    /// Over the server's defaults, except for `verify`, where a layout's own rules come next.
    pub flags: Flags,
    pub settings: Settings,
}

impl Query {
    pub fn parse(route: Route, raw: &str, defaults: &Flags, limits: &Limits) -> Result<Self, Refusal> {
        require_encoded_signs(raw)?;
        let (mut name, mut wish, mut table) = (None, Wish::One(Format::Json), None);
        let (command, mut arguments, mut seen) = (keys::command(), Vec::new(), HashSet::new());
        let flags = || command.get_arguments().filter(|flag| route.takes(flag));
        for (key, value) in form_urlencoded::parse(raw.as_bytes()) {
            let key = key.replace('_', "-").replace("fiber", "fibre");
            let flag = flags().find(|flag| flag.get_long() == Some(&key));
            if !seen.insert(key.clone()) && !flag.is_some_and(keys::may_repeat) {
                return Err(Refusal::setting(&format!("`{key}` is given twice. Give it once.")));
            }
            match (key.as_str(), flag) {
                ("name", _) if (1..=LONGEST_NAME).contains(&value.chars().count()) => name = Some(value.into_owned()),
                ("name", _) => return Err(Refusal::setting(&format!("`name` takes 1 to {LONGEST_NAME} characters."))),
                ("format", _) => wish = parse_wish(route, &value)?,
                ("table", _) if route.searches() => {
                    table = Some(value.parse().map_err(|_| {
                        Refusal::setting(
                            "`table` takes a layout's number, from 1. For its size, give `table-diameter`.",
                        )
                    })?);
                }
                (_, Some(flag)) => {
                    let is_bare_switch = value.is_empty() && matches!(key.as_str(), "strict" | "flatten");
                    let argument = keys::argument(flag, if is_bare_switch { "true" } else { &value });
                    arguments.push(argument.map_err(|fault| Refusal::setting(&format!("{fault}.")))?);
                }
                (_, None) => {
                    let known: Vec<&str> = flags().filter_map(clap::Arg::get_long).collect();
                    let key: String = key.chars().take(60).collect();
                    return Err(Refusal::setting(&format!(
                        "unknown setting `{key}`. {} takes: name, format, {}.",
                        route.path(),
                        known.join(", ")
                    )));
                }
            }
        }
        let own = keys::to_flags(arguments).map_err(|error| Refusal::setting(&error.to_string()))?;
        let flags = if route == Route::Verify { own } else { own.over(defaults.clone()) };
        let settings = Settings::new(if route == Route::Verify { Flags::default() } else { flags.clone() }, None)?;
        if route.searches() {
            require_within(&settings, limits)?;
        }
        Ok(Self { route, name, wish, table, flags, settings })
    }

    pub fn input(&self) -> &str {
        self.name.as_deref().unwrap_or("-")
    }
}

fn parse_wish(route: Route, text: &str) -> Result<Wish, Refusal> {
    let found = route.wishes().iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|(_, wish)| *wish).ok_or_else(|| {
        let names: Vec<&str> = route.wishes().iter().map(|(name, _)| *name).collect();
        Refusal::setting(&format!("`format` on {} is one of {}.", route.path(), names.join(", ")))
    })
}

pub fn require_within(settings: &Settings, limits: &Limits) -> Result<(), Refusal> {
    if !limits.efforts().contains(&settings.search.effort) {
        return Err(Refusal::setting(&format!("this server's highest effort is {}. Ask for that.", limits.max_effort)));
    }
    if settings.search.time_limit.is_some_and(|limit| limit.as_secs_f64() > limits.max_time) {
        return Err(Refusal::setting(&format!(
            "this server's longest time-limit is {} seconds. Ask for that.",
            limits.max_time
        )));
    }
    Ok(())
}

/// In a URL a plus is a blank, so `+-45` would quietly lose a ply.
fn require_encoded_signs(raw: &str) -> Result<(), Refusal> {
    let layup = raw.split('&').find(|pair| pair.starts_with("layup=")).unwrap_or_default();
    match ["=+-", "/+-", ",+-", ";+-", "[+-", "%5B+-", "(+-", "+/-", "-+", "-/+"]
        .iter()
        .any(|signs| layup.contains(signs))
    {
        true => Err(Refusal::setting(
            "a + in a URL stands for a blank. In `layup`, write a plus as %2B and a blank as %20.",
        )),
        false => Ok(()),
    }
}
