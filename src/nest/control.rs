//! What comes into a search from outside: the observer, the clock and the seed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Follows a search and may end it. Called from the search's threads.
pub trait Observer: Sync {
    /// Asked many times a second. Once it is true, the search returns the best layout so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Asked by a [`Job`](crate::job::Job) before each row of an order, during the search and before each ply of tape.
    /// Once it is true, the job ends with [`LimitExceeded`](crate::ErrorKind::LimitExceeded), where
    /// [`Self::should_stop`] would only end the search.
    fn should_abandon(&self) -> bool {
        false
    }

    /// The best count so far, and the share of the planned work that is done, from 0 to 1.
    fn progress(&self, _count: usize, _done: f64) {}
}

impl Observer for () {}

/// The only way in for the clock.
pub(crate) struct Control<'a> {
    pub observer: &'a dyn Observer,
    deadline: Option<Instant>,
    stopped: AtomicBool,
}

impl<'a> Control<'a> {
    pub fn new(observer: &'a dyn Observer, time_limit: Option<Duration>) -> Self {
        Self {
            observer,
            deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            stopped: AtomicBool::new(false),
        }
    }

    pub fn should_stop(&self) -> bool {
        if self.observer.should_stop() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stopped.store(true, Ordering::Relaxed);
        }
        self.has_stopped()
    }

    /// Whether any work was skipped.
    pub fn has_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}

/// The parts of a search that draw random numbers.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    Lattices = 0,
    Rounds = 1,
}

/// The random numbers of one task, which depend on its place in the search and not on any thread.
pub(super) fn task_rng(seed: u64, phase: Phase, round: usize, task: usize) -> fastrand::Rng {
    /// 2⁶⁴ over the golden ratio, which spreads small numbers over all bits.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let scrambled = |state: u64| fastrand::Rng::with_seed(state).u64(..);
    let mut state = seed;
    for step in [phase as usize, round, task] {
        state = scrambled(state) ^ (step as u64).wrapping_mul(SPREAD);
    }
    fastrand::Rng::with_seed(scrambled(state))
}
