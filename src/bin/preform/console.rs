//! Results go to standard output, diagnostics to standard error.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use preform_nest::{Notice, NoticeKind, PartInfo, Preform, TapeUse};

use crate::failure::Failure;
use preform_nest::printable;

static IS_OUTPUT_LOST: AtomicBool = AtomicBool::new(false);

/// From best to worst; the value is the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Failed = 1,
    Usage = 2,
}

pub fn exit_code(status: Status) -> ExitCode {
    ExitCode::from(if IS_OUTPUT_LOST.load(Ordering::Relaxed) { status.max(Status::Failed) } else { status } as u8)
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

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn describe_part(part: &Preform) -> String {
    format!(
        "{:.2} x {:.2} mm, {}, {:.0} mm²",
        part.width_mm(),
        part.height_mm(),
        counted(part.holes().len(), "hole"),
        part.area_mm2()
    )
}

pub fn describe_minima(gap: Option<f64>, edge: f64) -> String {
    let between = gap.map(|gap| format!("{gap:.2} mm between parts, ")).unwrap_or_default();
    format!("{between}{edge:.2} mm to the edge")
}

pub fn describe_tape(usage: TapeUse) -> String {
    let mass = usage.mass_kg.map(|mass| format!(", {mass:.3} kg")).unwrap_or_default();
    let courses = counted(usage.courses as usize, "course");
    format!("{:.1} m{mass} in {courses}, {:.1} % over the net area", usage.length_m, 100.0 * usage.overhang())
}

/// Those of the notes, and those of the doubts.
pub fn messages(notices: &[Notice]) -> (Vec<String>, Vec<String>) {
    const MOST_DOUBTS: usize = 50;
    let (mut notes, mut doubts) = (Vec::new(), Vec::new());
    let is_about_several = notices.iter().any(|notice| notice.part.is_some_and(|part| part > 1));
    for notice in notices {
        let part = notice.part.filter(|_| is_about_several).map(|part| format!("part {part}: ")).unwrap_or_default();
        if notice.is_doubt() { &mut doubts } else { &mut notes }.push(part + &notice.message);
    }
    if doubts.len() > MOST_DOUBTS {
        let more = doubts.split_off(MOST_DOUBTS).len();
        doubts.push(format!("and {more} more, which --json lists"));
    }
    (notes, doubts)
}

pub fn notices_value(notices: &[Notice]) -> serde_json::Value {
    serde_json::from_str(&preform_nest::notices_json(notices)).unwrap_or_default()
}

/// Such as `FRONT, size 38, quantity 1 and 1 mirrored`, for a pattern's piece.
pub fn describe_piece(info: &PartInfo) -> Option<String> {
    let size = info.size.as_ref().map(|size| format!(", size {size}")).unwrap_or_default();
    let mirrored =
        if info.mirrored_quantity > 0 { format!(" and {} mirrored", info.mirrored_quantity) } else { String::new() };
    Some(format!("{}{size}, quantity {}{mirrored}", info.name.as_ref()?, info.quantity))
}

/// Speaks about one input.
pub struct Console {
    pub input: String,
    pub json: bool,
}

impl Console {
    pub fn row(&self, label: &str, value: &str) {
        say(&format!("  {label:<9} {value}"));
    }

    /// `subject` is such as "the drawing has".
    pub fn doubt_rows(&self, subject: &str, notices: &[Notice]) {
        let (of_tape, others): (Vec<&Notice>, Vec<&Notice>) =
            notices.iter().filter(|notice| notice.is_doubt()).partition(|doubt| doubt.kind == NoticeKind::TapeOverlap);
        if !others.is_empty() {
            self.row("CHECK", &format!("{subject} {}", counted(others.len(), "doubt")));
        }
        if !of_tape.is_empty() {
            self.row("CHECK", "the tape of some parts overlaps");
        }
    }

    /// JSON holds the warnings itself.
    pub fn warn(&self, warnings: &[String]) {
        if self.json {
            return;
        }
        for warning in warnings {
            diagnose(&format!("warning: {}: {warning}", self.input));
        }
    }

    /// The notes first, so that the doubts are the last thing on the screen.
    pub fn notify(&self, notices: &[Notice]) {
        let (notes, doubts) = messages(notices);
        self.warn(&notes);
        if !self.json {
            for doubt in doubts {
                diagnose(&format!("DOUBT: {}: {doubt}", self.input));
            }
        }
    }

    pub fn fail(&self, failure: &Failure) -> Status {
        let rows = failure.rows();
        for (row, fault) in &rows {
            diagnose(&format!("error: {}: row {row}: {fault}", self.input));
        }
        match rows.len() {
            0 => diagnose(&format!("error: {}: {failure}", self.input)),
            count => {
                diagnose(&format!("error: {}: correct {}; nothing was planned", self.input, counted(count, "row")))
            }
        }
        if self.json {
            print(&failure.to_json(&self.input).to_string());
        }
        if failure.is_usage() { Status::Usage } else { Status::Failed }
    }
}
