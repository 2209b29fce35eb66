//! The two header variables that matter: the unit and the code page.

use super::pairs::{Pair, find_integer, find_text};
use crate::import::DrawingUnit;
use crate::import::encoding::{CodePage, decode_declared};

/// The groups of a variable: its name, and its value as a text or as an integer.
const VARIABLE_NAME: i16 = 9;
const TEXT_VALUE: i16 = 3;
const INTEGER_VALUE: i16 = 70;

/// The name and the millimetres of each unit, by `$INSUNITS`, from 1.
const UNITS: [(&str, f64); 24] = [
    ("in", 25.4),
    ("ft", 304.8),
    ("mi", 1_609_344.0),
    ("mm", 1.0),
    ("cm", 10.0),
    ("m", 1e3),
    ("km", 1e6),
    ("microinch", 25.4e-6),
    ("mil", 25.4e-3),
    ("yd", 914.4),
    ("angstrom", 1e-7),
    ("nm", 1e-6),
    ("micron", 1e-3),
    ("dm", 100.0),
    ("dam", 1e4),
    ("hm", 1e5),
    ("Gm", 1e12),
    ("au", 1.495_978_707e14),
    ("light year", 9.460_730_472_580_8e18),
    ("parsec", 3.085_677_581e19),
    ("US survey ft", 1_200_000.0 / 3937.0),
    ("US survey in", 100_000.0 / 3937.0),
    ("US survey yd", 3_600_000.0 / 3937.0),
    ("US survey mi", 6_336_000_000.0 / 3937.0),
];

#[derive(Default)]
pub(super) struct Header {
    insertion_units: i32,
    code_page: CodePage,
}

impl Header {
    pub fn read(pairs: &[Pair<'_>]) -> Self {
        let variable = |name: &[u8]| {
            let mut variables = pairs.chunk_by(|_, next| next.code != VARIABLE_NAME);
            variables.find(|variable| variable[0].text().eq_ignore_ascii_case(name)).unwrap_or_default()
        };
        let code_page = find_text(variable(b"$DWGCODEPAGE"), TEXT_VALUE).unwrap_or_default();
        let code_page = CodePage::named(&String::from_utf8_lossy(code_page)).unwrap_or_default();
        Self { insertion_units: find_integer(variable(b"$INSUNITS"), INTEGER_VALUE), code_page }
    }

    pub fn unit(&self) -> DrawingUnit {
        match UNITS.get((self.insertion_units as usize).wrapping_sub(1)) {
            Some(&(name, millimetres)) => DrawingUnit::stated(name, millimetres, "from $INSUNITS"),
            None => DrawingUnit::assumed("mm", 1.0, "the file states none"),
        }
    }

    /// UTF-8 wherever the bytes are valid as such, since files of every version are found in it.
    pub fn decode(&self, bytes: &[u8]) -> String {
        unescaped(&decode_declared(bytes, self.code_page))
    }
}

/// Replaces each `\U+` and its four hexadecimal digits by that character.
fn unescaped(text: &str) -> String {
    const ESCAPE: &str = "\\U+";
    const DIGITS: usize = 4;
    let mut stretches = text.split(ESCAPE);
    let mut plain = String::from(stretches.next().unwrap_or_default());
    for after_escape in stretches {
        let code_point = after_escape.get(..DIGITS).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code_point.and_then(char::from_u32) {
            Some(character) => {
                plain.push(character);
                plain.push_str(&after_escape[DIGITS..]);
            }
            None => plain.extend([ESCAPE, after_escape]),
        }
    }
    plain
}
