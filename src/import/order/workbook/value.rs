//! A cell's value as the text that a person would have typed for it.

use calamine::{Data, ExcelDateTime};

use crate::import::order::record::Quirk;

#[derive(Default)]
pub(super) struct Value {
    pub text: String,
    pub quirk: Option<Quirk>,
}

impl Value {
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), quirk: None }
    }

    pub fn with_quirk(text: impl Into<String>, quirk: Quirk) -> Self {
        Self { text: text.into(), quirk: Some(quirk) }
    }

    /// To 15 digits, as spreadsheets count, so that a formula's 11.999999999999998 is 12. `formula` is what has
    /// given it, or empty.
    pub fn number(number: f64, formula: &str) -> Self {
        let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
        let is_arithmetic = |character: char| character.is_ascii_digit() || "=+-/.,() ".contains(character);
        let is_calculated = formula.contains('/') && formula.chars().all(is_arithmetic);
        // Adding zero turns -0 into 0.
        Self { text: (rounded + 0.0).to_string(), quirk: is_calculated.then_some(Quirk::Calculated) }
    }

    pub fn truth(is_true: bool) -> Self {
        Self::text(if is_true { "TRUE" } else { "FALSE" })
    }

    /// A program that is no spreadsheet writes formulas without working them out.
    pub fn not_stored(formula: &str) -> Self {
        Self::with_quirk(format!("={}", formula.trim_start_matches('=')), Quirk::NoStoredValue)
    }

    /// From a text such as `2026-12-24T08:30:00`.
    pub fn iso_date(text: &str) -> Self {
        Self::with_quirk(text.trim_end_matches("T00:00:00").replace('T', " "), Quirk::Date)
    }

    pub fn of(data: Data, formula: &str) -> Self {
        match data {
            Data::Empty => Self::default(),
            Data::String(text) => Self::text(text),
            Data::Int(number) => Self::number(number as f64, formula),
            Data::Float(number) => Self::number(number, formula),
            Data::Bool(truth) => Self::truth(truth),
            Data::DateTime(moment) => Self::of_moment(moment),
            Data::DateTimeIso(text) | Data::DurationIso(text) => Self::iso_date(&text),
            Data::Error(error) => Self::with_quirk(error.to_string(), Quirk::FailedFormula),
        }
    }

    fn of_moment(moment: ExcelDateTime) -> Self {
        const MINUTES_PER_DAY: f64 = 24.0 * 60.0;
        /// The end of the year 9999, in days. Excel shows nothing later.
        const LAST_DAY: f64 = 2_958_466.0;
        let days = moment.as_f64();
        if !(0.0..LAST_DAY).contains(&days) {
            return Self::with_quirk(days.to_string(), Quirk::Date);
        }
        if moment.is_duration() || days < 1.0 {
            let minutes = (days * MINUTES_PER_DAY).round() as u64;
            return Self::with_quirk(format!("{}:{:02}", minutes / 60, minutes % 60), Quirk::Date);
        }
        let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
        Self::iso_date(&format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"))
    }
}
