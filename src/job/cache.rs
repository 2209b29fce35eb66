//! Recent searches, so that another quantity or layup needs none.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::input::Input;
use super::inspection::Inspection;
use super::settings::Settings;
use crate::model::checksum;
use crate::{Drawing, ImportOptions, NestOptions, Nesting};

const MOST_ENTRIES: usize = 256;

/// Of edges and placements together. Each takes about 100 bytes, so this is 60 MB.
const MOST_WEIGHT: usize = 600_000;

/// The SHA-256 of all that a search depends on, but for the names of zones. Whether those matter, only the drawing
/// that was read can tell.
type Fingerprint = String;

/// `search` has the areas to keep out of as they were read, since their file may have changed.
fn fingerprint(drawing_sha256: &str, settings: &Settings, search: &NestOptions) -> Fingerprint {
    let Settings { part, strict, .. } = settings;
    let import = ImportOptions { zones: Vec::new(), ..settings.import_options() };
    let question = format!("{drawing_sha256} {import:?} {part:?} {strict} {:?} {search:?}", settings.table());
    checksum::sha256(question.as_bytes())
}

/// One part of a drawing, nested as often as it fits. That depends on neither the quantity nor the layup.
#[derive(Debug)]
pub(super) struct FullTable {
    pub inspection: Inspection,
    pub part_number: usize,
    pub nesting: Nesting,
}

/// A search that need not be run again.
pub(super) struct CacheHit {
    /// The earlier reading, as the present job would have made it.
    pub inspection: Inspection,
    pub full: Arc<FullTable>,
}

/// The last 256 searches of [`Job::nest`](crate::job::Job::nest), in about 60 MB at most. Jobs on any thread can
/// share one through [`Job::with_cache`](crate::job::Job::with_cache).
#[derive(Debug, Default)]
pub struct Cache {
    /// The most recently used first.
    entries: Mutex<VecDeque<Entry>>,
}

#[derive(Debug)]
struct Entry {
    fingerprint: Fingerprint,
    weight: usize,
    table: Arc<FullTable>,
}

impl Cache {
    fn entries(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn find(&self, drawing: &Input, settings: &Settings) -> Option<CacheHit> {
        let search = settings.search_on(&settings.table().ok()?).ok()?;
        let full = self.get(&fingerprint(&checksum::sha256(drawing.bytes()), settings, &search))?;
        // The search depends on the layup only where that takes a layer for a zone.
        let inspection = full.inspection.for_settings(settings).ok()?;
        let inspection = Inspection { input: drawing.name().into(), path: drawing.path.clone(), ..inspection };
        Some(CacheHit { inspection, full })
    }

    pub(super) fn keep(&self, table: &Arc<FullTable>, settings: &Settings) {
        if let Ok(drawing) = &table.inspection.drawing {
            self.put(fingerprint(drawing.sha256(), settings, table.nesting.options()), table);
        }
    }

    fn get(&self, fingerprint: &Fingerprint) -> Option<Arc<FullTable>> {
        let mut entries = self.entries();
        let position = entries.iter().position(|entry| entry.fingerprint == *fingerprint)?;
        let entry = entries.remove(position)?;
        let table = Arc::clone(&entry.table);
        entries.push_front(entry);
        Some(table)
    }

    fn put(&self, fingerprint: Fingerprint, table: &Arc<FullTable>) {
        // The part's edges are held twice: by the drawing, and by the layout.
        let edges = 2 * table.inspection.drawing.as_deref().map_or(0, Drawing::edge_count);
        let layout = table.nesting.layout();
        let edges_of_areas: usize = layout.keep_out().outlines().map(|outline| outline.edges().len()).sum();
        let weight = edges + edges_of_areas + layout.count();
        // A search that was cut short is not the answer to its question.
        if table.nesting.stopped_early() || weight > MOST_WEIGHT / 2 {
            return;
        }
        let mut entries = self.entries();
        entries.retain(|entry| entry.fingerprint != fingerprint);
        entries.push_front(Entry { fingerprint, weight, table: Arc::clone(table) });
        while entries.len() > MOST_ENTRIES || entries.iter().map(|entry| entry.weight).sum::<usize>() > MOST_WEIGHT {
            entries.pop_back();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Strategy, Table, nest};

    #[test]
    fn the_least_recently_used_goes_first() {
        let input = Input::new("a", r#"{"outline": [[0,0],[900,0],[0,900]]}"#);
        let inspection = Inspection::new(&input, &Settings::default());
        let options = NestOptions { strategy: Strategy::Box, ..NestOptions::default() };
        let nesting = nest(&inspection.drawing().unwrap().parts()[0], &Table::default(), &options).unwrap();
        let table = Arc::new(FullTable { inspection, part_number: 1, nesting });
        let cache = Cache::default();
        let key = |number: usize| number.to_string();
        for number in 0..=MOST_ENTRIES {
            cache.put(key(number), &table);
            assert!(cache.get(&key(0)).is_some());
        }
        assert!(cache.get(&key(1)).is_none() && cache.get(&key(2)).is_some());
    }
}
