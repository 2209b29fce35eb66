//! `preform nest`. In a batch, the next drawings are nested on threads of their own while the present one is
//! saved, which keeps all cores busy. Results still appear in the order of the arguments.

use std::collections::{HashMap, VecDeque};
use std::path::Path;
use std::sync::atomic::Ordering;
use std::thread::{Scope, ScopedJoinHandle};
use std::time::Instant;

use preform_nest::job::{Configuration, Inspection, Job, Outcome, Overrides, PartChoice, Settings};
use preform_nest::{Effort, Error, ErrorKind, Notice, Observer};

use super::batch::{Batch, Entry};
use super::input::{self, file_of};
use super::namer::Namer;
use super::summary;
use crate::STACK_BYTES;
use crate::args::{NestArgs, may_share_cores};
use crate::console::{self, Console, Status};
use crate::describe::counted;
use crate::disk::Delivery;
use crate::failure::Failure;
use crate::interrupt::interrupt_flag;
use crate::progress::Progress;

/// A thorough search keeps about this many cores busy by itself.
const CORES_OF_THOROUGH_SEARCH: usize = 12;

pub fn run(args: NestArgs, flags: Overrides) -> Status {
    let is_json = args.common.json;
    let is_thorough = flags.settings().search.effort == Effort::Thorough;
    let configuration = args.common.configuration(flags);
    // A bad --config would fail every drawing alike.
    if args.common.config.is_some()
        && let Err(error) = configuration.settings_for(None)
    {
        return Console::about(&args.inputs[0], is_json).fail(&error.into());
    }
    let batch = Batch::collect(&args.inputs, &configuration);
    let mut run = Run {
        namer: Namer::new(&batch.entries),
        delivery: Delivery::sparing(batch.entries.iter().map(|entry| entry.path.as_path())),
        is_dry: args.dry_run,
        is_json,
        started: Instant::now(),
        total: batch.entries.len(),
        statuses: Vec::new(),
    };
    let cores_each = if is_thorough { CORES_OF_THOROUGH_SEARCH } else { 1 };
    let at_once = args.jobs.drawings_at_once(cores_each).min(run.total);
    std::thread::scope(|scope| run.nest_all(scope, &batch.entries, &configuration, at_once));
    if run.total == 1 && !batch.has_folder { run.statuses[0] } else { run.sum_up(batch.skipped_dwg) }
}

/// A drawing that was read, with those of its parts that were nested ahead of their turn.
struct Prepared {
    settings: Settings,
    inspection: Inspection,
    /// By part number.
    outcomes: HashMap<usize, Result<Outcome, Error>>,
}

impl Prepared {
    fn read(path: &Path, configuration: &Configuration) -> Result<Self, Error> {
        let settings = configuration.settings_for(file_of(path))?;
        let inspection = Job::new(&settings).inspect(&input::read(path)?);
        Ok(Self { settings, inspection, outcomes: HashMap::new() })
    }

    fn read_and_nest(path: &Path, configuration: &Configuration) -> Result<Self, Error> {
        struct UntilInterrupted;
        impl Observer for UntilInterrupted {
            fn should_stop(&self) -> bool {
                interrupt_flag().load(Ordering::Relaxed)
            }
        }
        let mut prepared = Self::read(path, configuration)?;
        if may_share_cores(&prepared.settings) {
            let job = Job::new(&prepared.settings).observed_by(&UntilInterrupted);
            // A fault in choosing them is reported in the drawing's turn.
            for number in prepared.inspection.chosen_parts().unwrap_or_default() {
                prepared.outcomes.insert(number, job.nest_part(&prepared.inspection, number));
            }
        }
        Ok(prepared)
    }
}

/// `None` for an entry that waits for its turn.
type Ahead<'scope> = Option<ScopedJoinHandle<'scope, Result<Prepared, Error>>>;

struct Run {
    namer: Namer,
    delivery: Delivery,
    is_dry: bool,
    is_json: bool,
    started: Instant,
    total: usize,
    /// Of each entry that has had its turn.
    statuses: Vec<Status>,
}

impl Run {
    fn nest_all<'scope>(
        &mut self,
        scope: &'scope Scope<'scope, '_>,
        entries: &'scope [Entry],
        configuration: &'scope Configuration,
        at_once: usize,
    ) {
        let start_ahead = |entry: &'scope Entry| -> Ahead<'scope> {
            let path = file_of(&entry.path).filter(|_| at_once > 1 && entry.failure.is_none())?;
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            thread.spawn_scoped(scope, move || Prepared::read_and_nest(path, configuration)).ok()
        };
        let mut not_started = entries.iter();
        let mut under_way = VecDeque::new();
        for entry in entries {
            let free = at_once - under_way.len();
            under_way.extend(not_started.by_ref().take(free).map(start_ahead));
            let console = Console::about(&entry.path, self.is_json);
            let prepared = self.prepared(entry, under_way.pop_front().flatten(), configuration);
            let status = console.conclude(prepared.and_then(|prepared| self.nest(entry, prepared, &console)));
            self.statuses.push(status);
            if interrupt_flag().load(Ordering::Relaxed) {
                break;
            }
        }
    }

    fn progress(&self) -> Progress {
        Progress::new(self.started, self.statuses.len(), self.total)
    }

    fn prepared(&self, entry: &Entry, ahead: Ahead<'_>, configuration: &Configuration) -> Result<Prepared, Failure> {
        if let Some(failure) = &entry.failure {
            return Err(failure.clone());
        }
        let Some(thread) = ahead else { return Ok(Prepared::read(&entry.path, configuration)?) };
        let progress = self.progress();
        progress.show_waiting();
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
    }

    /// A part that fails does not stop the others.
    fn nest(&mut self, entry: &Entry, prepared: Prepared, console: &Console) -> Result<Status, Failure> {
        let Prepared { settings, inspection, mut outcomes } = prepared;
        let chosen = inspection.chosen_parts();
        console.notify(&notices_before_search(inspection.drawing()?.notices(), &chosen));
        let numbers = chosen?;
        let stem = (!self.is_dry)
            .then(|| self.namer.stem(entry, settings.out.as_deref(), &infixes(&inspection, &numbers, &settings)));

        let mut status = Status::Done;
        let mut last_saved = None;
        for number in numbers {
            let nest_now = || Job::new(&settings).observed_by(&self.progress()).nest_part(&inspection, number);
            let outcome = outcomes.remove(&number).unwrap_or_else(nest_now).map_err(Failure::from);
            match outcome.and_then(|outcome| self.deliver(outcome, stem.as_deref(), &settings, console)) {
                Ok(outcome) => last_saved = Some(outcome),
                Err(failure) => status = status.max(console.fail(&failure)),
            }
        }
        if let (Some(outcome), Some(stem)) = (last_saved, stem) {
            self.delivery.sweep(&outcome, &stem, settings.part == Some(PartChoice::All))?;
        }
        Ok(status)
    }

    fn deliver(
        &mut self,
        mut outcome: Outcome,
        stem: Option<&Path>,
        settings: &Settings,
        console: &Console,
    ) -> Result<Outcome, Failure> {
        if let Some(stem) = stem {
            outcome = outcome.to_be_saved_as(stem);
            self.delivery.save(&outcome, stem)?;
        }
        console.notify(&outcome.notices_after_reading());
        if console.is_json {
            console::print(&outcome.to_json());
        } else {
            summary::of_part(&outcome, stem, settings);
        }
        Ok(outcome)
    }

    fn sum_up(&self, skipped_dwg: usize) -> Status {
        if skipped_dwg > 0 {
            console::diagnose(&format!(
                "note: skipped {}; save those as DXF to nest them",
                counted(skipped_dwg, "DWG file")
            ));
        }
        let nested = self.statuses.iter().filter(|&&status| status == Status::Done).count();
        let failed = self.statuses.len() - nested;
        let mut line = format!("{}: {nested} nested, {failed} failed", counted(self.total, "drawing"));
        if self.statuses.len() < self.total {
            line += &format!(", {} not reached", self.total - self.statuses.len());
        }
        if self.is_json {
            console::diagnose(&line);
        } else {
            console::say(&line);
        }
        if nested == self.total { Status::Done } else { Status::Failed }
    }
}

/// Those of the drawing that bear on the chosen parts. A refusal for doubts quotes them itself.
fn notices_before_search(notices: &[Notice], chosen: &Result<Vec<usize>, Error>) -> Vec<Notice> {
    let is_relevant = |notice: &&Notice| match chosen.as_deref() {
        Ok(&[only]) => notice.concerns(only),
        Err(error) if error.kind() == ErrorKind::Doubtful => !notice.is_doubt(),
        _ => true,
    };
    notices.iter().filter(is_relevant).cloned().collect()
}

/// Everything that the outcomes for these parts may put between the stem and `.layout`.
fn infixes(inspection: &Inspection, numbers: &[usize], settings: &Settings) -> Vec<String> {
    let mut infixes: Vec<String> = numbers.iter().map(|&number| inspection.file_infix(number)).collect();
    if settings.quantity.is_some() {
        let last_tables: Vec<String> = infixes.iter().map(|infix| format!("{infix}.last")).collect();
        infixes.extend(last_tables);
    }
    infixes
}
