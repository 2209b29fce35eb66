//! The data of an entry as named values: `KEY=value|KEY=value`.
//!
//! A value may be a user's text. Whatever CAD or the record's own syntax would act on is written as `$` and the two
//! hexadecimal digits of each of its bytes in UTF-8.

use std::fmt::{Display, Write};
use std::str::FromStr;

use super::read::TAG_START;

const PLAIN_MARKS: &[u8] = b".,;:+-*/@[]()_";

#[derive(Default)]
pub(super) struct FieldWriter {
    text: String,
}

impl FieldWriter {
    pub fn with(mut self, key: &str, value: impl Display) -> Self {
        if !self.text.is_empty() {
            self.text.push('|');
        }
        let _ = write!(self.text, "{key}={}", escaped(&value.to_string()));
        self
    }

    /// Leaves the key out if there is no value.
    pub fn with_any(self, key: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

fn escaped(value: &str) -> String {
    let mut text = String::new();
    for byte in value.bytes() {
        // A reader would take the tag for the start of another line.
        let ends_tag = byte == b'-' && text.ends_with(TAG_START.trim_end_matches('-'));
        if (byte.is_ascii_alphanumeric() || PLAIN_MARKS.contains(&byte)) && !ends_tag {
            text.push(byte.into());
        } else {
            let _ = write!(text, "${byte:02X}");
        }
    }
    text
}

/// Keys that this release does not know are passed over.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(pub &'a str);

/// A value is missing, or cannot be read.
pub(super) struct Damaged;

impl Fields<'_> {
    pub fn optional<T: FromStr>(self, key: &str) -> Result<Option<T>, Damaged> {
        let written = self.0.split('|').find_map(|field| field.strip_prefix(key)?.strip_prefix('='));
        written.map(|written| unescaped(written).and_then(|text| text.parse().ok()).ok_or(Damaged)).transpose()
    }

    pub fn required<T: FromStr>(self, key: &str) -> Result<T, Damaged> {
        self.optional(key)?.ok_or(Damaged)
    }
}

fn unescaped(written: &str) -> Option<String> {
    const DIGITS: usize = 2;
    let mut stretches = written.split('$');
    let mut bytes = Vec::from(stretches.next()?);
    for after_escape in stretches {
        let (digits, plain) = after_escape.split_at_checked(DIGITS)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.bytes());
    }
    String::from_utf8(bytes).ok()
}
