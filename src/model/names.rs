//! Comparing and quoting names that people typed on different systems, and naming things by letters.

use unicode_normalization::UnicodeNormalization;

/// With each accent and its letter as one character. macOS keeps them apart, where Windows and spreadsheets do not.
pub(crate) fn composed(name: &str) -> String {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

/// For the names of layers, zones, pieces and sizes. It is upper case, so that "ß" matches "SS".
pub(crate) fn fold_case(name: &str) -> String {
    composed(name.trim()).to_uppercase()
}

/// With one blank in place of each line break and each run of blanks.
pub(crate) fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// Counts from 0 as a spreadsheet heads its columns: each letter of the ASCII `alphabet` alone, and then in pairs.
pub(crate) fn in_letters(index: usize, alphabet: &[u8]) -> String {
    let last = char::from(alphabet[index % alphabet.len()]);
    match index / alphabet.len() {
        0 => last.into(),
        rounds => format!("{}{last}", in_letters(rounds - 1, alphabet)),
    }
}

/// A short, quoted piece of the user's text for a message.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// The first of these names, each quoted, with commas between them.
pub(crate) fn quoted_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    /// A drawing can have thousands of zones or layers, and a message must stay readable.
    const MOST_LISTED: usize = 30;
    let listed: Vec<String> = names.into_iter().take(MOST_LISTED).map(|name| quoted(name.as_ref())).collect();
    listed.join(", ")
}
