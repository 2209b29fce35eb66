//! Ply angles, as a list or as laminates are written.

use std::fmt;
use std::str::FromStr;

use crate::model::Remedy;
use crate::{Error, ErrorKind, printable};

const MOST_CHARACTERS: usize = 4000;
const DEEPEST_BRACKET: usize = 8;

/// The angle of each ply, from the table upwards. Parse it from `0,45,-45,90` or `[0/±45/90]2s`.
/// Two layups are equal if their angles are, however they were written.
#[derive(Clone, Debug)]
pub struct Layup {
    text: String,
    angles_deg: Vec<f64>,
}

impl Layup {
    /// A layup with more plies is refused.
    pub const MOST_PLIES: usize = 500;

    /// Counter-clockwise from the table's x axis. There is at least one.
    pub fn angles_deg(&self) -> &[f64] {
        &self.angles_deg
    }
}

impl PartialEq for Layup {
    fn eq(&self, other: &Self) -> bool {
        self.angles_deg == other.angles_deg
    }
}

/// As it was written.
impl fmt::Display for Layup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl FromStr for Layup {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let written: Vec<char> = text.chars().take(MOST_CHARACTERS + 1).collect();
        let mut parser = Parser { written: &written, at: 0 };
        if written.len() > MOST_CHARACTERS {
            return Err(parser.fault(MOST_CHARACTERS, "it is too long"));
        }
        let angles_deg = parser.sequence(0)?.angles;
        match parser.peek() {
            None => Ok(Self { text: text.trim().into(), angles_deg }),
            Some(_) => Err(parser.fault(parser.at, "this bracket was not opened")),
        }
    }
}

#[derive(Default)]
struct Stack {
    angles: Vec<f64>,
    /// Where the bar is that marks the last ply as the middle one, which `s` does not repeat.
    bar: Option<usize>,
}

struct Parser<'a> {
    written: &'a [char],
    at: usize,
}

/// The plain form of what word processors and data sheets use.
fn plain(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' => '-',
        'º' | '˚' => '°',
        'ₛ' => 's',
        'ₜ' => 't',
        '×' | '*' => 'x',
        '\u{304}' | '\u{305}' => '\\',
        _ => character.to_ascii_lowercase(),
    }
}

fn subscript_digit(character: char) -> Option<u32> {
    ('₀'..='₉').contains(&character).then(|| character as u32 - '₀' as u32)
}

impl Parser<'_> {
    fn fault(&self, at: usize, why: &str) -> Error {
        let at = at.min(self.written.len());
        let before: String = self.written[at.saturating_sub(24)..at].iter().collect();
        let after: String = self.written[at..].iter().take(16).collect();
        let cause = format!(
            "the layup is not valid at character {}, `{}`: {why}",
            at + 1,
            printable(&format!("{before}►{after}"))
        );
        let remedy = Remedy::new("Write it like 0,45,-45,90 or [0/±45/90]2s.").by(&["layup"]);
        Error::new(ErrorKind::InvalidSetting, cause, remedy)
    }

    fn peek(&self) -> Option<char> {
        self.written.get(self.at).copied().map(plain)
    }

    fn takes(&mut self, word: &str) -> bool {
        let length = word.chars().count();
        let is_next = self.written[self.at..].iter().copied().map(plain).take(length).eq(word.chars());
        self.at += if is_next { length } else { 0 };
        is_next
    }

    fn skip_blanks(&mut self) -> bool {
        let from = self.at;
        while self.peek().is_some_and(char::is_whitespace) {
            self.at += 1;
        }
        self.at > from
    }

    fn require_room(&self, plies: usize, at: usize) -> Result<(), Error> {
        match plies > Layup::MOST_PLIES {
            true => Err(self.fault(at, &format!("the limit is {} plies", Layup::MOST_PLIES))),
            false => Ok(()),
        }
    }

    /// Up to a closing bracket or the end.
    fn sequence(&mut self, depth: usize) -> Result<Stack, Error> {
        let (mut stack, mut separators) = (Stack::default(), Vec::new());
        loop {
            self.skip_blanks();
            let start = self.at;
            let element = self.element(depth)?;
            if let Some(bar) = stack.bar {
                return Err(self.fault(bar, "only the last ply can be the middle one"));
            }
            stack.angles.extend(element.angles);
            stack.bar = element.bar;
            self.require_room(stack.angles.len(), start)?;
            let has_blank = self.skip_blanks();
            match self.peek() {
                None | Some(']' | ')') => break,
                Some(',' | '/' | ';') => {
                    separators.push(self.at);
                    self.at += 1;
                }
                Some(_) if has_blank => separators.push(self.at - 1),
                Some(_) => return Err(self.fault(self.at, "a comma or a slash should be here")),
            }
        }
        self.require_plain(&separators)?;
        match stack.bar.filter(|_| depth == 0) {
            Some(bar) => Err(self.fault(bar, "a middle ply needs brackets and an s")),
            None => Ok(stack),
        }
    }

    /// Refuses a separator that may as well be a decimal comma, or stand before a count.
    fn require_plain(&self, separators: &[usize]) -> Result<(), Error> {
        let is_digit = |at: usize| self.written.get(at).is_some_and(char::is_ascii_digit);
        let is_blank = |at: usize| self.written.get(at).is_some_and(|own| own.is_whitespace());
        let has_other = separators.iter().any(|&at| self.written[at] != ',' || is_blank(at + 1));
        let has_mark = separators.iter().any(|&at| !is_blank(at));
        for &at in separators.iter().filter(|&&at| is_digit(at + 1)) {
            let before: String = self.written[at.saturating_sub(3)..at].iter().collect();
            let is_half = self.written[at + 1] == '5' && !is_digit(at + 2);
            let is_usual_half = is_half
                && (separators.len() == 1 || ["22", "67", "112", "157"].iter().any(|whole| before.ends_with(whole)));
            let is_decimal =
                is_usual_half || (has_other && (is_half || separators.iter().any(|&at| self.written[at] != ',')));
            if self.written[at] == ',' && is_digit(at - 1) && is_decimal {
                return Err(self.fault(at, "this may be a decimal comma; use a point, or part all plies with slashes"));
            }
            if is_blank(at) && (has_mark || before.trim_end().ends_with([']', ')'])) {
                return Err(self.fault(
                    at + 1,
                    "this may be a count; write a count as 45_2 or [0/90]2, and part plies with slashes",
                ));
            }
        }
        Ok(())
    }

    fn element(&mut self, depth: usize) -> Result<Stack, Error> {
        let (start, closing) = match self.peek() {
            Some('[') => (self.at, "]"),
            Some('(') => (self.at, ")"),
            _ => return self.plies(),
        };
        if depth == DEEPEST_BRACKET {
            return Err(self.fault(start, "the brackets go too deep"));
        }
        self.at += 1;
        let stack = self.sequence(depth + 1)?;
        if !self.takes(closing) {
            return Err(self.fault(start, "this bracket is not closed"));
        }
        self.repeated(stack)
    }

    /// Applies what follows a bracket, from left to right: `2s` doubles and then mirrors.
    fn repeated(&mut self, mut stack: Stack) -> Result<Stack, Error> {
        let end = self.at;
        // After a blank, only an `s` tells a repeat from the next angle.
        if self.skip_blanks()
            && self.written[self.at..].iter().map(|&next| plain(next)).find(|next| !next.is_ascii_digit()) != Some('s')
        {
            self.at = end;
        }
        loop {
            let start = self.at;
            let is_announced = self.takes("_") || self.takes("x");
            if self.takes("s") {
                let middle = usize::from(stack.bar.take().is_some());
                let mirrored: Vec<f64> = stack.angles.iter().rev().skip(middle).copied().collect();
                stack.angles.extend(mirrored);
                self.require_room(stack.angles.len(), start)?;
            } else if let Some(times) = self.times(stack.angles.len())? {
                stack.angles = stack.angles.repeat(times);
            } else if !self.takes("t") {
                return match stack.bar {
                    _ if is_announced => Err(self.fault(self.at, "a count or an s should be here")),
                    Some(bar) => Err(self.fault(bar, "a middle ply needs brackets and an s")),
                    None => Ok(stack),
                };
            }
        }
    }

    /// A count, if one is next, by which to multiply this many plies.
    fn times(&mut self, plies: usize) -> Result<Option<usize>, Error> {
        let (start, mut times) = (self.at, 0_usize);
        while let Some(digit) = self.peek().and_then(|next| next.to_digit(10).or(subscript_digit(next))) {
            times = times.saturating_mul(10).saturating_add(digit as usize);
            self.at += 1;
        }
        if self.at > start && times == 0 {
            return Err(self.fault(start, "a count must be 1 or more"));
        }
        self.require_room(times.saturating_mul(plies), start)?;
        Ok((self.at > start).then_some(times))
    }

    /// One angle or a ± pair, with its count.
    fn plies(&mut self) -> Result<Stack, Error> {
        const SIGNS: [(&str, &[f64]); 8] = [
            ("±", &[1.0, -1.0]),
            ("+/-", &[1.0, -1.0]),
            ("+-", &[1.0, -1.0]),
            ("∓", &[-1.0, 1.0]),
            ("-/+", &[-1.0, 1.0]),
            ("-+", &[-1.0, 1.0]),
            ("-", &[-1.0]),
            ("+", &[1.0]),
        ];
        let signs = SIGNS.iter().find(|(word, _)| self.takes(word)).map_or(&[1.0][..], |(_, signs)| signs);
        self.skip_blanks();
        let (angle, bar) = self.angle()?;
        let mut angles: Vec<f64> = signs.iter().map(|sign| sign * angle + 0.0).collect();
        self.takes("°");
        if self.takes("_") || self.peek().and_then(subscript_digit).is_some() {
            let times = self.times(angles.len())?.ok_or_else(|| self.fault(self.at, "a count should be here"))?;
            angles = angles.repeat(times);
        }
        Ok(Stack { angles, bar })
    }

    /// Without its sign, and where it has a bar.
    fn angle(&mut self) -> Result<(f64, Option<usize>), Error> {
        let (start, mut digits, mut bar) = (self.at, String::new(), None);
        while let Some(next) = self.peek().filter(|next| matches!(next, '0'..='9' | '.' | '\\')) {
            match next {
                '\\' => bar = Some(self.at),
                _ => digits.push(next),
            }
            self.at += 1;
        }
        let angle: f64 = digits.parse().map_err(|_| self.fault(start, "an angle should be here"))?;
        // `0₂` and `45₂` lose their subscripts when they are copied from a PDF.
        if angle > 360.0 || matches!(digits.as_bytes(), [b'0', b'1'..=b'9']) {
            return Err(self.fault(start, "this is no angle from -360 to 360; two plies at 45° are 45_2"));
        }
        Ok((angle, bar))
    }
}
