//! The result of nesting one kind of part.

use super::finish;
use super::options::{Effort, NestOptions, Strategy};
use crate::{Error, Layout};

/// A layout, and how it was found.
#[derive(Clone, Debug)]
pub struct Nesting {
    pub(super) layout: Layout,
    pub(super) options: NestOptions,
    pub(super) upper_bound: usize,
    pub(super) stopped_early: bool,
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

    /// At most `count` of the parts, grouped near the centre: the last table of an order.
    ///
    /// # Errors
    /// [`ErrorKind::IllegalLayout`](crate::ErrorKind::IllegalLayout) if `count` is 0.
    pub fn reduced_to(&self, count: usize) -> Result<Self, Error> {
        if count >= self.layout.count() {
            return Ok(self.clone());
        }
        Ok(Self { layout: finish::central_group(&self.layout, count)?, options: self.options.clone(), ..*self })
    }
}
