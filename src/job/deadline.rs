//! The limits of time and cancellation, for all steps of one job.

use std::ops::Range;
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Observer};

/// The caller's observer, together with a time limit that counts from the start of reading.
pub(super) struct Deadline<'a> {
    observer: &'a dyn Observer,
    search_ends: Option<Instant>,
    /// The stretch of the job's progress that the present search stands for.
    progress: Range<f64>,
}

impl<'a> Deadline<'a> {
    /// `spent` is the time that the job has taken before now.
    pub fn new(observer: &'a dyn Observer, time_limit: Option<Duration>, spent: Duration) -> Self {
        let search_ends = time_limit.and_then(|limit| Instant::now().checked_add(limit.saturating_sub(spent)));
        Self { observer, search_ends, progress: 0.0..1.0 }
    }

    /// For the search at `index` of `count` that run in turn. It gets an even share of the time that is left, so that
    /// the first cannot starve the others.
    pub fn share(&self, index: usize, count: usize) -> Self {
        let now = Instant::now();
        let searches_left = (count - index) as f64;
        let search_ends = self.search_ends.map(|end| now + end.saturating_duration_since(now).div_f64(searches_left));
        let progress = index as f64 / count as f64..(index + 1) as f64 / count as f64;
        Self { observer: self.observer, search_ends, progress }
    }

    /// Ends a job that its observer has abandoned. `step` is what it was doing, such as `laying its tape`.
    pub fn require_wanted(&self, step: &str) -> Result<(), Error> {
        if self.observer.should_abandon() {
            let cause = format!("the job ran out of time, or was cancelled, while {step}");
            return Err(Error::new(
                ErrorKind::LimitExceeded,
                cause,
                "Allow it more time, split the order, or choose fewer plies or wider tape.",
            ));
        }
        Ok(())
    }
}

impl Observer for Deadline<'_> {
    fn should_stop(&self) -> bool {
        let is_time_up = self.search_ends.is_some_and(|end| Instant::now() >= end);
        is_time_up || self.observer.should_stop() || self.observer.should_abandon()
    }

    fn progress(&self, count: usize, done: f64) {
        let Range { start, end } = self.progress;
        self.observer.progress(count, start + done * (end - start));
    }
}
