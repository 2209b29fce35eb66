//! Saves the emptiest table by moving its parts into the gaps of the others.
//!
//! Dividing by area overlooks this where large parts leave room that only small ones can use.

use super::mixed::{Draft, spread, take};
use super::workshop::Workshop;
use crate::Effort;
use crate::nest::{MixedLayout, MixedNester};

/// A table below this fill may have gaps worth a look, even if no other table is fuller.
const ROOMY_FILL: f64 = 0.76;

/// How many searches it may make, and how many of them in vain.
const MOST_SEARCHES: usize = 48;
const MOST_MISSES: usize = 4;

pub(super) struct Leftovers<'l, 'a> {
    workshop: &'l Workshop<'a>,
    mixer: &'l mut MixedNester<'a>,
    /// Of each kind, as a share of the table.
    fills: Vec<f64>,
    searches: usize,
    misses: usize,
}

impl<'l, 'a> Leftovers<'l, 'a> {
    pub fn new(workshop: &'l Workshop<'a>, mixer: &'l mut MixedNester<'a>, fills: Vec<f64>) -> Self {
        Self { workshop, mixer, fills, searches: 0, misses: 0 }
    }

    /// The same parts on no more tables.
    pub fn absorbed(&mut self, mut draft: Draft) -> Draft {
        while let Some(better) = self.dissolve_emptiest(&draft).filter(|better| better.tables() < draft.tables()) {
            draft = better;
        }
        draft
    }

    fn fill(&self, mix: &MixedLayout) -> f64 {
        mix.kinds().map(|kind| self.fills[usize::from(kind)]).sum()
    }

    fn dissolve_emptiest(&mut self, draft: &Draft) -> Option<Draft> {
        let mut hosts = draft.0.clone();
        hosts.sort_by(|a, b| self.fill(&b.0).total_cmp(&self.fill(&a.0)));
        let (emptiest, copies) = hosts.pop()?;
        let ceiling = self.fill(&hosts.first()?.0).max(ROOMY_FILL);
        let room: f64 = hosts.iter().map(|(host, repeat)| *repeat as f64 * (ceiling - self.fill(host))).sum();
        if room < self.fill(&emptiest) {
            return None;
        }
        let mut left: Vec<usize> = emptiest.counts(self.fills.len()).iter().map(|count| count * copies).collect();
        let mut tables = Vec::new();
        while let Some((host, repeat)) = hosts.pop() {
            let Some((fuller, added)) = self.topped_up(&host, &left, ceiling) else {
                tables.push((host, repeat));
                continue;
            };
            let times = take(&mut left, &added, repeat);
            tables.push((fuller, times));
            hosts.extend((times < repeat).then_some((host, repeat - times)));
        }
        tables.reverse();
        while left.iter().any(|&count| count > 0) {
            let rest = emptiest.with_at_most(&left);
            let times = take(&mut left, &rest.counts(self.fills.len()), usize::MAX);
            tables.push((rest, times));
        }
        Some(Draft(tables))
    }

    /// `host` with some of `left`, and how many of each kind it took.
    fn topped_up(&mut self, host: &MixedLayout, left: &[usize], ceiling: f64) -> Option<(MixedLayout, Vec<usize>)> {
        let room = ceiling - self.fill(host);
        let small: Vec<usize> =
            left.iter().zip(&self.fills).map(|(&count, &fill)| if fill <= room { count } else { 0 }).collect();
        let more = spread(&small, &self.fills, room);
        if more.is_empty()
            || self.searches >= MOST_SEARCHES
            || self.misses >= MOST_MISSES
            || self.workshop.control.should_stop()
        {
            return None;
        }
        let fuller = self.mixer.top_up(host.clone(), &more, Effort::Quick, 8);
        let (before, after) = (host.counts(left.len()), fuller.counts(left.len()));
        let added: Vec<usize> = after.iter().zip(before).map(|(after, before)| after - before).collect();
        let has_gained = added.iter().any(|&count| count > 0);
        self.searches += 1;
        self.misses += usize::from(!has_gained);
        has_gained.then_some((fuller, added))
    }
}
