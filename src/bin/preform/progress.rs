//! Ctrl-C, and the progress bar.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use preform_nest::Observer;

const STEPS: u64 = 1000;

/// Shorter runs show no bar.
const QUIET: Duration = Duration::from_secs(1);

/// A signal this soon after the first is the same one.
const ECHO: Duration = Duration::from_millis(150);

/// Set by the first Ctrl-C or SIGTERM. A second one ends the process. SIGHUP is left alone, so `nohup` works.
pub fn interrupt_flag() -> &'static AtomicBool {
    static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        const EXIT_CODE: i32 = 130;
        let (flag, may_quit) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
        let (interrupted, is_armed) = (Arc::clone(&flag), Arc::clone(&may_quit));
        // `timeout` signals the process and then its group, and that echo must not discard the result.
        let _ = std::thread::Builder::new().spawn(move || {
            while !interrupted.load(Ordering::Relaxed) {
                std::thread::sleep(ECHO);
            }
            std::thread::sleep(ECHO);
            is_armed.store(true, Ordering::Relaxed);
        });
        let (interrupted, is_armed) = (Arc::clone(&flag), Arc::clone(&may_quit));
        // Without a handler the signal simply ends the process, and files are still whole or absent.
        let _ = ctrlc::set_handler(move || {
            if is_armed.load(Ordering::Relaxed) {
                std::process::exit(EXIT_CODE);
            }
            interrupted.store(true, Ordering::Relaxed);
        });
        #[cfg(unix)]
        {
            use signal_hook::{consts::SIGTERM, flag};
            let _ = flag::register_conditional_shutdown(SIGTERM, EXIT_CODE, may_quit);
            let _ = flag::register(SIGTERM, Arc::clone(&flag));
        }
        flag
    });
    &INTERRUPTED
}

/// Follows one of `total` jobs. The bar draws only on a terminal, and clears itself when dropped.
pub struct Progress {
    bar: ProgressBar,
    run_started: Instant,
    done: usize,
    total: usize,
    interrupted: &'static AtomicBool,
}

impl Progress {
    pub fn new(run_started: Instant, done: usize, total: usize) -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar =
            ProgressBar::new(STEPS * total as u64).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        Self { bar, run_started, done, total, interrupted: interrupt_flag() }
    }

    /// Shows the bar for a job that runs elsewhere.
    pub fn wait(&self) {
        if self.run_started.elapsed() >= QUIET {
            self.bar.set_position(self.done as u64 * STEPS);
            self.bar.set_message(format!("{} of {}; Ctrl-C keeps what is done", self.done + 1, self.total));
            self.bar.force_draw();
        }
    }
}

impl Observer for Progress {
    fn should_stop(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    fn progress(&self, count: usize, done: f64) {
        if self.run_started.elapsed() >= QUIET {
            let which = if self.total > 1 { format!("{} of {}: ", self.done + 1, self.total) } else { String::new() };
            self.bar.set_position(((self.done as f64 + done) * STEPS as f64) as u64);
            self.bar.set_message(format!("{which}{count} parts so far; Ctrl-C keeps them"));
        }
    }
}
