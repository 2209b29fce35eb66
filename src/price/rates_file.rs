//! The rates file. A rate that is misread would make every price wrong, so whatever is not understood is refused.

use std::collections::HashSet;
use std::path::Path;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use toml::de::{DeTable, DeValue};

use super::money::Currency;
use super::rates::{CostRates, Rates};
use super::slips;
use super::time::TimeRates;
use crate::import::toml_text::{self, Entry, SyntaxFault, TomlText, entries_of, invalid};
use crate::model::names::quoted;
use crate::model::{Remedy, checksum};
use crate::{Error, Notice};

/// What messages call it.
const WHAT: &str = "rates file";

/// The keys above the first section have this for theirs.
const TOP: &str = "";
const SECTIONS: [&str; 2] = ["seconds", "cost"];

/// Over eleven days, for one table or one course.
const MOST_SECONDS: u64 = 1_000_000;
/// Room for an hour's rate in the currency with the smallest unit.
const MOST_COST: u64 = 1_000_000_000_000;
/// A hundred times the cost.
const MOST_MARKUP_PERCENT: u64 = 10_000;
/// No currency of ISO 4217 has more.
const MOST_DECIMALS: u32 = 4;

/// One key of the file.
struct RateKey {
    section: &'static str,
    name: &'static str,
    takes: Takes,
}

enum Takes {
    Currency,
    Decimals,
    Markup,
    Seconds(fn(&mut TimeRates) -> &mut f64),
    Cost(fn(&mut CostRates) -> &mut Decimal),
}

const KEYS: [RateKey; 12] = [
    RateKey { section: TOP, name: "currency", takes: Takes::Currency },
    RateKey { section: TOP, name: "decimals", takes: Takes::Decimals },
    RateKey { section: TOP, name: "markup_percent", takes: Takes::Markup },
    RateKey { section: "seconds", name: "per_table", takes: Takes::Seconds(|rates| &mut rates.per_table) },
    RateKey { section: "seconds", name: "per_ply", takes: Takes::Seconds(|rates| &mut rates.per_ply) },
    RateKey { section: "seconds", name: "per_course", takes: Takes::Seconds(|rates| &mut rates.per_course) },
    RateKey { section: "seconds", name: "per_metre", takes: Takes::Seconds(|rates| &mut rates.per_metre) },
    RateKey { section: "cost", name: "per_order", takes: Takes::Cost(|rates| &mut rates.per_order) },
    RateKey { section: "cost", name: "per_layout", takes: Takes::Cost(|rates| &mut rates.per_layout) },
    RateKey { section: "cost", name: "per_hour", takes: Takes::Cost(|rates| &mut rates.per_hour) },
    RateKey { section: "cost", name: "per_metre", takes: Takes::Cost(|rates| &mut rates.per_metre) },
    RateKey { section: "cost", name: "per_part", takes: Takes::Cost(|rates| &mut rates.per_part) },
];

impl Rates {
    /// Reads the content of a rates file, in any encoding that Notepad saves. A rate that is left out is 0.
    ///
    /// # Errors
    /// [`InvalidSetting`](crate::ErrorKind::InvalidSetting), with the line, for a key that is not known or a value
    /// that it does not take.
    pub fn from_toml(bytes: &[u8]) -> Result<Self, Error> {
        parse(bytes).map_err(blame_the_rates)
    }

    /// Reads a rates file.
    ///
    /// # Errors
    /// As [`Self::from_toml`], with the file's path; also if it cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let subject = path.display().to_string();
        let parsed = toml_text::read(path, WHAT).and_then(|bytes| parse(&bytes));
        let mut rates = parsed.map_err(|error| blame_the_rates(error).about(&subject))?;
        rates.notices = rates.notices.iter().map(|notice| notice.about(&subject)).collect();
        Ok(rates)
    }
}

fn blame_the_rates(error: Error) -> Error {
    error.with_advice(Remedy::default().by(&["rates"]))
}

fn parse(bytes: &[u8]) -> Result<Rates, Error> {
    let text = TomlText::decode(bytes, WHAT)?;
    let document = text.parse(syntax_error)?;
    let entries = entries(&document);
    if entries.is_empty() {
        return Err(invalid("the rates file has no rates", "Write them under [seconds] and [cost]."));
    }
    let mut reader = EntryReader::default();
    for EntryInSection { section, entry } in entries {
        reader.add(section, entry).map_err(|error| text.at(entry.offset, error))?;
    }
    let currency = reader.currency.as_ref().map(|named| {
        let currency = currency_of(&named.code, reader.decimals);
        currency.map_err(|error| text.at(named.offset, error))
    });
    let mut rates = Rates {
        currency: currency.transpose()?,
        markup_percent: reader.markup_percent,
        seconds: reader.seconds,
        cost: reader.cost,
        sha256: checksum::sha256(bytes),
        notices: reader.notices,
    };
    rates.notices.extend(slips::in_combination(&rates));
    Ok(rates)
}

/// The parser would advise quotes for `25%`, and call `0,35` an unexpected key.
fn syntax_error(fault: SyntaxFault<'_>) -> Error {
    let without_comment = fault.line.split('#').next().unwrap_or_default();
    let line = quoted(without_comment.trim());
    if fault.message.contains("duplicate") {
        let remedy = "Give it once. Check that the headings [seconds] and [cost] each stand above their rates.";
        return invalid(format!("{line} is the second of that name"), remedy);
    }
    let remedy = "Write a rate as in per_metre = 0.35, with a decimal point and without a unit, and the currency as in \
                  currency = \"EUR\".";
    invalid(format!("{line} cannot be read"), remedy)
}

struct EntryInSection<'d, 'i> {
    section: &'static str,
    entry: Entry<'d, 'i>,
}

/// From the top of the file.
fn entries<'d, 'i>(document: &'d DeTable<'i>) -> Vec<EntryInSection<'d, 'i>> {
    let mut entries = Vec::new();
    for outer in entries_of(document) {
        let known_section = SECTIONS.into_iter().find(|section| section.eq_ignore_ascii_case(outer.name));
        match (known_section, outer.value) {
            (Some(section), DeValue::Table(table)) => {
                entries.extend(entries_of(table).map(|entry| EntryInSection { section, entry }));
            }
            _ => entries.push(EntryInSection { section: TOP, entry: outer }),
        }
    }
    entries.sort_by_key(|in_section| in_section.entry.offset);
    entries
}

#[derive(Default)]
struct EntryReader {
    currency: Option<NamedCurrency>,
    decimals: Option<u32>,
    markup_percent: Decimal,
    seconds: TimeRates,
    cost: CostRates,
    /// TOML allows a key once in each of its spellings.
    seen: HashSet<String>,
    notices: Vec<Notice>,
}

/// It can be judged only at the end, since `decimals` may follow it.
struct NamedCurrency {
    code: String,
    offset: usize,
}

impl EntryReader {
    fn add(&mut self, section: &str, entry: Entry<'_, '_>) -> Result<(), Error> {
        let key = key_of(section, entry)?;
        let label = format!("`{}` {}", key.name, place_of(key.section));
        if !self.seen.insert(label.clone()) {
            return Err(invalid(format!("{label} is set twice"), "Give it once."));
        }
        let text = text_of(entry.value)
            .ok_or_else(|| invalid(format!("{label} takes a single value"), "Give a number, or text in quotes."))?;
        let refusal = |remedy: String| invalid(format!("{label} cannot be {}", quoted(&text)), remedy);
        let number_up_to = |most: u64| {
            let advice = || format!("Give a number from 0 to {most}, with a decimal point and without a unit.");
            number(&text)
                .filter(|number| (Decimal::ZERO..=most.into()).contains(number))
                .ok_or_else(|| refusal(advice()))
        };
        self.notices.extend(slips::in_number(&label, &text));
        match key.takes {
            Takes::Currency => self.currency = Some(NamedCurrency { code: text, offset: entry.offset }),
            Takes::Decimals => {
                let decimals = text.parse().ok().filter(|&decimals| decimals <= MOST_DECIMALS);
                let advice = || format!("Give a whole number from 0 to {MOST_DECIMALS}.");
                self.decimals = Some(decimals.ok_or_else(|| refusal(advice()))?);
            }
            Takes::Markup => self.markup_percent = number_up_to(MOST_MARKUP_PERCENT)?,
            Takes::Seconds(rate) => *rate(&mut self.seconds) = number_up_to(MOST_SECONDS)?.to_f64().unwrap_or_default(),
            Takes::Cost(rate) => *rate(&mut self.cost) = number_up_to(MOST_COST)?,
        }
        Ok(())
    }
}

fn key_of(section: &str, entry: Entry<'_, '_>) -> Result<&'static RateKey, Error> {
    let typed = entry.name;
    let name = typed.to_lowercase().replace('-', "_").replace("meter", "metre");
    let keys_here = || KEYS.iter().filter(|key| key.section == section);
    if let Some(key) = keys_here().find(|key| key.name == name) {
        return Ok(key);
    }
    if section == TOP && entry.value.is_table() {
        return Err(invalid(format!("unknown section {}", quoted(typed)), "The sections are [seconds] and [cost]."));
    }
    let right_places: Vec<String> =
        KEYS.iter().filter(|key| key.name == name).map(|key| place_of(key.section)).collect();
    let remedy = if right_places.is_empty() {
        format!("The keys there are: {}.", keys_here().map(|key| key.name).collect::<Vec<&str>>().join(", "))
    } else {
        format!("It belongs {}.", right_places.join(" or "))
    };
    Err(invalid(format!("unknown key {} {}", quoted(typed), place_of(section)), remedy))
}

fn place_of(section: &str) -> String {
    if section == TOP { "at the top of the file".into() } else { format!("under [{section}]") }
}

/// The digits as they were typed, since a binary fraction cannot hold 0.35.
fn text_of(value: &DeValue<'_>) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.trim().into()),
        DeValue::Integer(integer) => Some(integer.to_string()),
        DeValue::Float(float) => Some(float.to_string()),
        DeValue::Boolean(boolean) => Some(boolean.to_string()),
        DeValue::Datetime(time) => Some(time.to_string()),
        _ => None,
    }
}

fn number(text: &str) -> Option<Decimal> {
    let number = if text.contains(['e', 'E']) { Decimal::from_scientific(text) } else { text.parse() };
    // Normalising turns -0 into 0.
    number.ok().map(|number| number.normalize())
}

/// `decimals` is what the file says, if anything.
fn currency_of(typed: &str, decimals: Option<u32>) -> Result<Currency, Error> {
    let code = typed.to_ascii_uppercase();
    if code.len() != 3 || !code.bytes().all(|letter| letter.is_ascii_uppercase()) {
        let cause = format!("`currency` cannot be {}", quoted(typed));
        return Err(invalid(cause, "Give its code of three letters, such as EUR, USD or JPY."));
    }
    let standard = iso_currency::Currency::from_code(&code).and_then(|known| known.exponent()).map(u32::from);
    let Some(decimals) = decimals.or(standard) else {
        let remedy = "Check the code. If it is right, give `decimals`, which is 2 for a currency with cents.";
        return Err(invalid(format!("the currency {code} is not known"), remedy));
    };
    Ok(Currency { code, decimals })
}
