//! Splits text or binary DXF into records of group codes and values, forgiving what editors do to it.

use dxf::ExpectedType;

use super::codes;
use super::space::Vector;
use crate::Error;
use crate::import::format::{BINARY_SIGNATURE, malformed, truncated};
use crate::import::limits::GROUPS_PER_ENTITY;
use crate::model::names::quoted;

/// Begins an embedded object, which repeats group codes with other meanings.
const EMBEDDED_OBJECT: i16 = 101;

/// From this code on, groups are pointers, colours and extended data. None bears on geometry, except the owner.
const FIRST_IGNORED_CODE: i16 = 300;

const COMMENT: i16 = 999;
const EXTENDED_BINARY_CHUNK: i16 = 1004;

/// In a binary file with codes of one byte, this one says that two follow.
const WIDE_CODE_ESCAPE: u8 = 255;

/// No kind of record has a longer name. It is cut, since a message may repeat it.
const LONGEST_KIND: usize = 64;

#[derive(Clone, Copy)]
enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub code: i16,
    /// The line of the value, or its byte in a binary file.
    place: u32,
    is_binary: bool,
    value: Value<'a>,
}

impl<'a> Pair<'a> {
    pub fn text(&self) -> &'a [u8] {
        match self.value {
            Value::Text(text) => text,
            Value::Number(_) => b"",
        }
    }

    pub fn number(&self) -> Result<f64, Error> {
        let number = match self.value {
            Value::Number(number) => Some(number),
            Value::Text(text) => parse_number(text),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            let shown = number.map_or_else(|| quoted(&String::from_utf8_lossy(self.text())), |n| n.to_string());
            malformed(format!("{shown} at {} {} is not a finite number", place_word(self.is_binary), self.place))
        })
    }
}

/// Programs in some locales write a decimal comma.
fn parse_number(text: &[u8]) -> Option<f64> {
    let text = std::str::from_utf8(text).ok()?.trim();
    text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).ok()
}

/// The crate takes a binary chunk of extended data for text.
fn binary_type(code: i16) -> Option<ExpectedType> {
    if code == EXTENDED_BINARY_CHUNK { Some(ExpectedType::Binary) } else { ExpectedType::new(code.into()) }
}

fn place_word(is_binary: bool) -> &'static str {
    if is_binary { "byte" } else { "line" }
}

/// A group 0 and the groups after it.
#[derive(Default)]
pub(super) struct Record<'a> {
    /// In upper case.
    pub kind: String,
    pub place: u32,
    pub pairs: Vec<Pair<'a>>,
}

pub(super) fn find_text<'a>(pairs: &[Pair<'a>], code: i16) -> Option<&'a [u8]> {
    pairs.iter().find(|pair| pair.code == code).map(Pair::text)
}

pub(super) fn find_number(pairs: &[Pair<'_>], code: i16, default: f64) -> Result<f64, Error> {
    pairs.iter().find(|pair| pair.code == code).map_or(Ok(default), Pair::number)
}

/// The three coordinates whose x has this code.
pub(super) fn find_vector(pairs: &[Pair<'_>], code: i16, default: Vector) -> Result<Vector, Error> {
    Ok(Vector {
        x: find_number(pairs, code, default.x)?,
        y: find_number(pairs, code + codes::Y, default.y)?,
        z: find_number(pairs, code + codes::Z, default.z)?,
    })
}

/// An integer or a set of flags, 0 if absent or unreadable.
pub(super) fn find_integer(pairs: &[Pair<'_>], code: i16) -> i32 {
    find_number(pairs, code, 0.0).map_or(0, |number| number as i32)
}

pub(super) fn all_numbers(pairs: &[Pair<'_>], code: i16) -> Result<Vec<f64>, Error> {
    pairs.iter().filter(|pair| pair.code == code).map(Pair::number).collect()
}

pub(super) struct Records<'a> {
    rest: &'a [u8],
    length: usize,
    line: u32,
    is_binary: bool,
    has_wide_codes: bool,
    /// The group that ended the last record, and begins the next.
    next_head: Option<Pair<'a>>,
}

impl<'a> Records<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let binary = bytes.strip_prefix(BINARY_SIGNATURE);
        // The first group is 0; since R13 its code takes two bytes.
        let has_wide_codes =
            binary.is_some_and(|body| body.starts_with(&[0, 0]) || body.starts_with(&COMMENT.to_le_bytes()));
        let rest = binary.unwrap_or(bytes);
        Self { rest, length: bytes.len(), line: 0, is_binary: binary.is_some(), has_wide_codes, next_head: None }
    }

    pub fn place_word(&self) -> &'static str {
        place_word(self.is_binary)
    }

    fn place(&self) -> u32 {
        if self.is_binary { (self.length - self.rest.len()) as u32 } else { self.line }
    }

    pub fn ends_early(&self) -> Error {
        truncated(&format!("at {} {}", self.place_word(), self.place()))
    }

    /// Fills `record` with the next one, or returns false at the end of the file.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<bool, Error> {
        while self.next_head.is_none() {
            let Some(pair) = self.pair()? else { return Ok(false) };
            self.next_head = (pair.code == codes::KIND).then_some(pair);
        }
        let Some(head) = self.next_head.take() else { return Ok(false) };
        record.kind.clear();
        record.kind.extend(head.text().iter().take(LONGEST_KIND).map(|byte| char::from(byte.to_ascii_uppercase())));
        record.place = head.place;
        record.pairs.clear();
        let mut is_embedded = false;
        while record.kind != "EOF"
            && let Some(pair) = self.pair()?
        {
            if pair.code == codes::KIND {
                self.next_head = Some(pair);
                break;
            }
            is_embedded |= pair.code == EMBEDDED_OBJECT;
            if !is_embedded && (pair.code < FIRST_IGNORED_CODE || pair.code == codes::OWNER) {
                record.pairs.push(pair);
                GROUPS_PER_ENTITY.check(record.pairs.len())?;
            }
        }
        Ok(true)
    }

    fn pair(&mut self) -> Result<Option<Pair<'a>>, Error> {
        if self.is_binary { self.binary_pair() } else { self.text_pair() }
    }

    fn pair_ending_here(&self, code: i16, value: Value<'a>) -> Pair<'a> {
        Pair { code, value, place: self.place(), is_binary: self.is_binary }
    }

    fn text_pair(&mut self) -> Result<Option<Pair<'a>>, Error> {
        let Some(code) = std::iter::from_fn(|| self.text_line()).find(|line| !line.is_empty()) else {
            return Ok(None);
        };
        let Some(code) = std::str::from_utf8(code).ok().and_then(|code| code.trim().parse().ok()) else {
            let found = quoted(&String::from_utf8_lossy(code));
            return Err(malformed(format!("line {} should hold a DXF group code but holds {found}", self.line)));
        };
        let value = self.text_line().ok_or_else(|| self.ends_early())?;
        Ok(Some(self.pair_ending_here(code, Value::Text(value))))
    }

    fn text_line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.iter().position(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(end);
        // A CR before CR LF comes from converting the line ends twice.
        self.rest = match rest {
            [b'\r', b'\r', b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
            [] => rest,
        };
        self.line += 1;
        Some(line.trim_ascii())
    }

    fn binary_pair(&mut self) -> Result<Option<Pair<'a>>, Error> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let code = match self.has_wide_codes {
            true => i16::from_le_bytes(self.array()?),
            false => match self.array()? {
                [WIDE_CODE_ESCAPE] => i16::from_le_bytes(self.array()?),
                [code] => code.into(),
            },
        };
        let value = match binary_type(code) {
            Some(ExpectedType::Double) => Value::Number(f64::from_le_bytes(self.array()?)),
            Some(ExpectedType::Boolean) if self.has_wide_codes => {
                Value::Number(u8::from_le_bytes(self.array()?).into())
            }
            Some(ExpectedType::Short | ExpectedType::Boolean) => {
                Value::Number(i16::from_le_bytes(self.array()?).into())
            }
            Some(ExpectedType::Integer) => Value::Number(i32::from_le_bytes(self.array()?).into()),
            Some(ExpectedType::Long) => Value::Number(i64::from_le_bytes(self.array()?) as f64),
            Some(ExpectedType::Binary) => {
                let [length] = self.array()?;
                Value::Text(self.take(length.into())?)
            }
            Some(ExpectedType::Str) => {
                let length = self.rest.iter().position(|&byte| byte == 0).unwrap_or(self.rest.len());
                Value::Text(self.take(length + 1)?[..length].trim_ascii())
            }
            None => return Err(malformed(format!("byte {} holds the unknown group code {code}", self.place()))),
        };
        Ok(Some(self.pair_ending_here(code, value)))
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        self.rest.split_off(..count).ok_or_else(|| self.ends_early())
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        self.take(N)?.try_into().map_err(|_| self.ends_early())
    }
}
