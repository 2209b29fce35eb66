//! Ctrl-C and SIGTERM. The first asks the work to end in order, and a second ends the process.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::{consts, flag};

/// SIGHUP is left alone, so that `nohup` works.
#[cfg(not(windows))]
const SIGNALS: [c_int; 2] = [consts::SIGINT, consts::SIGTERM];

/// Ctrl-Break, and closing the console, raise SIGBREAK.
#[cfg(windows)]
const SIGNALS: [c_int; 2] = [consts::SIGINT, consts::SIGBREAK];

/// As shells report a process that Ctrl-C ended.
const EXIT_CODE: c_int = 130;

/// A signal this soon after the first is the same one: `timeout` signals the process and then its group, and
/// that echo must not discard the result.
const ECHO: Duration = Duration::from_millis(150);

/// Set by the first signal. Signals are caught from the first call on.
pub fn interrupt_flag() -> &'static AtomicBool {
    static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(catch_signals);
    &IS_INTERRUPTED
}

fn catch_signals() -> Arc<AtomicBool> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    let may_quit = Arc::new(AtomicBool::new(false));
    for signal in SIGNALS {
        // Without a handler the signal simply ends the process, and files are still whole or absent.
        let _ = flag::register_conditional_shutdown(signal, EXIT_CODE, Arc::clone(&may_quit));
        let _ = flag::register(signal, Arc::clone(&is_interrupted));
    }
    // A handler may do no more than set a flag, so a thread waits out the echo.
    let watched = Arc::clone(&is_interrupted);
    let _ = std::thread::Builder::new().spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            std::thread::sleep(ECHO);
        }
        std::thread::sleep(ECHO);
        may_quit.store(true, Ordering::Relaxed);
    });
    is_interrupted
}
