//! Reads the notation for laminates.
//!
//! ```text
//! sequence = element, { separator, element }
//! element  = ( plies | "[", sequence, "]", { count | "s" | "t" } ), [ "@", zone ]
//! plies    = [ sign ], angle, [ "_", count ]
//! zone     = name | quote, any text, quote
//! ```

use std::sync::Arc;

use super::separators::Separators;
use crate::model::Remedy;
use crate::{Error, ErrorKind, printable};

pub(super) const MOST_PLIES: usize = 500;

/// Enough to write out each of the most plies.
const MOST_CHARACTERS: usize = 4000;

/// Bounds the recursion. Real laminates nest two or three deep.
const DEEPEST_BRACKET: usize = 8;

/// How much of the text an error shows on each side of the fault.
const SHOWN_BEFORE: usize = 24;
const SHOWN_AFTER: usize = 16;

/// Each sign, and the factors of the plies that it stands for. Longer signs come before those that they begin with.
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

const MISPLACED_BAR: &str = "a middle ply needs brackets and an s";

/// A zone's name ends before any of these, or before a blank, unless it is in quotes.
const AFTER_A_NAME: &str = ",/;[]()@\\\"";

#[derive(Clone)]
pub(super) struct WrittenPly {
    pub angle_deg: f64,
    /// Shared, since a count may repeat a long name hundreds of times.
    pub zone: Option<Arc<str>>,
}

pub(super) fn parse(text: &str) -> Result<Vec<WrittenPly>, Error> {
    let written: Vec<char> = text.chars().take(MOST_CHARACTERS + 1).collect();
    let in_plain_form: Vec<char> = written.iter().copied().map(plain).collect();
    let mut parser = Parser { written: &written, plain: &in_plain_form, at: 0 };
    if written.len() > MOST_CHARACTERS {
        return Err(parser.fault(MOST_CHARACTERS, "it is too long"));
    }
    let stack = parser.sequence(0)?;
    if parser.peek().is_some() {
        return Err(parser.fault(parser.at, "this bracket was not opened"));
    }
    Ok(stack.plies)
}

/// The plies that some of the text stands for.
#[derive(Default)]
struct Stack {
    plies: Vec<WrittenPly>,
    /// Where the bar is that marks the last ply as the middle one, which `s` does not repeat.
    bar_at: Option<usize>,
}

impl Stack {
    /// Appends the mirror image, which uses up the bar.
    fn make_symmetric(&mut self) {
        let middle_plies = usize::from(self.bar_at.take().is_some());
        let image: Vec<WrittenPly> = self.plies.iter().rev().skip(middle_plies).cloned().collect();
        self.plies.extend(image);
    }

    fn repeat(&mut self, count: usize) {
        self.plies = vec![std::mem::take(&mut self.plies); count].concat();
    }
}

struct Parser<'a> {
    /// As it was typed, for errors.
    written: &'a [char],
    /// The same, with each character in its plain form.
    plain: &'a [char],
    /// The position of the next character.
    at: usize,
}

/// The plain form of what word processors and data sheets use. A bar over an angle becomes a backslash.
fn plain(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' => '-',
        'º' | '˚' => '°',
        'ₛ' => 's',
        'ₜ' => 't',
        '×' | '*' => 'x',
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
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
        let before: String = self.written[at.saturating_sub(SHOWN_BEFORE)..at].iter().collect();
        let after: String = self.written[at..].iter().take(SHOWN_AFTER).collect();
        let excerpt = printable(&format!("{before}►{after}"));
        let cause = format!("the layup is not valid at character {}, `{excerpt}`: {why}", at + 1);
        let remedy = Remedy::new("Write it like 0,45,-45,90 or [0/±45/90]2s.").by(&["layup"]);
        Error::new(ErrorKind::InvalidSetting, cause, remedy)
    }

    /// The characters that are still to be read, in their plain form.
    fn rest(&self) -> impl Iterator<Item = char> + '_ {
        self.plain[self.at..].iter().copied()
    }

    fn peek(&self) -> Option<char> {
        self.rest().next()
    }

    /// Moves past `word` if it is next, and says whether it was.
    fn accept(&mut self, word: &str) -> bool {
        let length = word.chars().count();
        let is_next = self.rest().take(length).eq(word.chars());
        if is_next {
            self.at += length;
        }
        is_next
    }

    /// Says whether there were any.
    fn skip_blanks(&mut self) -> bool {
        let from = self.at;
        while self.peek().is_some_and(char::is_whitespace) {
            self.at += 1;
        }
        self.at > from
    }

    fn require_room(&self, plies: usize, at: usize) -> Result<(), Error> {
        if plies > MOST_PLIES {
            return Err(self.fault(at, &format!("the limit is {MOST_PLIES} plies")));
        }
        Ok(())
    }

    /// Reads up to a closing bracket or the end. `depth` counts the brackets around it.
    fn sequence(&mut self, depth: usize) -> Result<Stack, Error> {
        let mut stack = Stack::default();
        let mut separators = Vec::new();
        loop {
            self.skip_blanks();
            let start = self.at;
            let mut element = self.element(depth)?;
            self.apply_zone(&mut element)?;
            if let Some(bar_at) = stack.bar_at {
                return Err(self.fault(bar_at, "only the last ply can be the middle one"));
            }
            stack.plies.extend(element.plies);
            stack.bar_at = element.bar_at;
            self.require_room(stack.plies.len(), start)?;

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
        let separators = Separators { written: self.plain, positions: &separators };
        if let Some(ambiguity) = separators.first_ambiguity() {
            return Err(self.fault(ambiguity.at, ambiguity.advice));
        }
        match stack.bar_at {
            Some(bar_at) if depth == 0 => Err(self.fault(bar_at, MISPLACED_BAR)),
            _ => Ok(stack),
        }
    }

    fn element(&mut self, depth: usize) -> Result<Stack, Error> {
        let closing = match self.peek() {
            Some('[') => "]",
            Some('(') => ")",
            _ => return self.plies(),
        };
        let opened_at = self.at;
        if depth == DEEPEST_BRACKET {
            return Err(self.fault(opened_at, "the brackets go too deep"));
        }
        self.at += 1;
        let stack = self.sequence(depth + 1)?;
        if !self.accept(closing) {
            return Err(self.fault(opened_at, "this bracket is not closed"));
        }
        self.apply_suffixes(stack)
    }

    /// Applies what follows a bracket, from left to right: `2s` doubles and then mirrors. `t` stands for "total",
    /// and changes nothing.
    fn apply_suffixes(&mut self, mut stack: Stack) -> Result<Stack, Error> {
        // After a blank, only an `s` tells a suffix from the next angle.
        let after_bracket = self.at;
        if self.skip_blanks() && self.rest().find(|next| !next.is_ascii_digit()) != Some('s') {
            self.at = after_bracket;
        }
        loop {
            let start = self.at;
            let is_suffix_announced = self.accept("_") || self.accept("x");
            if self.accept("s") {
                stack.make_symmetric();
                self.require_room(stack.plies.len(), start)?;
            } else if let Some(count) = self.count(stack.plies.len())? {
                stack.repeat(count);
            } else if self.accept("t") {
                continue;
            } else if is_suffix_announced {
                return Err(self.fault(self.at, "a count or an s should be here"));
            } else if let Some(bar_at) = stack.bar_at {
                return Err(self.fault(bar_at, MISPLACED_BAR));
            } else {
                return Ok(stack);
            }
        }
    }

    /// Confines the plies to the zone that follows them, if one does.
    fn apply_zone(&mut self, stack: &mut Stack) -> Result<(), Error> {
        let after_plies = self.at;
        self.skip_blanks();
        let sign_at = self.at;
        if !self.accept("@") {
            self.at = after_plies;
            return Ok(());
        }
        self.skip_blanks();
        let name: Arc<str> = self.zone_name()?.into();
        if stack.plies.iter().any(|ply| ply.zone.is_some()) || self.peek() == Some('@') {
            return Err(self.fault(sign_at, "a ply can have only one zone"));
        }
        if self.peek().and_then(subscript_digit).is_some() {
            return Err(self.fault(self.at, "a count goes before the zone, as in 45_2@pad"));
        }
        for ply in &mut stack.plies {
            ply.zone = Some(Arc::clone(&name));
        }
        if self.accept("\\") {
            stack.bar_at = Some(self.at - 1);
        }
        Ok(())
    }

    fn zone_name(&mut self) -> Result<String, Error> {
        let start = self.at;
        let name = if let Some(quote @ ('"' | '\'')) = self.peek() {
            let length = self.rest().skip(1).position(|next| next == quote);
            let length = length.ok_or_else(|| self.fault(start, "this quotation mark is not closed"))?;
            self.at += length + 2;
            &self.written[start + 1..self.at - 1]
        } else {
            let ends_name =
                |&next: &char| next.is_whitespace() || AFTER_A_NAME.contains(next) || subscript_digit(next).is_some();
            self.at += self.rest().take_while(|next| !ends_name(next)).count();
            if self.rest().find(|next| !next.is_whitespace()).is_some_and(char::is_alphabetic) {
                return Err(self.fault(start, "a name with a blank needs quotes, as in 45@'left pad'"));
            }
            &self.written[start..self.at]
        };
        match String::from_iter(name).trim() {
            "" => Err(self.fault(start, "the name of a zone should be here, as in 45@pad")),
            name => Ok(name.into()),
        }
    }

    /// A count, if one is next, by which to multiply this many plies.
    fn count(&mut self, plies: usize) -> Result<Option<usize>, Error> {
        let start = self.at;
        let mut count = 0_usize;
        while let Some(digit) = self.peek().and_then(|next| next.to_digit(10).or(subscript_digit(next))) {
            count = count.saturating_mul(10).saturating_add(digit as usize);
            self.at += 1;
        }
        if self.at == start {
            return Ok(None);
        }
        if count == 0 {
            return Err(self.fault(start, "a count must be 1 or more"));
        }
        self.require_room(count.saturating_mul(plies), start)?;
        Ok(Some(count))
    }

    /// One angle or a ± pair, with its count.
    fn plies(&mut self) -> Result<Stack, Error> {
        let sign = SIGNS.iter().find(|(sign, _)| self.accept(sign));
        let factors: &[f64] = sign.map_or(&[1.0], |(_, factors)| factors);
        self.skip_blanks();
        let Stack { plies: unsigned, bar_at } = self.unsigned_angle()?;
        // Adding zero turns -0 into 0.
        let signed = |factor: &f64| WrittenPly { angle_deg: factor * unsigned[0].angle_deg + 0.0, zone: None };
        let mut stack = Stack { plies: factors.iter().map(signed).collect(), bar_at };
        self.accept("°");
        if self.accept("_") || self.peek().and_then(subscript_digit).is_some() {
            let count = self.count(factors.len())?.ok_or_else(|| self.fault(self.at, "a count should be here"))?;
            stack.repeat(count);
        }
        Ok(stack)
    }

    /// A stack of one ply.
    fn unsigned_angle(&mut self) -> Result<Stack, Error> {
        let start = self.at;
        let mut digits = String::new();
        let mut bar_at = None;
        loop {
            match self.peek() {
                Some(digit @ ('0'..='9' | '.')) => digits.push(digit),
                Some('\\') => bar_at = Some(self.at),
                _ => break,
            }
            self.at += 1;
        }
        let angle: f64 = digits.parse().map_err(|_| self.fault(start, "an angle should be here"))?;
        // `0₂` and `45₂` become `02` and `452` when they are copied from a PDF.
        let is_zero_with_count = matches!(digits.as_bytes(), [b'0', b'1'..=b'9']);
        if angle > 360.0 || is_zero_with_count {
            return Err(self.fault(start, "this is no angle from -360 to 360; two plies at 45° are 45_2"));
        }
        Ok(Stack { plies: vec![WrittenPly { angle_deg: angle, zone: None }], bar_at })
    }
}
