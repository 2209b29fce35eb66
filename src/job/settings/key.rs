//! One setting by its name: what it takes, and how its text is read.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use super::values::{PartChoice, Settings};
use crate::model::Remedy;
use crate::model::named::named_enum;
use crate::{Error, ErrorKind, Sets};

named_enum! {
    /// What a setting is about. Its name is a heading of the command's help and a section of `preform.toml`.
    Group, "a group of settings" {
        /// How an order is planned.
        Order = "order",
        /// The files.
        Output = "output",
        /// The table and its rules.
        Table = "table",
        /// The tape and the layup.
        Tape = "tape",
        /// How to search.
        Search = "search",
        /// How to read a drawing.
        Import = "import",
        /// The machine's time, and money.
        Price = "price",
    }
}

/// The kind of value that a [`Key`] takes, for building a flag, a form's field or a schema.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ValueKind {
    /// A number in this range.
    Number(RangeInclusive<f64>),
    /// A whole number, from this one upwards.
    WholeNumber(u64),
    /// `true` or `false`.
    Switch,
    /// One of these names, in any letter case.
    Choice(Vec<&'static str>),
    /// Text with a syntax of its own.
    Text,
    /// A name, which may be given several times.
    Names,
    /// The path of a folder.
    Folder,
    /// The path of a file.
    File,
    /// The path of a file, which may be given several times. A later source adds to those of an earlier one.
    Files,
}

impl ValueKind {
    pub(super) fn is_list(&self) -> bool {
        matches!(self, Self::Names | Self::Files)
    }
}

/// A setting by its name, as a flag, a key of `preform.toml` or a parameter of the server gives it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Key {
    /// Such as `edge-margin`.
    pub name: &'static str,
    /// Another spelling of the name.
    pub alias: Option<&'static str>,
    /// What it is about.
    pub group: Group,
    /// What stands for its value in help, such as `MM`.
    pub placeholder: &'static str,
    /// One line for help, which ends with the default in square brackets if it names one.
    pub help: &'static str,
    /// The values that it takes.
    pub takes: ValueKind,
    /// Whether it also takes `none`, which unsets it.
    pub takes_none: bool,
    /// A word that it takes in place of a number, such as `drawn`.
    pub takes_word: Option<&'static str>,
    pub(super) set: Setter,
    pub(super) get: Option<Getter>,
}

/// Reads the value into its field, or advises what to give instead.
pub(super) type Setter = fn(&mut Settings, &Value<'_>) -> Result<(), Advice>;

/// Gives the value in force, as it would be typed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Getter {
    Single(fn(&Settings) -> Option<String>),
    Names(fn(&Settings) -> Vec<String>),
}

impl Key {
    pub(super) fn new(
        group: Group,
        name: &'static str,
        placeholder: &'static str,
        takes: ValueKind,
        set: Setter,
    ) -> Self {
        Self {
            name,
            alias: None,
            group,
            placeholder,
            help: "",
            takes,
            takes_none: false,
            takes_word: None,
            set,
            get: None,
        }
    }

    pub(super) fn with_help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(super) fn with_alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub(super) fn or_none(self) -> Self {
        Self { takes_none: true, ..self }
    }

    pub(super) fn or_word(self, word: &'static str) -> Self {
        Self { takes_word: Some(word), ..self }
    }

    /// A form shows the present value, and a quote records it. So every key that changes the tables or their tape needs
    /// this or [`Self::listed_as`].
    pub(super) fn shown_as(self, get: fn(&Settings) -> Option<String>) -> Self {
        Self { get: Some(Getter::Single(get)), ..self }
    }

    pub(super) fn listed_as(self, get: fn(&Settings) -> Vec<String>) -> Self {
        Self { get: Some(Getter::Names(get)), ..self }
    }

    /// The value that `settings` have, as it would be typed. It is known for the quantity, and for the keys with a single
    /// value that decide the tables and their tape.
    pub fn value_in(&self, settings: &Settings) -> Option<String> {
        match self.get? {
            Getter::Single(get) => get(settings),
            Getter::Names(_) => None,
        }
    }

    /// Checks a value without setting it.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`].
    pub fn check(&self, value: &OsStr) -> Result<(), Error> {
        if self.is_unset_by(value) {
            return Ok(());
        }
        self.apply(&mut Settings::default(), &[value.into()])
    }

    /// Each drawing of an order has its own import settings and layup, but the order has one table and one search.
    pub(super) fn may_differ_in_an_order(&self) -> bool {
        self.group == Group::Import || self.name == "layup"
    }

    pub(super) fn is_unset_by(&self, value: &OsStr) -> bool {
        self.takes_none && value.to_string_lossy().trim().eq_ignore_ascii_case("none")
    }

    /// There is one of `values`, unless the key takes a list.
    pub(super) fn apply(&self, settings: &mut Settings, values: &[OsString]) -> Result<(), Error> {
        let value = Value { key: self, values };
        (self.set)(settings, &value).map_err(|advice| match advice {
            Advice::Give(what) => {
                let cause = format!("`{}` cannot be {:?}", self.name, value.text());
                Error::new(ErrorKind::InvalidSetting, cause, Remedy::new(what).by(&[self.name])).in_one_sentence()
            }
            Advice::Refusal(error) => error,
        })
    }
}

/// Why a value cannot be read.
pub(super) enum Advice {
    /// A sentence on what to give instead.
    Give(String),
    /// From a parser that says itself where the fault is.
    Refusal(Error),
}

/// What was given for a key, to be read as the type of its field.
pub(super) struct Value<'a> {
    key: &'a Key,
    values: &'a [OsString],
}

impl Value<'_> {
    pub fn text(&self) -> String {
        self.path().to_string_lossy().into_owned()
    }

    pub fn path(&self) -> PathBuf {
        self.values.first().cloned().unwrap_or_default().into()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.values.iter().map(PathBuf::from).collect()
    }

    pub fn names(&self) -> Vec<String> {
        self.values.iter().map(|name| name.to_string_lossy().into_owned()).collect()
    }

    fn parsed<T: FromStr>(&self) -> Option<T> {
        self.text().trim().parse().ok()
    }

    /// Whether it is the word that the key takes in place of a number.
    pub fn is_the_word(&self) -> bool {
        self.key.takes_word.is_some_and(|word| self.text().trim().eq_ignore_ascii_case(word))
    }

    pub fn number(&self) -> Result<f64, Advice> {
        let range = match &self.key.takes {
            ValueKind::Number(range) => range.clone(),
            _ => f64::MIN..=f64::MAX,
        };
        match self.parsed::<f64>().filter(|number| range.contains(number)) {
            // Adding zero turns -0 into 0.
            Some(number) => Ok(number + 0.0),
            None => {
                let hint = if self.text().contains(',') { ", with a decimal point" } else { "" };
                let word = self.key.takes_word.map(|word| format!(", or `{word}`")).unwrap_or_default();
                Err(Advice::Give(format!("Give a number from {} to {}{hint}{word}.", range.start(), range.end())))
            }
        }
    }

    pub fn whole_number(&self) -> Result<u64, Advice> {
        self.parsed().ok_or_else(|| Advice::Give("Give a whole number, 0 or more.".into()))
    }

    pub fn count(&self) -> Result<NonZeroUsize, Advice> {
        self.parsed().ok_or_else(|| Advice::Give("Give a whole number, 1 or more.".into()))
    }

    pub fn count_up_to(&self, most: usize) -> Result<NonZeroUsize, Advice> {
        let count = self.parsed::<NonZeroUsize>().filter(|count| count.get() <= most);
        count.ok_or_else(|| Advice::Give(format!("Give a whole number from 1 to {most}.")))
    }

    pub fn switch(&self) -> Result<bool, Advice> {
        self.parsed().ok_or_else(|| Advice::Give("Choose one of: true, false.".into()))
    }

    pub fn choice<T: FromStr<Err = Error>>(&self) -> Result<T, Advice> {
        self.text().parse().map_err(|error: Error| Advice::Give(error.remedy().into()))
    }

    pub fn syntax<T: FromStr<Err = Error>>(&self) -> Result<T, Advice> {
        self.text().parse().map_err(Advice::Refusal)
    }

    pub fn sets(&self) -> Result<Sets, Advice> {
        if self.text().trim().eq_ignore_ascii_case("max") {
            return Ok(Sets::Max);
        }
        self.parsed().map(Sets::Count).ok_or_else(|| Advice::Give("Give a whole number, 1 or more, or `max`.".into()))
    }

    /// A piece that is called `12` or `all` is asked for as `name:12`.
    pub fn part(&self) -> Result<PartChoice, Advice> {
        let text = self.text();
        let text = text.trim();
        if let Some(number) = self.parsed::<NonZeroUsize>() {
            return Ok(PartChoice::Number(number.get()));
        }
        if let Some(name) = text.strip_prefix("name:") {
            return Ok(PartChoice::Name(name.into()));
        }
        if text.eq_ignore_ascii_case("all") {
            return Ok(PartChoice::All);
        }
        let is_other_number = self.parsed().is_some_and(f64::is_finite);
        if text.is_empty() || is_other_number {
            return Err(Advice::Give("Give a part's number, counting from 1, its name, or `all`.".into()));
        }
        Ok(PartChoice::Name(text.into()))
    }
}
