//! What a request's URL asks for.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use percent_encoding::percent_decode_str;
use preform_nest::job::{Format, Key, Overrides, Quantities, Settings, ValueKind};

use super::options::Limits;
use super::plus_signs::may_lose_a_ply;
use super::route::{AnswerForm, Route};
use crate::failure::Failure;

/// As long as a file's name can be.
pub const LONGEST_NAME: usize = 255;

/// What the other routes call the number that a quote takes several of. On its route, they mean the same.
const OTHER_NAMES_OF_QUANTITIES: [&str; 2] = ["quantity", "sets"];

pub struct Query {
    pub route: Route,
    /// What the results call the input. It is never a path.
    pub name: Option<String>,
    pub form: AnswerForm,
    /// Which layout a file is of, from 1.
    pub table: Option<NonZeroUsize>,
    /// Those of a quote.
    pub quantities: Quantities,
    /// Which item a quote's picture is of, from 1.
    pub item: NonZeroUsize,
    pub settings: Settings,
    /// Whether the request itself gives a layup, and not only the server's defaults.
    pub gives_layup: bool,
}

impl Query {
    /// `encoded` is what follows the question mark.
    pub fn parse(route: Route, encoded: &str, defaults: &Overrides, limits: &Limits) -> Result<Self, Failure> {
        let mut query = Self {
            route,
            name: None,
            form: AnswerForm::One(Format::Json),
            table: None,
            quantities: Quantities::default(),
            item: NonZeroUsize::MIN,
            settings: Settings::default(),
            gives_layup: false,
        };
        let mut overrides = Overrides::default();
        let mut seen = HashSet::new();
        for pair in encoded.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let mut name = decoded(name);
            if route == Route::Quote && OTHER_NAMES_OF_QUANTITIES.contains(&name.as_str()) {
                name = "quantities".into();
            }
            if !route.own_parameters().contains(&name.as_str()) {
                add_setting(&mut overrides, route, &name, value)?;
            } else if seen.insert(name.clone()) {
                query.set_own(&name, decoded(value))?;
            } else {
                return Err(Failure::of_settings(&[&name], format!("`{name}` is given twice"), "Give it once."));
            }
        }
        query.gives_layup = overrides.sets("layup");
        query.settings = settings_of(route, &overrides, defaults);
        query.settings.pdf = match query.form {
            AnswerForm::One(format) => format == Format::Pdf,
            AnswerForm::All => false,
            AnswerForm::Zip => query.settings.pdf,
        };
        // The rules of a layout are not known yet, so its job checks the settings itself.
        if !route.reads_a_layout() {
            query.settings.validate()?;
        }
        if route.searches() {
            limits.require_within(&query.settings)?;
        }
        Ok(query)
    }

    fn set_own(&mut self, name: &str, value: String) -> Result<(), Failure> {
        let refusal = |cause: String, remedy: &str| Failure::of_settings(&[name], cause, remedy);
        match name {
            "name" if (1..=LONGEST_NAME).contains(&value.chars().count()) => self.name = Some(value),
            "name" => {
                return Err(refusal(format!("`name` takes 1 to {LONGEST_NAME} characters"), "Give the file's name."));
            }
            "format" => {
                let known = self.route.forms().iter().find(|(known, _)| known.eq_ignore_ascii_case(&value));
                let cause =
                    || format!("`format` on {} is one of {}", self.route.path(), self.route.form_names().join(", "));
                self.form = known.ok_or_else(|| refusal(cause(), "Choose one of those."))?.1;
            }
            "quantities" => self.quantities = value.parse()?,
            "item" => {
                let not_a_number = |_| refusal("`item` takes an item's number, from 1".into(), "Give that.");
                self.item = value.parse().map_err(not_a_number)?;
            }
            _ => {
                let not_a_number = |_| {
                    refusal("`table` takes a layout's number, from 1".into(), "For its size, give `table-diameter`.")
                };
                self.table = Some(value.parse().map_err(not_a_number)?);
            }
        }
        Ok(())
    }

    pub fn input(&self) -> &str {
        self.name.as_deref().unwrap_or("-")
    }
}

fn settings_of(route: Route, given: &Overrides, defaults: &Overrides) -> Settings {
    let mut settings = match route {
        // A layout's own rules come next, and none of the server's.
        Route::Verify => given.settings(),
        Route::Export | Route::Fill => given.over(&defaults.clone().yielding_to_layouts()).settings(),
        Route::Nest | Route::Plan | Route::Quote | Route::Inspect => given.over(defaults).settings(),
    };
    // The server's default for each of these is meant for the other route, and a client could not unset it here.
    match route {
        Route::Nest => settings.sets = None,
        Route::Plan => settings.quantity = None,
        _ => {}
    }
    settings
}

fn decoded(encoded: &str) -> String {
    percent_decode_str(&encoded.replace('+', " ")).decode_utf8_lossy().into_owned()
}

fn add_setting(overrides: &mut Overrides, route: Route, name: &str, encoded: &str) -> Result<(), Failure> {
    let value = decoded(encoded);
    if name == Overrides::UNSET {
        return Ok(overrides.add(name, key_of(route, &value)?.name)?);
    }
    let key = key_of(route, name)?;
    if percent_decode_str(encoded).decode_utf8().is_err() {
        return Err(Failure::of_settings(
            &[key.name],
            format!("`{name}` is not valid UTF-8"),
            "Encode the URL in UTF-8.",
        ));
    }
    if key.name == "layup" && may_lose_a_ply(encoded) {
        let remedy = "In `layup`, write a plus as %2B and a blank as %20.";
        return Err(Failure::of_settings(&[key.name], "a + in a URL stands for a blank", remedy));
    }
    let is_bare_switch = value.is_empty() && key.takes == ValueKind::Switch;
    Ok(overrides.add(name, if is_bare_switch { "true" } else { &value })?)
}

fn key_of(route: Route, name: &str) -> Result<&'static Key, Failure> {
    /// Of an unknown name, which may be anything.
    const MOST_CHARACTERS_QUOTED: usize = 60;
    let taken = Key::named(name).filter(|key| route.keys().any(|taken| taken.name == key.name));
    taken.ok_or_else(|| {
        let keys = route.keys().map(|key| key.name);
        let known: Vec<&str> = route.own_parameters().iter().copied().chain(keys).chain([Overrides::UNSET]).collect();
        let name: String = name.chars().take(MOST_CHARACTERS_QUOTED).collect();
        let remedy = format!("{} takes: {}.", route.path(), known.join(", "));
        Failure::of_settings(&[], format!("unknown setting `{name}`"), remedy)
    })
}
