//! `preform verify`

use std::fs::File;
use std::path::PathBuf;

use preform_nest::Verification;
use preform_nest::job::{Job, Overrides, literal_path};

use super::input::file_of;
use super::summary;
use crate::args::VerifyArgs;
use crate::console::{self, Console, Status, row};
use crate::describe::{self, counted};
use crate::disk::write_text;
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
    if let Some(path) = &args.svg {
        let mut inputs = vec![args.layout.as_path()];
        inputs.extend(settings.file.iter().chain(&settings.keep_out_files).map(PathBuf::as_path));
        write_text(path, &verification.to_svg(&console.input), &inputs)?;
    }
    console.notify(&verification.notices);
    if console.is_json {
        console::print(&verification.to_json(&console.input));
    } else {
        list(&console.input, &verification);
        args.svg.iter().for_each(|path| row("wrote", &path.display().to_string()));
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
    summary::keep_out_row(&verification.keep_out, verification.min_keep_out_mm);
    if let Some(repeat) = verification.repeat.filter(|&repeat| repeat > 1) {
        row("lay", &format!("{repeat} times"));
    }
    row("smallest", &describe::smallest_gaps(verification.min_gap_mm, verification.min_edge_mm));
    for violation in &verification.violations {
        row("fault", &violation.message);
    }
}
