//! `preform plan`

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use preform_nest::{Drawing, ErrorKind, Layout, OrderSheet, Plan, PlanReport};

use super::input::{file_of, with_input};
use crate::args::PlanArgs;
use crate::console::{self, Console, Status, counted};
use crate::failure::Failure;
use crate::job::{Folder, Format, PlanJob, Wanted, files, names};
use crate::progress::Progress;
use crate::settings::{Settings, Sources};

pub fn run(args: PlanArgs) -> Status {
    let sources = Sources { flags: args.flags, config: args.common.config };
    with_input(&args.input, args.common.json, |console| {
        if sources.flags.output.quantity.is_some() {
            return Err(Failure::Settings(
                "--quantity is for nest. Give --sets, or the quantities in the order.".into(),
            ));
        }
        let (file, started) = (file_of(&args.input), Instant::now());
        let settings = sources.resolve(file)?;
        let mut wanted = read(file, &console.input, &sources, &settings)?;
        wanted.files.extend(file.map(PathBuf::from));
        let stem = (!args.dry_run).then(|| stem(file, settings.out.as_deref()));
        let job = PlanJob::run(&console.input, &wanted, &settings, stem.as_deref(), &Progress::new(started, 0, 1))?;
        let report = job.report();
        if let Some(stem) = &stem {
            write(&job, &report, stem, &wanted)?;
        }
        console.notify(&report.notices());
        if console.json {
            console::print(&report.to_json());
        } else {
            summarise(&job, &report, console, &settings);
        }
        Ok(Status::Done)
    })
}

fn read(file: Option<&Path>, input: &str, sources: &Sources, settings: &Settings) -> Result<Wanted, Failure> {
    let (mut bytes, most) = (Vec::new(), Drawing::MOST_BYTES as u64 + 1);
    let read = match file {
        Some(path) => File::open(names::literal(path)).and_then(|file| file.take(most).read_to_end(&mut bytes)),
        None => std::io::stdin().lock().take(most).read_to_end(&mut bytes),
    };
    read.map_err(Failure::Unreadable)?;
    let extension = file.map(names::extension).unwrap_or_default();
    let is_spreadsheet =
        matches!(extension.as_str(), "csv" | "tsv" | "txt" | "xls" | "xlsx" | "xlsm" | "ods" | "numbers");
    match OrderSheet::from_bytes(&bytes) {
        Ok(sheet) => Wanted::of_order(sheet, &mut Folder { order: file, sources }, settings.sets.unwrap_or_default()),
        Err(error) if is_spreadsheet => Err(error.into()),
        Err(as_order) => match Drawing::from_bytes(&bytes, &settings.import) {
            Ok(drawing) => Ok(Wanted::of_kit(input, Arc::new(drawing), settings)?),
            Err(error) if file.is_none() && error.kind() == ErrorKind::UnsupportedFormat => Err(as_order.into()),
            Err(error) => Err(error.into()),
        },
    }
}

fn stem(file: Option<&Path>, out: Option<&Path>) -> PathBuf {
    let name = names::unreserved(file.and_then(Path::file_stem).unwrap_or("stdin".as_ref()));
    out.or(file.and_then(Path::parent)).unwrap_or(Path::new("")).join(name)
}

/// The further tables and tape plans of an earlier plan go with it, or the machine would lay them.
fn write(job: &PlanJob<'_>, report: &PlanReport<'_>, stem: &Path, wanted: &Wanted) -> Result<(), Failure> {
    let inputs: Vec<PathBuf> = wanted.files.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
    let paths: Vec<&Path> = job.outputs.iter().map(|output| output.path.as_path()).collect();
    if let Some(path) = paths.iter().find(|path| is_input(path)) {
        return Err(Failure::WouldOverwrite(path.into()));
    }
    let earlier = earlier_tables(stem);
    let written: HashSet<&Path> = paths.iter().copied().collect();
    let further = (0..earlier).flat_map(|table| Format::ALL.map(|format| PlanJob::table_file(stem, table, format)));
    let outdated: Vec<PathBuf> =
        further.filter(|path| !written.contains(path.as_path()) && path.is_file() && !is_input(path)).collect();
    files::write_together(&paths, &outdated, |number, sink| job.write(report, &job.outputs[number], sink))?;
    if !outdated.is_empty() {
        console::diagnose(&format!(
            "note: removed {} of the plan that this replaces",
            counted(outdated.len(), "further file")
        ));
    }
    Ok(())
}

/// How many distinct tables the plan has that lies under `stem`.
fn earlier_tables(stem: &Path) -> usize {
    let stored = std::fs::read(names::with_suffix(stem, ".plan.json")).ok();
    let plan: Option<serde_json::Value> = stored.and_then(|bytes| serde_json::from_slice(&bytes).ok());
    plan.and_then(|plan| plan["layouts"].as_array().map(Vec::len)).unwrap_or(0)
}

fn summarise(job: &PlanJob<'_>, report: &PlanReport<'_>, console: &Console, settings: &Settings) {
    let plan = &job.plan;
    let parts = plan.sets() * plan.items().iter().map(|item| item.quantity).sum::<usize>();
    let sets = if settings.sets.is_some() { format!("{}, ", counted(plan.sets(), "set")) } else { String::new() };
    let (parts, kinds, tables) =
        (counted(parts, "part"), counted(plan.items().len(), "kind"), counted(plan.tables(), "table"));
    console::say(&format!(
        "{}: {sets}{parts} of {kinds} on {tables} (lower bound {})",
        console.input,
        plan.lower_bound()
    ));
    console::print(&format!("  {:>5} {:>7} {:>6} {:>12}  holds", "table", "lay", "parts", "utilisation"));
    for (number, table) in (1..).zip(plan.layouts()) {
        let (layout, times) = (table.layout(), format!("{} x", table.repeat()));
        let percent = 100.0 * layout.utilisation();
        console::say(&format!(
            "  {number:>5} {times:>7} {:>6} {percent:>10.1} %  {}",
            layout.count(),
            contents(plan, layout)
        ));
    }
    if let Some(usage) = report.tape_use() {
        console.row("tape", &format!("order: {}", console::describe_tape(usage)));
    }
    for (number, tape) in (1..).zip(&job.tapes) {
        if let Some(tape) = tape {
            console.row("", &format!("table {number}: {}", console::describe_tape(tape.usage())));
        }
    }
    console.doubt_rows("the drawings have", &report.notices());
    if let Some(file) = &settings.file {
        console.row("settings", &file.display().to_string());
    }
    if let Some(first) = job.outputs.first() {
        console.row("wrote", &first.path.display().to_string());
    }
    for output in job.outputs.iter().filter(|output| output.format == Format::Dxf) {
        let has_tape = output.table.is_some_and(|table| job.tapes[table].is_some());
        let others = if has_tape { ".svg, .json, .tape.csv and .tape.svg" } else { ".svg and .json" };
        console.row("", &format!("{}, {others}", output.path.display()));
    }
}

/// Such as `12 left, 12 right`.
fn contents(plan: &Plan, layout: &Layout) -> String {
    const ROOM: usize = 48;
    let kinds = layout.kinds().iter().zip(layout.counts());
    let mut named: Vec<String> = Vec::new();
    for (kind, count) in kinds {
        if named.iter().map(String::len).sum::<usize>() > ROOM {
            named.push(format!("and {}", counted(layout.kinds().len() - named.len(), "more kind")));
            break;
        }
        named.push(format!("{count} {}", plan.items()[kind.item].name));
    }
    let layup = plan.items()[layout.kinds()[0].item].layup.as_ref().map(|layup| format!("; layup {layup}"));
    named.join(", ") + &layup.unwrap_or_default()
}
