//! Results go to standard output, diagnostics to standard error.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use preform_nest::price::Rates;
use preform_nest::{Notice, NoticeKind, printable};

use crate::describe::{Messages, counted};
use crate::failure::Failure;

static IS_OUTPUT_LOST: AtomicBool = AtomicBool::new(false);

/// From best to worst; the value is the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Failed = 1,
    Usage = 2,
}

pub fn exit_code(status: Status) -> ExitCode {
    let of_output = if IS_OUTPUT_LOST.load(Ordering::Relaxed) { Status::Failed } else { Status::Done };
    ExitCode::from(status.max(of_output) as u8)
}

/// A reader that has gone, as `head` does, is no fault; a full disk is.
pub fn print(line: &str) {
    if let Err(error) = writeln!(io::stdout().lock(), "{line}")
        && error.kind() != io::ErrorKind::BrokenPipe
        && !IS_OUTPUT_LOST.swap(true, Ordering::Relaxed)
    {
        diagnose(&format!("error: cannot write to standard output: {error}"));
    }
}

/// Prints a line that holds the user's text.
pub fn say(line: &str) {
    print(&printable(line));
}

pub fn diagnose(line: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr().lock(), "{}", printable(line));
}

/// One row of a summary.
pub fn row(label: &str, value: &str) {
    say(&format!("  {label:<9} {value}"));
}

/// These notes name rates, and JSON is often passed on to a customer. So they go to standard error, even with `--json`.
pub fn warn_of_slips(rates: &Rates) {
    for notice in rates.notices() {
        diagnose(&format!("warning: {}", notice.message));
    }
}

/// The rows of a summary that call for a look at the doubts. `subject` is such as "the drawing has".
pub fn doubt_rows(subject: &str, notices: &[Notice]) {
    let doubts = || notices.iter().filter(|notice| notice.is_doubt());
    let about_reading = doubts().filter(|doubt| doubt.kind != NoticeKind::TapeOverlap).count();
    if about_reading > 0 {
        row("CHECK", &format!("{subject} {}", counted(about_reading, "doubt")));
    }
    if doubts().count() > about_reading {
        row("CHECK", "the tape of some parts overlaps");
    }
}

/// Speaks about one input.
pub struct Console {
    pub input: String,
    pub is_json: bool,
}

impl Console {
    pub fn about(input: &Path, is_json: bool) -> Self {
        Self { input: input.display().to_string(), is_json }
    }

    /// The notes come first, so that the doubts are the last thing on the screen. JSON holds them all itself.
    pub fn notify(&self, notices: &[Notice]) {
        if self.is_json {
            return;
        }
        let Messages { notes, doubts } = Messages::of(notices);
        for note in notes {
            diagnose(&format!("warning: {}: {note}", self.input));
        }
        for doubt in doubts {
            diagnose(&format!("DOUBT: {}: {doubt}", self.input));
        }
    }

    /// Reports the failure, if it is one.
    pub fn conclude(&self, outcome: Result<Status, Failure>) -> Status {
        outcome.unwrap_or_else(|failure| self.fail(&failure))
    }

    pub fn fail(&self, failure: &Failure) -> Status {
        let report = failure.report();
        for row in &report.rows {
            diagnose(&format!("error: {}: row {}: {}", self.input, row.row, row.message));
        }
        if report.rows.is_empty() {
            diagnose(&format!("error: {}: {failure}", self.input));
        } else {
            diagnose(&format!(
                "error: {}: correct {}; nothing was planned",
                self.input,
                counted(report.rows.len(), "row")
            ));
        }
        if self.is_json {
            print(&report.to_json(&self.input));
        }
        if failure.is_usage() { Status::Usage } else { Status::Failed }
    }
}
