//! The progress bar.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use preform_nest::Observer;

use crate::interrupt::interrupt_flag;

/// The bar counts in whole steps, and this many for each drawing are finer than any terminal.
const STEPS: u64 = 1000;

/// Shorter runs show no bar.
const QUIET: Duration = Duration::from_secs(1);

/// Follows one of `total` drawings, and ends its search at Ctrl-C. The bar draws only on a terminal, and clears
/// itself when dropped.
pub struct Progress {
    bar: ProgressBar,
    run_started: Instant,
    done: usize,
    total: usize,
    is_interrupted: &'static AtomicBool,
}

impl Progress {
    pub fn new(run_started: Instant, done: usize, total: usize) -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(STEPS * total as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, run_started, done, total, is_interrupted: interrupt_flag() }
    }

    /// For a run of one job.
    pub fn single() -> Self {
        Self::new(Instant::now(), 0, 1)
    }

    /// Shows the bar for a job that runs on another thread.
    pub fn show_waiting(&self) {
        if self.run_started.elapsed() >= QUIET {
            self.bar.set_position(self.done as u64 * STEPS);
            self.bar.set_message(format!("{} of {}; Ctrl-C keeps what is done", self.done + 1, self.total));
            self.bar.force_draw();
        }
    }
}

impl Observer for Progress {
    fn should_stop(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    fn progress(&self, count: usize, done: f64) {
        if self.run_started.elapsed() >= QUIET {
            let which = if self.total > 1 { format!("{} of {}: ", self.done + 1, self.total) } else { String::new() };
            self.bar.set_position(((self.done as f64 + done) * STEPS as f64) as u64);
            self.bar.set_message(format!("{which}{count} parts so far; Ctrl-C keeps them"));
        }
    }
}
