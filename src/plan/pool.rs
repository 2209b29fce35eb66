//! Every legal layout that the planner has found.

use super::pattern::Pattern;
use super::prices::Prices;

#[derive(Clone, Default)]
pub(super) struct Pool {
    /// No two have the same counts.
    patterns: Vec<Pattern>,
}

impl Pool {
    pub fn add(&mut self, pattern: &Pattern) {
        if self.patterns.iter().all(|known| known.counts != pattern.counts) {
            self.patterns.push(pattern.clone());
        }
    }

    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// The dearest first, as they would be with no more than `most` of each kind.
    pub fn ranked(&self, prices: &Prices, most: &[usize]) -> Vec<&Pattern> {
        let mut ranked: Vec<(f64, &Pattern)> =
            self.patterns.iter().map(|pattern| (prices.of_at_most(&pattern.counts, most), pattern)).collect();
        ranked.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        ranked.into_iter().map(|(_, pattern)| pattern).collect()
    }
}
