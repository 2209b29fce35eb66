//! The entries of a layout's record, and the lines of text that they are cut into. The record is text because text
//! survives any CAD program, is not changed by turning or scaling the layout, and is never laid.
//!
//! A line is `<tag> <word> <number> <line>/<lines> <data>`. The word and the number say which entry it is of, and the
//! data of all its lines is joined. Data has no blanks.

use std::collections::BTreeMap;

/// With its head, a line stays within the 255 characters of R12.
const DATA_PER_LINE: usize = 190;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub word: String,
    pub number: usize,
    /// In ASCII, and not empty.
    pub data: String,
}

impl Entry {
    pub fn lines(&self, tag: &str) -> impl Iterator<Item = String> {
        let Self { word, number, data } = self;
        let total = data.len().div_ceil(DATA_PER_LINE);
        let chunks = data.as_bytes().chunks(DATA_PER_LINE).map(String::from_utf8_lossy);
        (1..).zip(chunks).map(move |(line, chunk)| format!("{tag} {word} {number} {line}/{total} {chunk}"))
    }
}

/// The lines of one tag that were found so far, in any order.
#[derive(Default)]
pub(super) struct EntryLines {
    /// By word and number.
    by_entry: BTreeMap<(String, usize), Pieces>,
    is_damaged: bool,
}

struct Pieces {
    /// How many lines the entry was written with.
    total: usize,
    data_by_line: BTreeMap<usize, String>,
}

impl EntryLines {
    /// `text` is what follows the tag.
    pub fn take(&mut self, text: &str) {
        self.is_damaged |= self.add(text).is_none();
    }

    /// A copy of a line is harmless, but one that contradicts another is not.
    fn add(&mut self, text: &str) -> Option<()> {
        let [word, number, position, data] = text.split_whitespace().collect::<Vec<&str>>()[..] else { return None };
        let (line, total) = position.split_once('/')?;
        let total = total.parse().ok()?;
        let first_seen = Pieces { total, data_by_line: BTreeMap::new() };
        let known = self.by_entry.entry((word.into(), number.parse().ok()?)).or_insert(first_seen);
        let known_data = known.data_by_line.entry(line.parse().ok()?).or_insert_with(|| data.into());
        (known.total == total && known_data == data).then_some(())
    }

    /// `None` if a line is missing or damaged.
    pub fn finish(self) -> Option<Vec<Entry>> {
        if self.is_damaged {
            return None;
        }
        let entry = |((word, number), Pieces { total, data_by_line }): ((String, usize), Pieces)| {
            let is_whole = data_by_line.keys().copied().eq(1..=total);
            is_whole.then(|| Entry { word, number, data: data_by_line.into_values().collect() })
        };
        self.by_entry.into_iter().map(entry).collect()
    }
}
