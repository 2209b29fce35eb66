//! From bytes to text. This is the one place that decides which encoding a file has.
//!
//! The evidence is taken in order of its strength: a byte order mark or the zeros of UTF-16, bytes that are valid
//! UTF-8, what the file declares, and last a guess from the letters' statistics. Valid UTF-8 comes before a
//! declaration, because editors change a file's encoding and leave its declaration alone. An order has
//! better evidence than statistics in the files that it names, so it can try `other_readings`.

mod code_page;
mod detect;

pub(super) use code_page::CodePage;
pub(crate) use detect::{PlainText, decode_plain_text, file_name_readings};
pub(super) use detect::{decode_declared, decode_xml, other_readings, utf16_encoding};
