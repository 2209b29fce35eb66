//! `preform verify`

use preform_nest::Verification;

use super::input::with_input;
use crate::args::VerifyArgs;
use crate::console::{self, Status, counted};
use crate::settings::Sources;
use crate::settings::flags::Flags;

pub fn run(args: VerifyArgs) -> Status {
    let sources = Sources { flags: Flags { table: args.table, ..Flags::default() }, config: args.common.config };
    with_input(&args.layout, args.common.json, |console| {
        // What the layout records counts for more than a preform.toml that happens to lie nearby.
        let options = sources.layered(None)?.0.table.verify_options();
        let result = Verification::of_file(&args.layout, &options)?;
        console.warn(&result.warnings);
        if console.json {
            console::print(&result.to_json(&console.input));
        } else {
            let verdict = if result.is_legal() {
                "legal".into()
            } else {
                format!("NOT LEGAL, {}", counted(result.violations.len(), "fault"))
            };
            console::say(&format!("{}: {}, {verdict}", console.input, counted(result.count, "part")));
            console.row("rules", &result.rules);
            console
                .row("smallest", &format!("gap {}", console::describe_minima(result.min_gap_mm, result.min_edge_mm)));
            for violation in &result.violations {
                console.row("fault", &violation.message);
            }
        }
        Ok(if result.is_legal() { Status::Done } else { Status::Failed })
    })
}
