//! A legal layout as the planner sees it, and a plan that is made of such layouts.

use std::sync::Arc;

use super::prices::Prices;
use crate::nest::MixedLayout;

/// How many parts there are of each kind.
pub(super) type Counts = Vec<usize>;

/// How often `each` goes into `counts`. `None` if `each` has no parts.
pub(super) fn times_within(each: &[usize], counts: &[usize]) -> Option<usize> {
    counts.iter().zip(each).filter_map(|(count, &each)| count.checked_div(each)).min()
}

/// Of a plan, in tables.
pub(super) fn cost_of(tables: usize, layouts: usize, layout_cost: f64) -> f64 {
    tables as f64 + layout_cost * layouts as f64
}

/// What one table holds, with the layout that shows it.
#[derive(Clone)]
pub(super) struct Pattern {
    pub counts: Counts,
    pub layout: Arc<MixedLayout>,
}

impl Pattern {
    pub fn new(layout: MixedLayout, kinds: usize) -> Self {
        Self { counts: layout.counts(kinds), layout: Arc::new(layout) }
    }

    /// Parts can always be left off a layout.
    pub fn with_at_most(&self, counts: &[usize]) -> Self {
        if self.times_in(counts) > 0 { self.clone() } else { Self::new(self.layout.with_at_most(counts), counts.len()) }
    }

    /// How often it can be laid without making more than `counts`.
    pub fn times_in(&self, counts: &[usize]) -> usize {
        times_within(&self.counts, counts).unwrap_or(0)
    }
}

/// A pattern, and how often it is laid.
#[derive(Clone)]
pub(super) struct Repeated {
    pub pattern: Pattern,
    pub repeat: usize,
}

/// A plan in the making: some tables, and the parts that they leave to be made.
#[derive(Clone)]
pub(super) struct Draft {
    /// No two have the same counts.
    pub layouts: Vec<Repeated>,
    pub left: Counts,
}

impl Draft {
    pub fn new(quantities: &[usize]) -> Self {
        Self { layouts: Vec::new(), left: quantities.to_vec() }
    }

    pub fn is_complete(&self) -> bool {
        self.left.iter().all(|&count| count == 0)
    }

    pub fn tables(&self) -> usize {
        self.layouts.iter().map(|layout| layout.repeat).sum()
    }

    /// In tables.
    pub fn cost(&self, layout_cost: f64) -> f64 {
        cost_of(self.tables(), self.layouts.len(), layout_cost)
    }

    /// The index of the layout that is worth least. There must be one.
    pub fn emptiest(&self, prices: &Prices) -> usize {
        let price = |index: usize| prices.of(&self.layouts[index].pattern.counts);
        (0..self.layouts.len()).min_by(|&a, &b| price(a).total_cmp(&price(b))).unwrap_or(0)
    }

    /// Lays `pattern` up to `most` times, or as often as the parts that are left allow. Returns how often.
    pub fn lay(&mut self, pattern: &Pattern, most: usize) -> usize {
        let repeat = pattern.times_in(&self.left).min(most);
        for (left, count) in self.left.iter_mut().zip(&pattern.counts) {
            *left -= repeat * count;
        }
        match self.layouts.iter_mut().find(|known| known.pattern.counts == pattern.counts) {
            Some(known) => known.repeat += repeat,
            None if repeat > 0 => self.layouts.push(Repeated { pattern: pattern.clone(), repeat }),
            None => {}
        }
        repeat
    }

    /// Makes all that is left with `pattern`, leaving parts off it as their kinds run out. It must have every kind
    /// that is left.
    pub fn finish_with(&mut self, pattern: &Pattern) {
        while self.lay(&pattern.with_at_most(&self.left), usize::MAX) > 0 {}
    }

    pub fn take_back_all(&mut self, index: usize) {
        self.take_back(index, self.layouts[index].repeat);
    }

    /// Takes `times` tables of the layout at `index` back, so that their parts are left again.
    pub fn take_back(&mut self, index: usize, times: usize) {
        let layout = &mut self.layouts[index];
        layout.repeat -= times;
        for (left, count) in self.left.iter_mut().zip(&layout.pattern.counts) {
            *left += times * count;
        }
        if layout.repeat == 0 {
            self.layouts.remove(index);
        }
    }
}
