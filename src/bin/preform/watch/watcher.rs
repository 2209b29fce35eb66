//! The loop that scans the drop folder and takes each drawing when it is due.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::alarm::Alarm;
use super::attempt::{Attempt, Ending};
use super::journal::Entry;
use super::lock::Lock;
use super::log::{Details, Event, Log};
use super::options::Options;
use super::scan::{self, Arrival, Queue};
use super::worker::{self, Launcher};
use super::{shares, versions};
use crate::args::may_share_cores;
use crate::console::{self, Status};
use crate::describe::counted;

/// Scans are this far apart. In a large tree they are further apart, so that they take at most a fiftieth of the time,
/// but a drawing never waits for longer than the last.
const SCAN_INTERVAL: Duration = Duration::from_millis(250);
const PAUSE_PER_SCAN_TIME: u32 = 50;
const LONGEST_SCAN_INTERVAL: Duration = Duration::from_secs(30);

/// A drawing is tried again after this long, or after several times what the attempt took. While the disk is full,
/// nesting again and again must not keep the machine busy.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);
const PAUSE_PER_ATTEMPT_TIME: u32 = 3;

pub fn run(options: &Options, stop: &AtomicBool) -> Status {
    if worker::is_worker() {
        return worker::serve(options);
    }
    let refuse = |reason: &str, status: Status| {
        console::diagnose(&format!("error: {}: {reason}", options.root.display()));
        status
    };
    let is_drop_folder = |folder: &Path| same_file::is_same_file(folder, &options.root).unwrap_or(false);
    if is_drop_folder(&options.done) || is_drop_folder(&options.failed) {
        let reason =
            "--done and --failed must differ from the drop folder, or drawings would be taken again and again.";
        return refuse(reason, Status::Usage);
    }
    if let Err(failure) = options.settings_for(None) {
        return refuse(&failure.to_string(), Status::Usage);
    }
    match Watcher::start(options, stop) {
        Ok(watcher) => watcher.run(),
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
            refuse(&format!("{error}. Stop that one first."), Status::Failed)
        }
        Err(error) => {
            let reason = format!("cannot watch the folder: {error}. Check that it exists and can be written to.");
            refuse(&reason, Status::Failed)
        }
    }
}

struct Watcher<'a> {
    options: &'a Options,
    stop: &'a AtomicBool,
    log: Log,
    launcher: Launcher,
    lock: Option<Lock>,
    alarm: Alarm,
    queue: Queue,
    /// What is wrong with the folder, as last logged.
    trouble: Option<String>,
    has_failed: bool,
}

impl<'a> Watcher<'a> {
    fn start(options: &'a Options, stop: &'a AtomicBool) -> io::Result<Self> {
        let lock = Lock::take(&options.root)?;
        Ok(Self {
            options,
            stop,
            log: Log { json: options.json },
            launcher: Launcher::new()?,
            lock: Some(lock),
            alarm: Alarm::new(),
            queue: Queue::new(),
            trouble: None,
            has_failed: false,
        })
    }
    fn run(mut self) -> Status {
        let options = self.options;
        self.log.plain(Event::Started, &options.root, &format!("layouts go to {}", options.out.display()));
        self.listen();
        while !self.is_stopping() {
            let started = Instant::now();
            let outcome = self.look();
            let pause = (PAUSE_PER_SCAN_TIME * started.elapsed()).clamp(SCAN_INTERVAL, LONGEST_SCAN_INTERVAL);
            let next_scan = Instant::now() + pause;
            self.note_trouble(outcome.err().map(|error| error.to_string()));
            if options.once && self.queue.values().all(|arrival| arrival.is_blocked) {
                break;
            }
            if !self.take_due_drawings() {
                self.sleep_until(self.queue.values().map(|arrival| arrival.due).fold(next_scan, Instant::min));
            }
        }
        self.log.plain(Event::Stopped, &options.root, &format!("{} waiting", counted(self.queue.len(), "drawing")));
        let is_incomplete = self.has_failed || self.trouble.is_some() || !self.queue.is_empty();
        if options.once && is_incomplete { Status::Failed } else { Status::Done }
    }

    fn is_stopping(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn listen(&mut self) {
        if !self.options.poll
            && !self.options.once
            && let Err(error) = self.alarm.listen(&self.options.root)
        {
            self.log.plain(
                Event::Notice,
                &self.options.root,
                &format!("no file-system events ({error}); relying on scans"),
            );
        }
    }

    fn sleep_until(&self, wake: Instant) {
        while let Some(left) = wake.checked_duration_since(Instant::now()) {
            if self.is_stopping() || self.alarm.sleep(left.min(SCAN_INTERVAL)) {
                break;
            }
        }
    }

    fn note_trouble(&mut self, trouble: Option<String>) {
        match (&trouble, &self.trouble) {
            (Some(now), before) if Some(now) != before.as_ref() => {
                self.log.plain(Event::Trouble, &self.options.root, &format!("{now}; will retry"))
            }
            (None, Some(_)) => self.log.plain(Event::Resumed, &self.options.root, "the trouble is over"),
            _ => {}
        }
        self.trouble = trouble;
    }

    /// Makes sure of the lock, finishes interrupted work, and refreshes the queue.
    fn look(&mut self) -> io::Result<()> {
        let root = &self.options.root;
        let mut queue = std::mem::take(&mut self.queue);
        if !self.lock.as_ref().is_some_and(Lock::holds) {
            // The old one goes first, since it may be on the same file.
            self.lock = None;
            self.lock = Some(
                Lock::take(root).map_err(|error| io::Error::other(format!("the folder is not available: {error}")))?,
            );
            self.listen();
        }
        let mut stuck = Vec::new();
        let mut outcome = shares::require_present(self.options);
        let is_share_away = outcome.is_err();
        for entry in Entry::unfinished(root)? {
            let drawing = entry.drawing(root);
            // Finishing it now would create the share's folders locally, or leave its files behind.
            if is_share_away {
                stuck.push(drawing);
                continue;
            }
            match entry.resolve(root) {
                Ok(true) => self.log.plain(Event::Finished, &drawing, "completed a job that was interrupted"),
                Ok(false) => {}
                Err(error) => {
                    outcome = Err(io::Error::other(format!("cannot finish {}: {error}", drawing.display())));
                    stuck.push(drawing);
                }
            }
        }
        let scanned = scan::scan(self.options, &mut queue);
        queue.retain(|relative, _| !stuck.contains(&root.join(relative)));
        self.queue = queue;
        outcome.and(scanned)
    }

    /// Takes drawings, longest due first, until it is time to scan again. Returns whether there were any.
    fn take_due_drawings(&mut self) -> bool {
        let started = Instant::now();
        let mut due: Vec<PathBuf> =
            self.queue.keys().filter(|&path| self.queue[path].due <= started).cloned().collect();
        due.sort_by_cached_key(|path| self.queue[path].due);
        let mut waiting = due.iter().map(PathBuf::as_path).peekable();
        while let Some(first) = waiting.next() {
            let mut group = vec![first];
            while group.len() < self.options.drawings_at_once
                && let Some(next) = waiting.next_if(|next| group.iter().all(|taken| self.may_run_together(taken, next)))
            {
                group.push(next);
            }
            self.take(&group);
            if self.is_stopping() || started.elapsed() > SCAN_INTERVAL {
                break;
            }
        }
        !due.is_empty()
    }

    fn may_run_together(&self, first: &Path, second: &Path) -> bool {
        let shares_cores = |relative: &Path| {
            let settings = self.options.settings_for(Some(&self.options.root.join(relative)));
            settings.is_ok_and(|settings| may_share_cores(&settings))
        };
        !versions::may_clash(first, second) && shares_cores(first) && shares_cores(second)
    }

    fn take(&mut self, group: &[&Path]) {
        let mut arrivals: Vec<(PathBuf, Arrival)> =
            group.iter().filter_map(|relative| self.queue.remove_entry(*relative)).collect();
        let started = Instant::now();
        let folders = &Mutex::new(());
        let Self { options, ref launcher, stop, .. } = *self;
        let outcomes: Vec<io::Result<Ending>> = std::thread::scope(|scope| {
            let mut running = Vec::new();
            for (relative, arrival) in &mut arrivals {
                let attempt = Attempt { options, launcher, stop, folders, relative, arrival };
                running.push(std::thread::Builder::new().spawn_scoped(scope, || attempt.run()));
            }
            running
                .into_iter()
                .map(|thread| thread?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        for ((relative, arrival), outcome) in arrivals.into_iter().zip(outcomes) {
            self.record(&relative, arrival, outcome, started);
        }
    }

    fn record(&mut self, relative: &Path, mut arrival: Arrival, outcome: io::Result<Ending>, started: Instant) {
        let path = self.options.root.join(relative);
        arrival.is_blocked = outcome.is_err();
        let (event, message) = match outcome {
            Ok(Ending::Finished { message, details }) => {
                self.has_failed |= matches!(*details, Details::Failed { .. });
                return self.log.finished(&path, &message, &details);
            }
            Ok(Ending::Replaced) => {
                return self.log.plain(Event::Changed, &path, "changed or vanished during its job; starting afresh");
            }
            Ok(Ending::Interrupted) => (Event::Waiting, "stopped during its job; it stays for the next start".into()),
            Ok(Ending::Waiting(reason)) => (Event::Waiting, format!("will retry: {reason}")),
            Err(error) => (Event::Trouble, format!("will retry: {error}")),
        };
        if arrival.logged != message {
            self.log.plain(event, &path, &message);
            arrival.logged = message;
        }
        arrival.due = Instant::now() + RETRY_INTERVAL.max(PAUSE_PER_ATTEMPT_TIME * started.elapsed());
        self.queue.insert(relative.into(), arrival);
    }
}
