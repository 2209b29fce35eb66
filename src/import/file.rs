//! Reads a file's bytes, within a limit.

use std::io::Read;

use crate::{Error, ErrorKind};

pub(crate) fn unreadable(error: std::io::Error) -> Error {
    let remedy = "Check the path, and that no other program has locked the file.";
    Error::new(ErrorKind::Unreadable, format!("cannot read the file: {error}"), remedy)
}

/// Reads one byte past the size limit at most, which is enough to refuse the file.
pub(crate) fn read_limited(reader: impl Read, most_bytes: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    reader.take(most_bytes as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}
