//! Recent nestings, so that another quantity or layup needs no search.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use preform_nest::{Drawing, Nesting};
use sha2::{Digest, Sha256};

use crate::settings::Settings;

const MOST_ENTRIES: usize = 256;

/// Of edges and placements together; each takes about 100 bytes.
const MOST_WEIGHT: usize = 600_000;

pub type Key = [u8; 32];

/// Of all that a nesting depends on.
pub fn key(drawing: &[u8], settings: &Settings) -> Key {
    let Settings { import, part, is_strict, table, search, .. } = settings;
    let options = format!("{import:?} {part:?} {is_strict} {table:?} {search:?}");
    Sha256::new().chain_update(Sha256::digest(drawing)).chain_update(options).finalize().into()
}

pub struct Nested {
    pub drawing: Drawing,
    pub part_number: usize,
    pub nesting: Nesting,
}

/// The most recently used first, each with its weight.
type Entries = VecDeque<(Key, usize, Arc<Nested>)>;

#[derive(Default)]
pub struct Cache(Mutex<Entries>);

impl Cache {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &Key) -> Option<Arc<Nested>> {
        let mut entries = self.entries();
        let position = entries.iter().position(|(own, ..)| own == key)?;
        entries.make_contiguous()[..=position].rotate_right(1);
        Some(Arc::clone(&entries[0].2))
    }

    pub fn put(&self, key: Key, nested: &Arc<Nested>) {
        let weight = 2 * nested.drawing.edge_count() + nested.nesting.layout().count();
        // A search that was cut short is not the answer to its question.
        if nested.nesting.stopped_early() || weight > MOST_WEIGHT / 2 {
            return;
        }
        let mut entries = self.entries();
        entries.retain(|(own, ..)| *own != key);
        entries.push_front((key, weight, Arc::clone(nested)));
        while entries.len() > MOST_ENTRIES || entries.iter().map(|(_, weight, _)| weight).sum::<usize>() > MOST_WEIGHT {
            entries.pop_back();
        }
    }
}

#[cfg(test)]
mod tests {
    use preform_nest::{ImportOptions, NestOptions, Strategy, Table, nest};

    use super::*;

    #[test]
    fn the_least_recently_used_goes_first() {
        let drawing =
            Drawing::from_bytes(br#"{"outline": [[0,0],[900,0],[0,900]]}"#, &ImportOptions::default()).unwrap();
        let mut options = NestOptions::default();
        options.strategy = Strategy::Box;
        let nesting = nest(&drawing.parts()[0], &Table::default(), &options).unwrap();
        let (cache, nested) = (Cache::default(), Arc::new(Nested { drawing, part_number: 1, nesting }));
        let key = |number: usize| Sha256::digest(number.to_le_bytes()).into();
        for number in 0..=MOST_ENTRIES {
            cache.put(key(number), &nested);
            assert!(cache.get(&key(0)).is_some());
        }
        assert!(cache.get(&key(1)).is_none() && cache.get(&key(2)).is_some());
    }
}
