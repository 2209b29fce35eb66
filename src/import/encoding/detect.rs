//! Which encoding a file has, by what it shows and what it declares.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page::CodePage;

/// Letters and signs that the western and the central European code pages write with the same byte, and that make
/// no word in another script. A file with no others needs no guess.
const SAME_IN_LATIN_CODE_PAGES: &str = "ÄÖÜäöüßÉé°±µ×§\u{a0}";

/// The letters beyond ASCII of French, of Italian, of Spanish and Portuguese, and of the Nordic languages.
const WESTERN_ALPHABETS: [&str; 4] = ["àâçèéêëîïôùûœ", "àèéìòù", "àáâãçéêíñóôõúºª", "åæøé"];

/// Each stands beside a number or alone, as in `Ø 50` or `5 €`. Other code pages have letters for these bytes.
const WESTERN_SIGNS: &str = "Øø€£¼½¾–—";

/// What a file is tried as where other evidence speaks against the guess: the code pages of Windows, and then those
/// in which Excel saves "CSV (MS-DOS)" and "CSV (Macintosh)".
const OTHER_CODE_PAGES: [&str; 17] = [
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-874",
    "Shift_JIS",
    "GBK",
    "Big5",
    "EUC-KR",
    "cp850",
    "cp852",
    "cp866",
    "macintosh",
];

/// A text file that cannot declare its encoding, such as an order or a settings file.
pub(crate) struct PlainText {
    /// With `\n` for every line break.
    pub text: String,
    /// The encoding's name, if it is a guess that a person should hear of.
    pub guessed_encoding: Option<&'static str>,
}

pub(crate) fn decode_plain_text(bytes: &[u8]) -> PlainText {
    let certain = utf16_encoding(bytes).or_else(|| certain_narrow_encoding(bytes));
    let encoding = certain.unwrap_or_else(|| guess(bytes));
    let (decoded, ..) = encoding.decode(bytes);
    PlainText { text: with_plain_line_breaks(&decoded), guessed_encoding: certain.is_none().then(|| encoding.name()) }
}

/// What the bytes would say in each usual code page, for a caller who can tell which is right. There are none if
/// the bytes are Unicode.
pub(in crate::import) fn other_readings(bytes: &[u8]) -> impl Iterator<Item = PlainText> {
    let is_unicode = utf16_encoding(bytes).is_some() || std::str::from_utf8(bytes).is_ok();
    let names: &[&str] = if is_unicode { &[] } else { &OTHER_CODE_PAGES };
    names.iter().filter_map(|&name| {
        let decoded = CodePage::named(name)?.decode(bytes);
        Some(PlainText { text: with_plain_line_breaks(&decoded), guessed_encoding: Some(name) })
    })
}

/// The names in an archive, in each code page that Windows may have stored them in. There is only one reading if all
/// are UTF-8, as macOS and Linux store them.
pub(crate) fn file_name_readings(names: &[&[u8]]) -> Vec<Vec<String>> {
    /// The Explorer takes the code page of DOS, and some other programs that of Windows. The western ones come first.
    const CODE_PAGES: [&str; 15] = [
        "dos850",
        "dos437",
        "dos852",
        "dos866",
        "dos737",
        "dos857",
        "dos775",
        "dos932",
        "dos936",
        "dos949",
        "dos950",
        "ansi_1252",
        "ansi_1250",
        "ansi_1251",
        "ansi_1253",
    ];
    let is_unicode = names.iter().all(|name| std::str::from_utf8(name).is_ok());
    let code_pages = CODE_PAGES.into_iter().filter_map(CodePage::named).take(if is_unicode { 1 } else { usize::MAX });
    let decoded = |name: &[u8], code_page: CodePage| match std::str::from_utf8(name) {
        Ok(name) => name.to_owned(),
        Err(_) => code_page.decode(name).into_owned(),
    };
    code_pages.map(|code_page| names.iter().map(|name| decoded(name, code_page)).collect()).collect()
}

/// Old editors end a file with Ctrl-Z, and a line break that was converted twice has two returns.
fn with_plain_line_breaks(text: &str) -> String {
    let trimmed = text.trim_end_matches(['\u{1a}', '\0']);
    trimmed.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// By its byte order mark, or else by the zero beside a first character of ASCII.
pub(in crate::import) fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn certain_narrow_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if std::str::from_utf8(bytes).is_ok() {
        return Some(UTF_8);
    }
    let (western, _) = WINDOWS_1252.decode_without_bom_handling(bytes);

    western.chars().all(is_unambiguous).then_some(WINDOWS_1252)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    if is_damaged_utf8(bytes) {
        return UTF_8;
    }
    if is_in_one_western_alphabet(bytes) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// An order has too few words for statistics to tell `pièce` from `pičce`, so a western reading wins where it is
/// plausible.
fn is_in_one_western_alphabet(bytes: &[u8]) -> bool {
    // Western words have few accents in a row, and other scripts little else.
    let is_other_script = bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let western: Vec<char> = WINDOWS_1252.decode_without_bom_handling(bytes).0.chars().collect();
    let letter_positions =
        (0..western.len()).filter(|&at| !is_unambiguous(western[at]) && !is_western_sign(&western, at));
    let letters: Vec<char> = letter_positions.flat_map(|at| western[at].to_lowercase()).collect();
    let is_written_in = |alphabet: &&str| letters.iter().all(|&letter| alphabet.contains(letter));
    !is_other_script && WESTERN_ALPHABETS.iter().any(is_written_in)
}

/// Whether the character stands as a sign does in a western text, and not as a letter would in another.
fn is_western_sign(text: &[char], at: usize) -> bool {
    let before = at.checked_sub(1).map_or(' ', |previous| text[previous]);
    let after = text.get(at + 1).copied().unwrap_or(' ');
    match text[at] {
        '’' => before.is_alphabetic(),
        '²' | '³' => before == 'm' && !after.is_alphabetic(),
        sign => WESTERN_SIGNS.contains(sign) && !before.is_alphabetic() && !after.is_alphabetic(),
    }
}

fn is_unambiguous(character: char) -> bool {
    character.is_ascii() || SAME_IN_LATIN_CODE_PAGES.contains(character)
}

/// Text in a code page is hardly ever valid UTF-8 by chance, so a clear majority of valid letters decides.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let mut valid_letters = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        valid_letters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    valid_letters > 2 * stray_bytes
}

/// For text whose file names a code page, as a DXF's header does.
pub(in crate::import) fn decode_declared(bytes: &[u8], declared: CodePage) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => declared.decode(bytes),
    }
}

/// For XML that is not UTF-16.
pub(in crate::import) fn decode_xml(bytes: &[u8]) -> Cow<'_, str> {
    /// The declaration must come first, and is never longer.
    const DECLARATION_BYTES: usize = 200;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let label = head.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    // A declared UTF matters only for bytes that are not valid as such, where it is wrong.
    let code_page = declared.filter(|encoding| !encoding.name().starts_with("UTF")).map(CodePage::Standard);
    decode_declared(bytes, code_page.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1254};

    use super::*;

    #[test]
    fn every_other_code_page_is_known() {
        assert_eq!(other_readings(b"\xe8").count(), OTHER_CODE_PAGES.len());
    }

    #[test]
    fn a_code_page_is_recognised_and_named_unless_it_cannot_matter() {
        let cases = [
            (WINDOWS_1252, "Größe,Träger ±45°", false),
            (WINDOWS_1252, "pièce arrière,côté", true),
            (WINDOWS_1252, "pièce", true),
            (WINDOWS_1252, "Bøjle på væg", true),
            (WINDOWS_1252, "Bøjle", true),
            (WINDOWS_1252, "Scheibe Ø120", true),
            (WINDOWS_1252, "Scheibe 120 mm² – außen", true),
            (WINDOWS_1252, "cuña pequeña", true),
            (WINDOWS_1252, "fixação", true),
            (WINDOWS_1252, "estremità", true),
            (WINDOWS_1252, "plåt", true),
            (WINDOWS_1252, "a – b", true),
            (WINDOWS_1252, "5 €", true),
            (WINDOWS_1252, "Bob’s ½ plate", true),
            (WINDOWS_1252, "ø12", true),
            (WINDOWS_1252, "l’aile,pièce", true),
            (WINDOWS_1252, "peça,anel Ø 50", true),
            (WINDOWS_1252, "señal – 5 m²,Ring ø", true),
            (WINDOWS_1250, "příruba", true),
            (WINDOWS_1250, "Łącznik środkowy", true),
            (WINDOWS_1250, "płyta", true),
            (WINDOWS_1250, "Příruba křídla", true),
            (WINDOWS_1250, "Držák", true),
            (WINDOWS_1251, "Кронштейн", true),
            (WINDOWS_1254, "bağlantı parçası", true),
            (SHIFT_JIS, "ブラケット", true),
            (SHIFT_JIS, "ソール左", true),
            (SHIFT_JIS, "左側板", true),
            (GBK, "左侧支架", true),
        ];
        for (encoding, name, is_named) in cases {
            let order = format!("drawing,quantity,name\na.dxf,3,{name}\n");
            let decoded = decode_plain_text(&encoding.encode(&order).0);
            assert_eq!((decoded.text, decoded.guessed_encoding.is_some()), (order, is_named));
        }
    }
}
