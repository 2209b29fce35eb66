//! `preform compare`

use std::time::Instant;

use preform_nest::{Drawing, JSON_SCHEMA, Nesting, Strategy, comparison_svg, nest_observed};
use serde_json::json;

use super::input::{file_of, read_drawing, with_input};
use crate::args::CompareArgs;
use crate::console::{self, Console, Status};
use crate::failure::Failure;
use crate::job::{self, files};
use crate::progress::Progress;
use crate::settings::Sources;
use crate::settings::flags::Flags;

pub fn run(args: CompareArgs) -> Status {
    let flags = Flags { table: args.table, search: args.search, import: args.import, ..Flags::default() };
    let sources = Sources { flags, config: args.common.config };
    with_input(&args.file, args.common.json, |console| {
        let mut settings = sources.resolve(file_of(&args.file))?;
        let drawing = read_drawing(&args.file, &settings.import)?;
        let [number] = job::chosen_parts(&drawing, settings.part.as_ref(), settings.is_strict)?[..] else {
            return Err(Failure::Settings("compare takes one part at a time. Choose it with --part N.".into()));
        };
        console.notify(drawing.notices());
        let (mut nestings, mut seconds, run_started) = (Vec::new(), Vec::new(), Instant::now());
        for (done, &strategy) in Strategy::ALL.iter().enumerate() {
            settings.search.strategy = strategy;
            let (progress, started) = (Progress::new(run_started, done, Strategy::ALL.len()), Instant::now());
            nestings.push(nest_observed(drawing.part(Some(number))?, &settings.table, &settings.search, &progress)?);
            seconds.push(started.elapsed().as_secs_f64());
        }
        if let Some(path) = &args.svg {
            files::write_text(path, &comparison_svg(&console.input, &nestings), &args.file)?;
        }
        print(console, &nestings, &seconds, &drawing);
        Ok(Status::Done)
    })
}

fn print(console: &Console, nestings: &[Nesting], seconds: &[f64], drawing: &Drawing) {
    let upper_bound = nestings.first().map_or(0, Nesting::upper_bound);
    let rows = nestings.iter().zip(seconds);
    if console.json {
        let results = rows.map(|(nesting, seconds)| {
            json!({
                "strategy": nesting.options().strategy.name(),
                "count": nesting.layout().count(),
                "utilisation": (nesting.layout().utilisation() * 1e6).round() / 1e6,
                "seconds": (seconds * 1e4).round() / 1e4,
                "stopped_early": nesting.stopped_early(),
            })
        });
        let results: Vec<_> = results.collect();
        let object = json!({"schema": JSON_SCHEMA, "input": console.input, "upper_bound": upper_bound, "results": results, "warnings": drawing.warnings(), "notices": console::notices_value(drawing.notices())});
        return console::print(&object.to_string());
    }
    console::say(&format!("{}: upper bound {upper_bound}", console.input));
    console::print(&format!("  {:<14}{:>7}{:>13}{:>10}", "strategy", "count", "utilisation", "time"));
    for (nesting, seconds) in rows {
        let (layout, remark) = (nesting.layout(), if nesting.stopped_early() { "  stopped early" } else { "" });
        let (strategy, percent) = (nesting.options().strategy, 100.0 * layout.utilisation());
        console::print(&format!("  {strategy:<14}{:>7}{percent:>11.1} %{seconds:>8.3} s{remark}", layout.count()));
    }
}
