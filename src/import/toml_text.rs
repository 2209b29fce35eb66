//! What the files of settings and of rates have in common: short TOML that people write by hand.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::encoding::{PlainText, decode_plain_text};
use crate::model::Remedy;
use crate::{Error, ErrorKind};

/// A thousand times a real one, so a larger file is some other file.
const MOST_BYTES: usize = 1_000_000;

pub(crate) fn invalid(cause: impl Into<String>, remedy: impl Into<Remedy>) -> Error {
    Error::new(ErrorKind::InvalidSetting, cause, remedy)
}

/// Reads as much as it takes to tell that a file is too large. `what` is such as `settings file`.
pub(crate) fn read(path: &Path, what: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let outcome = File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    outcome.map_err(|error| invalid(format!("cannot read the {what}: {error}"), "Check its path and permissions."))?;
    Ok(bytes)
}

/// One `key = value` of a file, or one section with its heading for a name.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'d, 'i> {
    pub name: &'d str,
    pub value: &'d DeValue<'i>,
    /// Of the name, in the file's text.
    pub offset: usize,
}

/// Those of a file or of a section, in no particular order.
pub(crate) fn entries_of<'d, 'i>(table: &'d DeTable<'i>) -> impl Iterator<Item = Entry<'d, 'i>> {
    table.iter().map(|(name, value)| Entry { name: name.get_ref(), value: value.get_ref(), offset: name.span().start })
}

/// Where a text is not TOML.
#[derive(Clone, Copy)]
pub(crate) struct SyntaxFault<'a> {
    /// In the parser's words.
    pub message: &'a str,
    /// The text of the line.
    pub line: &'a str,
}

/// A file's text, in whatever encoding Notepad saved it.
pub(crate) struct TomlText {
    pub decoded: PlainText,
}

impl TomlText {
    /// `what` is such as `settings file`.
    pub fn decode(bytes: &[u8], what: &str) -> Result<Self, Error> {
        if bytes.len() > MOST_BYTES {
            let cause = format!("a {what} has at most {MOST_BYTES} bytes");
            return Err(invalid(cause, "Check that this is the right file."));
        }
        Ok(Self { decoded: decode_plain_text(bytes) })
    }

    /// `refusal` makes the error for a fault of syntax, and this adds its line number.
    pub fn parse(&self, refusal: fn(SyntaxFault<'_>) -> Error) -> Result<DeTable<'_>, Error> {
        let document = DeTable::parse(&self.decoded.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = self.decoded.text.lines().nth(self.line_index(offset)).unwrap_or_default();
            self.at(offset, refusal(SyntaxFault { message: error.message().trim(), line }))
        })?;
        Ok(document.into_inner())
    }

    /// The same error, said of the line that holds the byte at `offset`.
    pub fn at(&self, offset: usize, error: Error) -> Error {
        error.about(&format!("line {}", 1 + self.line_index(offset)))
    }

    fn line_index(&self, offset: usize) -> usize {
        self.decoded.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }
}
