//! `preform verify`

use std::fs::File;

use preform_nest::Verification;
use preform_nest::job::{Job, Overrides, literal_path};

use super::input::file_of;
use crate::args::VerifyArgs;
use crate::console::{self, Console, Status, row};
use crate::describe::{self, counted};
use crate::failure::Failure;

pub fn run(args: VerifyArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.layout, args.common.json);
    console.conclude(verify(&args, flags, &console))
}

fn verify(args: &VerifyArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    // What the layout records counts for more than a preform.toml that happens to lie nearby.
    let settings = args.common.configuration(flags).overrides_for(None)?.settings();
    let job = Job::new(&settings);
    let verification = match file_of(&args.layout) {
        Some(path) => job.verify(File::open(literal_path(path)).map_err(|error| Failure::cannot_read(&error))?)?,
        None => job.verify(std::io::stdin().lock())?,
    };
    console.notify(&verification.notices);
    if console.is_json {
        console::print(&verification.to_json(&console.input));
    } else {
        list(&console.input, &verification);
    }
    Ok(if verification.is_legal() { Status::Done } else { Status::Failed })
}

fn list(input: &str, verification: &Verification) {
    let verdict = match verification.violations.len() {
        0 => "legal".into(),
        faults => format!("NOT LEGAL, {}", counted(faults, "fault")),
    };
    console::say(&format!("{input}: {}, {verdict}", counted(verification.count, "part")));
    row("rules", &verification.rules);
    row("smallest", &describe::smallest_gaps(verification.min_gap_mm, verification.min_edge_mm));
    for violation in &verification.violations {
        row("fault", &violation.message);
    }
}
