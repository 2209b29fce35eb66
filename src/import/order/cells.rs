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
    let whole = without_fraction(text.trim_start_matches(['+', '\'']))?;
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
            "3 pcs",
            "1,00,0",
            "99999999999999999999999",
        ] {
            assert!(whole_number(text).is_err(), "{text}");
        }
    }
}
