//! `preform nest`

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::Instant;

use preform_nest::{Effort, ErrorKind, Notice, Ply, TapePlan, TapeUse};

use super::ahead::{self, Prepared};
use super::batch::{Batch, Input, Namer, recorded_input};
use super::input::{file_of, with_input};
use crate::args::NestArgs;
use crate::console::{self, Console, Status, counted};
use crate::failure::Failure;
use crate::interrupt::interrupt_flag;
use crate::job::{self, Job, STACK_BYTES, files};
use crate::progress::Progress;
use crate::settings::Sources;
use crate::settings::flags::Flags;

struct Run {
    namer: Namer,
    is_dry: bool,
    started: Instant,
    total: usize,
}

pub fn run(args: NestArgs) -> Status {
    let Batch { inputs, has_folder, skipped_dwg } = Batch::collect(&args.inputs);
    let (json, total) = (args.common.json, inputs.len());
    let flags = Flags {
        output: args.output,
        table: args.table,
        tape: args.tape,
        search: args.search,
        import: args.import,
        ..Flags::default()
    };
    let sources = Sources { flags, config: args.common.config };
    // A bad --config would fail every drawing alike.
    if sources.config.is_some()
        && let Err(failure) = sources.resolve(None)
    {
        return with_input(&args.inputs[0], json, |_| Err(failure));
    }
    let mut run = Run { namer: Namer::new(&inputs), is_dry: args.dry_run, started: Instant::now(), total };
    // A thorough search keeps a dozen cores busy by itself.
    let cores_each = if sources.flags.search.effort == Some(Effort::Thorough) { 12 } else { 1 };
    let width = if total == 1 { 1 } else { args.jobs.drawings_at_once(cores_each) };
    let statuses = run.nest_all(inputs, &sources, width, json);
    if total == 1 && !has_folder {
        return statuses[0];
    }
    if skipped_dwg > 0 {
        console::diagnose(&format!(
            "note: skipped {}; save those as DXF to nest them",
            counted(skipped_dwg, "DWG file")
        ));
    }
    let nested = statuses.iter().filter(|&&status| status == Status::Done).count();
    let skipped =
        if statuses.len() < total { format!(", {} not reached", total - statuses.len()) } else { String::new() };
    let summary =
        format!("{}: {nested} nested, {} failed{skipped}", counted(total, "drawing"), statuses.len() - nested);
    if json {
        console::diagnose(&summary)
    } else {
        console::say(&summary)
    }
    if nested == total { Status::Done } else { Status::Failed }
}

impl Run {
    /// Up to `width` drawings are under way, but results appear in the order of `inputs`.
    fn nest_all(&mut self, inputs: Vec<Input>, sources: &Sources, width: usize, json: bool) -> Vec<Status> {
        let early = |input: &Input| {
            (width > 1 && input.failure.is_none() && file_of(&input.path).is_some()).then(|| input.path.clone())
        };
        let mut to_start = inputs.iter().map(early).collect::<Vec<Option<PathBuf>>>().into_iter();
        let mut statuses = Vec::new();
        std::thread::scope(|scope| {
            let mut started = VecDeque::new();
            for mut input in inputs {
                for path in to_start.by_ref().take(width - started.len()) {
                    let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                    started.push_back(path.and_then(|path| {
                        builder.spawn_scoped(scope, move || ahead::read_and_nest(&path, sources)).ok()
                    }));
                }
                let prepared = match (started.pop_front().flatten(), input.failure.take()) {
                    (_, Some(failure)) => Err(failure),
                    (Some(thread), _) => {
                        let bar = Progress::new(self.started, statuses.len(), self.total);
                        bar.wait();
                        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                    }
                    (None, _) => ahead::read(&input.path, sources),
                };
                statuses.push(with_input(&input.path, json, |console| {
                    self.nest(&input, prepared?, statuses.len(), console)
                }));
                if interrupt_flag().load(Ordering::Relaxed) {
                    break;
                }
            }
        });
        statuses
    }

    fn nest(
        &mut self,
        input: &Input,
        prepared: Prepared,
        position: usize,
        console: &Console,
    ) -> Result<Status, Failure> {
        let Prepared { settings, drawing, mut nestings } = prepared;
        let numbers = job::chosen_parts(&drawing, settings.part.as_ref(), settings.is_strict);
        let is_relevant = |notice: &&Notice| match numbers.as_deref() {
            Ok(&[only]) => notice.concerns(only),
            Err(error) if error.kind() == ErrorKind::Doubtful => !notice.is_doubt(),
            _ => true,
        };
        console.notify(&drawing.notices().iter().filter(is_relevant).cloned().collect::<Vec<Notice>>());
        let numbers = numbers?;
        let infixes = job::infixes(&drawing, &settings, &numbers);
        let stem = (!self.is_dry).then(|| self.namer.stem(input, settings.out.as_deref(), &infixes));
        let mut status = Status::Done;
        for number in numbers {
            let progress = Progress::new(self.started, position, self.total);
            let job = match nestings.remove(&number) {
                Some(full) => Job::of(&console.input, &drawing, number, &settings, full),
                None => Job::run(&console.input, &drawing, number, &settings, &progress),
            };
            drop(progress);
            if let Err(failure) = job.map_err(Failure::from).and_then(|job| self.deliver(job, stem.as_deref(), console))
            {
                status = status.max(console.fail(&failure));
            }
        }
        Ok(status)
    }

    fn deliver(&self, mut job: Job<'_>, stem: Option<&Path>, console: &Console) -> Result<(), Failure> {
        if let Some(stem) = stem {
            job = job.named(stem);
        }
        self.write(&job)?;
        let report = job.report();
        let notices = report.notices();
        let said = job.drawing.notices().iter().filter(|notice| notice.concerns(job.part_number)).count();
        console.notify(&notices[said..]);
        if console.json {
            console::print(&report.to_json());
        } else {
            summarise(&job, &notices, console);
        }
        Ok(())
    }

    fn write(&self, job: &Job<'_>) -> Result<(), Failure> {
        let outputs = job.outputs();
        let paths: Vec<&Path> = outputs.iter().map(|output| output.path.as_path()).collect();
        if let Some(path) = paths.iter().find(|path| self.namer.is_input(path)) {
            return Err(Failure::WouldOverwrite(path.into()));
        }
        // `part.last.dxf` has results of the same names.
        let is_ours = |json: &Path| {
            recorded_input(json).is_some_and(|earlier| earlier.file_name() == Path::new(job.input).file_name())
        };
        let mut outdated = Vec::new();
        for (path, json) in job.outdated() {
            if path.is_file() && !self.namer.is_input(&path) && (paths.contains(&json.as_path()) || is_ours(&json)) {
                outdated.push(path);
            }
        }
        files::write_together(&paths, &outdated, |number, sink| job.write(&outputs[number], sink))?;
        for path in outdated {
            let is_tape = path.file_stem().is_some_and(|stem| stem.as_encoded_bytes().ends_with(b".tape"));
            let what = if is_tape {
                "the tape of the layout that this replaces"
            } else {
                "the last table of the order that this replaces"
            };
            console::diagnose(&format!("note: removed {}, {what}", path.display()));
        }
        Ok(())
    }
}

fn summarise(job: &Job<'_>, notices: &[Notice], console: &Console) {
    let (layout, table) = (job.nesting.layout(), job.nesting.layout().table());
    let which = if job.drawing.part_count() > 1 { format!(", part {}", job.part_number) } else { String::new() };
    let (count, bound) = (counted(layout.count(), "part"), job.nesting.upper_bound());
    console::say(&format!(
        "{}{which}: {count} (upper bound {bound}), utilisation {:.1} %",
        console.input,
        100.0 * layout.utilisation()
    ));
    console.doubt_rows("the drawing has", notices);
    let info = job.drawing.part_infos().iter().find(|info| info.number == job.part_number);
    if let Some(piece) = info.and_then(console::describe_piece) {
        console.row("piece", &piece);
    }
    if let Some(info) = info.filter(|info| info.fibre_angle_deg != 0.0) {
        console.row("fibre", &format!("at {}° in the drawing", info.fibre_angle_deg));
    }
    console.row("part", &console::describe_part(layout.preform()));
    console.row("unit", &job.drawing.unit().to_string());
    console.row(
        "table",
        &format!(
            "{} mm, spacing {} mm, edge margin {} mm",
            table.diameter_mm(),
            table.spacing_mm(),
            table.edge_margin_mm()
        ),
    );
    if let Some(file) = &job.settings.file {
        console.row("settings", &file.display().to_string());
    }
    console.row("smallest", &format!("gap {}", console::describe_minima(layout.min_gap_mm(), layout.min_edge_mm())));
    if let Some(order) = job.order {
        let last = if order.remainder() > 0 { format!(", the last with {}", order.remainder()) } else { String::new() };
        let (parts, tables) = (counted(order.quantity(), "part"), counted(order.tables(), "table"));
        console.row("order", &format!("{parts}: {tables} of up to {}{last}", order.parts_per_table()));
    }
    if let Some(tape) = &job.tape {
        tape_rows(console, tape, job.order_tape());
    }
    for (index, output) in job.outputs().iter().rev().enumerate() {
        console.row(if index == 0 { "wrote" } else { "" }, &output.path.display().to_string());
    }
}

fn tape_rows(console: &Console, tape: &TapePlan, order: Option<TapeUse>) {
    const MOST_ANGLES: usize = 8;
    let (usage, plies) = (tape.usage(), tape.plies().len());
    console.row("layup", &format!("{}: {plies} {}", tape.layup(), if plies == 1 { "ply" } else { "plies" }));
    let mut distinct: Vec<&Ply> = Vec::new();
    for ply in tape.plies() {
        if distinct.iter().all(|known| known.angle_deg() != ply.angle_deg()) {
            distinct.push(ply);
        }
    }
    let mut lengths: Vec<String> = distinct
        .iter()
        .take(MOST_ANGLES)
        .map(|ply| format!("{:.1} m at {}°", ply.length_m(), ply.angle_deg()))
        .collect();
    lengths.extend((distinct.len() > MOST_ANGLES).then(|| "and more, which --json lists".into()));
    console.row("tape", &format!("table: {}", console::describe_tape(usage)));
    console.row("", &format!("each ply: {}", lengths.join(", ")));
    console.row("", &format!("each part: {:.2} m on average", usage.length_m / tape.part_lengths_m().len() as f64));
    if let Some(order) = order {
        console.row("", &format!("order: {}", console::describe_tape(order)));
    }
}
