//! The encodings that `$DWGCODEPAGE` can name.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

#[derive(Clone, Copy)]
pub(in crate::import) enum CodePage {
    Standard(&'static Encoding),
    Dos(&'static TableType),
}

impl Default for CodePage {
    fn default() -> Self {
        Self::Standard(WINDOWS_1252)
    }
}

impl CodePage {
    /// From a name such as `ANSI_1250`, `dos850` or `iso8859-2`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let number: Option<u16> = name.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '_').parse().ok();
        let label = match number {
            Some(932) => "shift_jis".into(),
            Some(936) => "gbk".into(),
            Some(950) => "big5".into(),
            Some(number @ (874 | 949 | 1250..=1258)) => format!("windows-{number}"),
            _ => name.replace("mac-roman", "macintosh"),
        };
        match Encoding::for_label(label.as_bytes()) {
            Some(encoding) => Some(Self::Standard(encoding)),
            None => DECODING_TABLE_CP_MAP.get(&number?).map(Self::Dos),
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(table) => table.decode_string_lossy(bytes).into(),
        }
    }
}
