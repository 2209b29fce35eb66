//! ZIP files, unpacked into memory and within limits. A job's archive is one, and so are most workbooks.

use std::io::{Cursor, Read};

use zip::{CompressionMethod, ZipArchive};

use crate::model::names::quoted;
use crate::{Error, ErrorKind};

/// How an archive begins, an empty one, and the first piece of one that is split.
const SIGNATURES: [&[u8]; 3] = [b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08"];

/// Room for a drawing in each row of an order, and for the hidden twin that macOS adds to each.
const MOST_MEMBERS: usize = 10_000;

/// Windows takes the last for large files.
const READABLE_METHODS: [CompressionMethod; 3] =
    [CompressionMethod::STORE, CompressionMethod::DEFLATE, CompressionMethod::DEFLATE64];

/// Office, LibreOffice and Numbers each put one of these at the top of their documents.
const DOCUMENT_MARKS: [&str; 3] = ["[Content_Types].xml", "mimetype", "Index/Document.iwa"];

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

/// One file of an archive.
pub(crate) struct Member {
    /// As it is stored, which is in UTF-8 or in the code page of whoever packed it.
    pub name: Vec<u8>,
    pub bytes: Vec<u8>,
}

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Archive<'a> {
    /// Reads only the list of files.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        // The list stands at the end, so an archive that is still being copied has none. The list of another archive
        // inside it must not be taken for its own.
        let zip = ZipArchive::new(Cursor::new(bytes)).ok().filter(|zip| zip.offset() == 0).ok_or_else(|| {
            let cause = "the file is truncated or damaged: the list at the end of its ZIP data is missing";
            Error::new(ErrorKind::Truncated, cause, "Copy it again, or save it again in one piece.")
        })?;
        if zip.len() > MOST_MEMBERS {
            return Err(too_large(MOST_MEMBERS, "files"));
        }
        Ok(Self { zip })
    }

    /// Whether it is a program's own document, such as a workbook, and no collection of files.
    pub fn is_document(&self) -> bool {
        DOCUMENT_MARKS.iter().any(|name| self.zip.index_for_name(name).is_some())
    }

    /// All that the list shows to be wrong is refused before anything is unpacked.
    pub fn unpack(mut self, most_bytes: usize) -> Result<Vec<Member>, Error> {
        self.require_sound_list(most_bytes)?;
        let mut members = Vec::new();
        for index in 0..self.zip.len() {
            members.extend(self.unpack_one(index)?);
        }
        Ok(members)
    }

    fn require_sound_list(&self, most_bytes: usize) -> Result<(), Error> {
        if self.zip.has_duplicate_names() {
            return Err(Error::new(ErrorKind::Malformed, "the archive has two files of the same name", PACK_AGAIN));
        }
        let mut bytes: u64 = 0;
        for index in 0..self.zip.len() {
            let entry = self.zip.by_index_data(index).map_err(|error| damaged("its list", &error))?;
            let name = String::from_utf8_lossy(entry.name_raw());
            if entry.encrypted() {
                let cause = format!("the archive's file {} is encrypted", quoted(&name));
                return Err(Error::new(ErrorKind::UnsupportedFormat, cause, "Pack it again without a password."));
            }
            if !READABLE_METHODS.contains(&entry.compression()) {
                let cause =
                    format!("the archive's file {} is compressed by a method that cannot be read", quoted(&name));
                return Err(Error::new(
                    ErrorKind::UnsupportedFormat,
                    cause,
                    "Pack it again with the usual one, Deflate.",
                ));
            }
            if leads_outside(&name) || entry.is_symlink() {
                let what = if entry.is_symlink() { "is a link, which may lead" } else { "has a name that leads" };
                let cause = format!("the archive's file {} {what} outside the archive", quoted(&name));
                let remedy = "Copy the order and its drawings into one folder, and pack that folder.";
                return Err(Error::new(ErrorKind::Malformed, cause, remedy));
            }
            bytes = bytes.saturating_add(entry.size());
        }
        if bytes > most_bytes as u64 { Err(too_large(most_bytes, "bytes, counted after unpacking")) } else { Ok(()) }
    }

    /// `None` for a folder.
    fn unpack_one(&mut self, index: usize) -> Result<Option<Member>, Error> {
        let name = self.zip.by_index_data(index).map_err(|error| damaged("its list", &error))?.name_raw().to_vec();
        if name.ends_with(b"/") || name.ends_with(b"\\") {
            return Ok(None);
        }
        let shown = quoted(&String::from_utf8_lossy(&name));
        let file = self.zip.by_index(index).map_err(|error| damaged(&shown, &error))?;
        // The list may lie about a size, so no more than that is ever unpacked.
        let listed_size = file.size();
        let mut bytes = Vec::new();
        file.take(listed_size + 1).read_to_end(&mut bytes).map_err(|error| damaged(&shown, &error))?;
        if bytes.len() as u64 != listed_size {
            return Err(damaged(&shown, &"it is not as long as the list says"));
        }
        Ok(Some(Member { name, bytes }))
    }
}

const PACK_AGAIN: &str = "Copy it again, or make it anew.";

fn leads_outside(name: &str) -> bool {
    let has_drive = matches!(name.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    has_drive || name.starts_with(['/', '\\']) || name.split(['/', '\\']).any(|step| step == "..")
}

fn damaged(place: &str, why: &dyn std::fmt::Display) -> Error {
    Error::new(ErrorKind::Malformed, format!("the file's ZIP data is damaged in {place}: {why}"), PACK_AGAIN)
}

pub(crate) fn too_large(limit: usize, what: &str) -> Error {
    let remedy = "Leave out whatever the order does not need, or split the order.";
    Error::new(ErrorKind::LimitExceeded, format!("the file is over the limit of {limit} {what}"), remedy)
}
