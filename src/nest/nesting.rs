//! The result of nesting one kind of part.

use std::num::NonZeroUsize;

use super::finish;
use super::options::{Effort, NestOptions, Strategy};
use crate::{Error, Layout, Order};

/// A layout, and how it was found.
#[derive(Clone, Debug)]
pub struct Nesting {
    pub(super) layout: Layout,
    pub(super) options: NestOptions,
    pub(super) upper_bound: usize,
    pub(super) stopped_early: bool,
    /// The parts that lower efforts would have placed, where those are fewer.
    pub(super) lower_counts: Vec<usize>,
}

impl Nesting {
    /// The layout, with its parts in reading order.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The options that it was found with.
    pub fn options(&self) -> &NestOptions {
        &self.options
    }

    /// A count that no layout can exceed, by area. The best possible one is usually well below it.
    pub fn upper_bound(&self) -> usize {
        self.upper_bound
    }

    /// Whether the time limit or the observer cut the search short, so that it may not repeat.
    pub fn stopped_early(&self) -> bool {
        self.stopped_early
    }

    /// Whether it stopped early, and that is worth a word. An unlimited search has no other way to end.
    pub fn was_cut_short(&self) -> bool {
        let is_endless = self.options.effort == Effort::Unlimited && self.options.strategy == Strategy::Auto;
        self.stopped_early && !is_endless
    }

    /// How `quantity` divides into tables.
    ///
    /// A denser table that saves no table can still cost a layout: 78 parts are twice 39, or else 40 and 38. The
    /// lower effort's count is then kept, so that more effort never gives a worse plan than the one that was quoted.
    pub(crate) fn order_of(&self, quantity: NonZeroUsize) -> Order {
        let on_full_tables = Order::new(quantity, &self.layout);
        let even = self.lower_counts.iter().find_map(|&count| on_full_tables.evenly(count));
        even.unwrap_or(on_full_tables)
    }

    /// At most `count` of the parts, grouped near the centre: the last table of an order.
    ///
    /// # Errors
    /// [`ErrorKind::IllegalLayout`](crate::ErrorKind::IllegalLayout) if `count` is 0.
    pub fn reduced_to(&self, count: usize) -> Result<Self, Error> {
        if count >= self.layout.count() {
            return Ok(self.clone());
        }
        Ok(Self {
            layout: finish::central_group(&self.layout, count)?,
            options: self.options.clone(),
            lower_counts: Vec::new(),
            ..*self
        })
    }
}
