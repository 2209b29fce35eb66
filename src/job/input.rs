//! What a job is given.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::paths::{folded_name, literal_path};
use crate::import::dxf::MOST_LAYOUT_BYTES;
use crate::import::file::{read_limited, unreadable};
use crate::{Drawing, Error};

/// A drawing, an order or a layout as named bytes, wherever they came from. Cloning it does not copy them.
#[derive(Clone, Debug)]
pub struct Input {
    name: String,
    bytes: Arc<Vec<u8>>,
    pub(super) path: Option<PathBuf>,
}

impl Input {
    /// `name` is what the results call it. It is never opened.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: Arc::new(bytes.into()), path: None }
    }

    /// Reads a file, and names it by its path.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`](crate::ErrorKind::Unreadable).
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = File::open(literal_path(path)).map_err(unreadable)?;
        Ok(Self { path: Some(path.into()), ..Self::from_reader(path.display().to_string(), file)? })
    }

    /// Reads a stream to its end, or until it is clear that a job will refuse it for its size.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`](crate::ErrorKind::Unreadable).
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        Ok(Self::new(name, read_limited(reader, Drawing::MOST_BYTES)?))
    }

    /// As [`Self::from_reader`] for a layout DXF, which may be far larger than a drawing.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`](crate::ErrorKind::Unreadable).
    pub fn of_layout(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        Ok(Self::new(name, read_limited(reader, MOST_LAYOUT_BYTES)?))
    }

    /// The same bytes under another name.
    #[must_use]
    pub fn renamed(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// What the results call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// In lower case; empty if the name has none.
    pub(super) fn extension(&self) -> String {
        Path::new(&self.name).extension().map(folded_name).unwrap_or_default()
    }
}
