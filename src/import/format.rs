//! Tells the format from the content, and takes off compression, UTF-16 and byte order marks.

use std::borrow::Cow;
use std::io::Read;

use super::archive::is_zip;
use super::encoding::utf16_encoding;
use super::limits::{FILE_BYTES, Limit};
use crate::model::Remedy;
use crate::{Error, ErrorKind};

pub(super) const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const OFFICE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

const UNKNOWN_FORMAT: &str = "the file is neither DXF nor SVG";

/// How other files begin that people drop by mistake, and what to call them.
const FOREIGN_SIGNATURES: [(&[u8], &str); 10] = [
    (b"AC1", "a DWG drawing"),
    (b"AC2", "a DWG drawing"),
    (b"%PDF", "a PDF document"),
    (b"%!PS", "a PostScript document"),
    (ZIP_SIGNATURE, "a ZIP archive"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"ISO-10303", "a STEP model"),
    (b"AutoCAD DXB", "a DXB plot"),
    (OFFICE_SIGNATURE, "a CAD or Office program's own document"),
];

const OTHER_ARCHIVES: [(&[u8], &str); 2] = [(b"7z\xbc\xaf", "a 7z archive"), (b"Rar!\x1a", "a RAR archive")];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Dxf,
    Svg,
    Polygon,
}

/// The format, and the content as binary DXF or in an encoding that extends ASCII.
pub(super) fn recognise(bytes: &[u8], most_bytes: Limit) -> Result<(Format, Cow<'_, [u8]>), Error> {
    most_bytes.check(bytes.len())?;
    if bytes.starts_with(GZIP_SIGNATURE) {
        let unpacked = gunzip(bytes)?;
        return recognise_unpacked(&unpacked).map(|(format, content)| (format, Cow::Owned(content.into_owned())));
    }
    recognise_unpacked(bytes)
}

/// Excel's and LibreOffice's own files are such containers.
pub(super) fn may_be_workbook(bytes: &[u8]) -> bool {
    is_zip(bytes) || bytes.starts_with(OFFICE_SIGNATURE)
}

/// Whether the bytes begin as a drawing does, or as some other document that is no workbook.
pub(crate) fn has_known_format(bytes: &[u8]) -> bool {
    let is_unknown = recognise(bytes, FILE_BYTES).is_err_and(|error| error.cause() == UNKNOWN_FORMAT);
    !is_unknown && !may_be_workbook(bytes)
}

fn recognise_unpacked(bytes: &[u8]) -> Result<(Format, Cow<'_, [u8]>), Error> {
    if bytes.starts_with(BINARY_SIGNATURE) {
        return Ok((Format::Dxf, Cow::Borrowed(bytes)));
    }
    let content = match utf16_encoding(bytes) {
        Some(encoding) => Cow::Owned(without_padding(encoding.decode(bytes).0.as_bytes()).to_vec()),
        None => Cow::Borrowed(without_padding(bytes)),
    };
    let start = content.trim_ascii_start();
    if let Some((_, what)) = FOREIGN_SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
        let error = unsupported(&format!("the file is {what}"));
        let advice = Remedy::new("If it is a workbook, or holds an order with its drawings, plan it.");
        return Err(if is_zip(start) { error.with_advice(advice) } else { error });
    }
    require_no_other_archive(start)?;
    match start.first() {
        None => Err(Error::new(ErrorKind::Empty, "the file is empty", "Export or copy the drawing again.")),
        Some(b'<') => Ok((Format::Svg, content)),
        Some(b'{') if !start.starts_with(b"{\\rtf") => Ok((Format::Polygon, content)),
        Some(b'0'..=b'9') => Ok((Format::Dxf, content)),
        Some(b'[') if start.starts_with(b"[[") => {
            Err(unsupported(r#"the file is a bare list, where a polygon is {"outline": [...]}"#))
        }
        Some(_) if BINARY_SIGNATURE.starts_with(start) => Err(truncated("in its first line")),
        Some(_) => Err(unsupported(UNKNOWN_FORMAT)),
    }
}

pub(super) fn require_no_other_archive(bytes: &[u8]) -> Result<(), Error> {
    let Some((_, what)) = OTHER_ARCHIVES.iter().find(|(signature, _)| bytes.starts_with(signature)) else {
        return Ok(());
    };
    let remedy = "Unpack it, or pack the order and its drawings as a ZIP.";
    Err(Error::new(ErrorKind::UnsupportedFormat, format!("the file is {what}"), remedy))
}

/// Strips byte order marks, and the NULs and Ctrl-Z that copies and old editors leave at the end.
fn without_padding(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes.strip_prefix(b"\xef\xbb\xbf") {
        bytes = rest;
    }
    let end = bytes.iter().rposition(|&byte| !matches!(byte, 0 | 0x1a) && !byte.is_ascii_whitespace());
    &bytes[..end.map_or(0, |last| last + 1)]
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut unpacked = Vec::new();
    let mut decoder = flate2::read::GzDecoder::new(bytes).take(FILE_BYTES.most as u64 + 1);
    match decoder.read_to_end(&mut unpacked) {
        Ok(_) => FILE_BYTES.check(unpacked.len()).map(|()| unpacked),
        Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => Err(truncated("inside its compressed data")),
        Err(error) => Err(malformed(format!("the compressed data is damaged: {error}"))),
    }
}

pub(super) fn unsupported(cause: &str) -> Error {
    Error::new(
        ErrorKind::UnsupportedFormat,
        cause,
        "Export the outline as DXF or SVG; renaming a file does not convert it.",
    )
}

pub(super) fn truncated(place: &str) -> Error {
    let cause = format!("the file is truncated: it ends early, {place}");
    Error::new(ErrorKind::Truncated, cause, "Copy or export the drawing again.")
}

pub(super) fn malformed(cause: String) -> Error {
    Error::new(ErrorKind::Malformed, cause, "Correct that place, or export the drawing again.")
}
