//! What one cell says. An error is the rest of a sentence about it.

/// A whole number, however a spreadsheet formats it. `1,000` is one or a thousand, by country.
pub(super) fn whole_number(text: &str) -> Result<usize, &'static str> {
    const NOT_WHOLE: &str = "is not a whole number";
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim_start_matches(['+', '\'']);
    let marks: Vec<char> = text.chars().filter(|c| matches!(c, '.' | ',')).collect();
    let (mut whole, mut fraction) = (text, "0");
    if let Some((before, after)) = text.rsplit_once(['.', ',']) {
        let could_be_thousands = after.len() == 3 && before.len() <= 3 && !before.starts_with('0');
        match marks[..] {
            [_] if could_be_thousands && is_digits(before) && is_digits(after) => {
                return Err("could mean two numbers; write it without a separator");
            }
            [first, .., last] if first == last => {}
            _ => (whole, fraction) = (before, after),
        }
    }
    let mut groups = whole.split([',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}']);
    let mut digits = String::from(groups.next().unwrap_or_default());
    for group in groups {
        if group.len() != 3 {
            return Err(NOT_WHOLE);
        }
        digits.push_str(group);
    }
    if !is_digits(&digits) || !fraction.bytes().all(|byte| byte == b'0') {
        return Err(NOT_WHOLE);
    }
    digits.parse().map_err(|_| "is too large")
}

pub(super) fn yes_or_no(text: &str) -> Result<bool, &'static str> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "1.0" | "x" | "ja" | "wahr" => Ok(true),
        "" | "no" | "n" | "false" | "0" | "0.0" | "-" | "nein" | "falsch" => Ok(false),
        _ => Err("is neither yes nor no"),
    }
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
