//! What one cell says, however a spreadsheet formats it.

use crate::import::options::FIBRE_ANGLES_DEG;

/// Either is the decimal mark in some countries, and separates thousands in the others.
const MARKS: [char; 2] = ['.', ','];

/// Also an apostrophe, and blanks of several widths.
const THOUSANDS_SEPARATORS: [char; 8] = [',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// Why a text is no whole number.
#[derive(Debug, PartialEq)]
pub(super) enum NotWhole {
    /// `1,000` is one or a thousand, by country.
    Ambiguous,
    TooLarge,
    Malformed,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn whole_number(text: &str) -> Result<usize, NotWhole> {
    // A leading apostrophe makes a spreadsheet keep a number as text.
    let text = text.trim_start_matches(['+', '\'']);
    if let Some(scientific) = Scientific::read(text) {
        return scientific.whole_number();
    }
    let whole = without_fraction(text)?;
    let mut groups = whole.split(THOUSANDS_SEPARATORS);
    let mut digits = String::from(groups.next().unwrap_or_default());
    for group in groups {
        if group.len() != 3 {
            return Err(NotWhole::Malformed);
        }
        digits.push_str(group);
    }
    if !is_digits(&digits) {
        return Err(NotWhole::Malformed);
    }
    digits.parse().map_err(|_| NotWhole::TooLarge)
}

/// A number as a spreadsheet's scientific format shows it: `1.20E+01`.
struct Scientific<'a> {
    units: &'a str,
    decimals: &'a str,
    exponent: usize,
}

impl<'a> Scientific<'a> {
    /// The exponent must have its sign, since `1e3` may as well be an article's number.
    fn read(text: &'a str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once("E+").or(text.split_once("e+"))?;
        let (units, decimals) = mantissa.split_once(MARKS).unwrap_or((mantissa, ""));
        let is_number = is_digits(units) && (decimals.is_empty() || is_digits(decimals)) && is_digits(exponent);
        is_number.then_some(Self { units, decimals, exponent: exponent.parse::<u8>().ok()?.into() })
    }

    fn whole_number(&self) -> Result<usize, NotWhole> {
        let Self { units, decimals, exponent } = *self;
        let significant = decimals.trim_end_matches('0');
        if significant.len() > exponent {
            return Err(NotWhole::Malformed);
        }
        format!("{units}{significant:0<exponent$}").parse().map_err(|_| NotWhole::TooLarge)
    }
}

/// Whether the number is shown with too few digits to be sure of its last ones. `1.23E+03` may have been 1234.
pub(super) fn may_be_rounded(text: &str) -> bool {
    Scientific::read(text).is_some_and(|number| number.decimals.len() < number.exponent)
}

/// Whether the text is a date as spreadsheets write one: `10/20/2030`, `2030-10-20`, `Jan-45` or `03. Apr`.
pub(super) fn looks_like_date(text: &str) -> bool {
    const MONTHS: [&str; 17] = [
        "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "mrz", "mär", "mai", "okt",
        "dez",
    ];
    let text = text.to_lowercase();
    let pieces: Vec<&str> = text.split(['/', '-', '.', ' ']).filter(|piece| !piece.is_empty()).collect();
    let is_day_or_month = |piece: &str| is_digits(piece) && piece.len() <= 2;
    let is_year = |piece: &str| piece.parse().is_ok_and(|year: u32| (1900..=2099).contains(&year));
    match pieces[..] {
        [first, middle, last] if is_day_or_month(middle) => {
            (is_year(first) && is_day_or_month(last)) || (is_day_or_month(first) && is_year(last))
        }
        [_, _] | [_, _, _] => {
            let months = pieces.iter().filter(|piece| MONTHS.contains(piece)).count();
            months == 1 && pieces.iter().filter(|piece| is_digits(piece)).count() == pieces.len() - 1
        }
        _ => false,
    }
}

/// Whether a mark between these two texts could separate thousands, as the one in `1.200` could.
pub(crate) fn could_be_thousands(before: &str, after: &str) -> bool {
    is_digits(before) && before.len() <= 3 && !before.starts_with('0') && is_digits(after) && after.len() == 3
}

/// Takes off a decimal mark and the zeros after it.
fn without_fraction(text: &str) -> Result<&str, NotWhole> {
    let Some((before, after)) = text.rsplit_once(MARKS) else { return Ok(text) };
    let marks: Vec<char> = text.chars().filter(|character| MARKS.contains(character)).collect();
    match marks[..] {
        [_] if could_be_thousands(before, after) => Err(NotWhole::Ambiguous),
        // A mark that repeats is no decimal mark.
        [first, .., last] if first == last => Ok(text),
        _ if after.bytes().all(|byte| byte == b'0') => Ok(before),
        _ => Err(NotWhole::Malformed),
    }
}

/// `2` for `2.0`, as a spreadsheet may write it; `None` for any other text.
pub(in crate::import) fn without_zero_decimals(text: &str) -> Option<String> {
    let number = whole_number(text).ok()?;
    text.contains(MARKS).then(|| number.to_string())
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "1.0" | "x" | "ja" | "j" | "wahr" => Some(true),
        "" | "no" | "n" | "false" | "0" | "0.0" | "-" | "nein" | "falsch" => Some(false),
        _ => None,
    }
}

/// As the setting takes it: `drawn`, `none`, or degrees. A cell may have a degree sign and a decimal comma.
pub(super) fn fibre_angle(text: &str) -> Option<String> {
    let value = text.trim_end_matches(['°', 'º']).trim().replace(',', ".").replace('−', "-").to_lowercase();
    let is_angle = value.parse().is_ok_and(|degrees: f64| FIBRE_ANGLES_DEG.contains(&degrees));
    (is_angle || value == "drawn" || value == "none").then_some(value)
}

#[cfg(test)]
mod tests {
    use super::whole_number;

    #[test]
    fn a_number_is_read_only_if_it_has_one_meaning() {
        for (text, value) in [
            ("12", 12),
            ("12.0", 12),
            ("12,00", 12),
            ("1 000", 1000),
            ("1'200", 1200),
            ("1.000,00", 1000),
            ("2,000,000", 2_000_000),
            ("1200.000", 1200),
            ("012", 12),
            ("1.20E+01", 12),
            ("1,20E+02", 120),
            ("5.00E+00", 5),
            ("1E+03", 1000),
        ] {
            assert_eq!(whole_number(text), Ok(value), "{text}");
        }
        for text in [
            "1,000",
            "1.000",
            "12.500",
            "12.5",
            "-3",
            "",
            ".",
            "1 2",
            "1e3",
            "1.25E+01",
            "1.00E+30",
            "3 pcs",
            "1,00,0",
            "99999999999999999999999",
        ] {
            assert!(whole_number(text).is_err(), "{text}");
        }
    }
}
