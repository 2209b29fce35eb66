//! Each drawing is nested in a process of its own, so that a crash costs that drawing and nothing
//! else. The worker writes no file: an orphaned one cannot disturb a restarted watcher.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use preform_nest::{Drawing, Error, ErrorKind, Notice, inspection_svg};
use serde::{Deserialize, Serialize};

use crate::console::{self, Status};
use crate::job::{self, Job, PlanJob, Wanted, names};
use crate::settings::{Settings, Sources};

/// Marks a process as a worker. It is started with the watcher's own arguments.
const WORKER_VARIABLE: &str = "PREFORM_INTERNAL_WORKER";

/// Far longer than any search, even of many parts on one slow core.
const LONGEST_JOB: Duration = Duration::from_secs(3600);

#[derive(Serialize, Deserialize)]
struct Request {
    drawing: OsString,
    stem: OsString,
    bytes: usize,
}

#[derive(Serialize, Deserialize)]
pub enum Verdict {
    Nested {
        /// For each layout.
        counts: Vec<usize>,
        /// How often each is laid, if they are the tables of a kit.
        repeats: Option<Vec<usize>>,
        warnings: Vec<String>,
        notices: Box<serde_json::Value>,
        doubts: usize,
    },
    Refused {
        code: String,
        message: String,
        picture: String,
        may_be_copying: bool,
    },
    BadSettings(String),
}

impl Verdict {
    /// Each layout comes with its count and, in a plan, its repeats.
    fn nested(
        layouts: impl Iterator<Item = (usize, Option<usize>)>,
        warnings: Vec<String>,
        notices: &[Notice],
    ) -> Self {
        let (counts, repeats): (Vec<usize>, Vec<Option<usize>>) = layouts.unzip();
        let doubts = notices.iter().filter(|notice| notice.is_doubt()).count();
        Self::Nested {
            counts,
            repeats: repeats.into_iter().collect(),
            warnings,
            notices: Box::new(console::notices_value(notices)),
            doubts,
        }
    }
}

/// Each path, and its content.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

pub enum Reply {
    Verdict(Verdict, Files),
    Crashed(String),
    Interrupted,
}

/// The header line of a reply. The files' content follows it.
type Header = (Verdict, Vec<(OsString, usize)>);

pub struct Launcher {
    program: PathBuf,
}

impl Launcher {
    /// Notes the program's path now, since an upgrade may replace the file later.
    pub fn new() -> io::Result<Self> {
        Ok(Self { program: std::env::current_exe()? })
    }

    pub fn nest(&self, drawing: &Path, bytes: &[u8], stem: &Path, stop: &AtomicBool) -> io::Result<Reply> {
        let mut command = Command::new(&self.program);
        command
            .args(std::env::args_os().skip(1))
            .env(WORKER_VARIABLE, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let request = Request { drawing: drawing.into(), stem: stem.into(), bytes: bytes.len() };
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            // The pipe stays open during the exchange: its end tells the worker that the watcher has died.
            scope.spawn(move || sender.send(send(&mut input, &request, &[bytes]).and_then(|()| receive_reply(output))));
            let started = Instant::now();
            let answer = loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Err(RecvTimeoutError::Timeout)
                        if !stop.load(Ordering::Relaxed) && started.elapsed() < LONGEST_JOB => {}
                    answer => break answer,
                }
            };
            // It has exited or answered, or is no longer wanted.
            let _ = child.kill();
            let status = child.wait()?;
            Ok(match answer {
                Ok(Ok(reply)) => reply,
                _ if stop.load(Ordering::Relaxed) => Reply::Interrupted,
                Err(RecvTimeoutError::Timeout) => Reply::Crashed("it gave no answer within an hour".into()),
                _ => Reply::Crashed(status.to_string()),
            })
        })
    }
}

fn send(sink: &mut impl Write, header: &impl Serialize, bodies: &[&[u8]]) -> io::Result<()> {
    writeln!(sink, "{}", serde_json::to_string(header)?)?;
    bodies.iter().try_for_each(|body| sink.write_all(body))?;
    sink.flush()
}

fn receive_header<T: for<'de> Deserialize<'de>>(source: &mut impl BufRead) -> io::Result<T> {
    let mut line = String::new();
    source.read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

fn receive_body(source: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut body = vec![0; length];
    source.read_exact(&mut body).map(|()| body)
}

fn receive_reply(source: impl Read) -> io::Result<Reply> {
    let mut source = BufReader::new(source);
    let (verdict, files): Header = receive_header(&mut source)?;
    let files = files.into_iter().map(|(path, length)| Ok((path.into(), receive_body(&mut source, length)?)));
    Ok(Reply::Verdict(verdict, files.collect::<io::Result<_>>()?))
}

pub fn is_worker() -> bool {
    std::env::var_os(WORKER_VARIABLE).is_some()
}

/// The worker's side: one request in, one reply out.
pub fn serve(sources: &Sources) -> Status {
    let exchange = || {
        let request: Request = receive_header(&mut io::stdin().lock())?;
        let bytes = receive_body(&mut io::stdin().lock(), request.bytes)?;
        std::thread::spawn(|| {
            let _ = io::stdin().read(&mut [0]);
            std::process::exit(1)
        });
        let (drawing, mut files) = (Path::new(&request.drawing), Vec::new());
        let verdict = match sources.resolve(Some(drawing)) {
            Ok(settings) => judge(drawing, &bytes, Path::new(&request.stem), &settings, &mut files)?,
            Err(failure) => Verdict::BadSettings(failure.to_string()),
        };
        let header: Header = (verdict, files.iter().map(|(path, body)| (path.into(), body.len())).collect());
        send(&mut io::stdout().lock(), &header, &files.iter().map(|(_, body)| body.as_slice()).collect::<Vec<&[u8]>>())
    };
    exchange().map_or(Status::Failed, |()| Status::Done)
}

fn judge(path: &Path, bytes: &[u8], stem: &Path, settings: &Settings, files: &mut Files) -> io::Result<Verdict> {
    let input = path.display().to_string();
    let outcome = Drawing::from_bytes(bytes, &settings.import).map(Arc::new);
    let done = match &outcome {
        Ok(drawing) if settings.sets.is_some() => plan_kit(&input, drawing, stem, settings, files),
        Ok(drawing) => nest_parts(&input, drawing, stem, settings, files),
        Err(error) => Err(Stop::Refused(error.clone())),
    };
    let error = match done {
        Ok(verdict) => return Ok(verdict),
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::Refused(error)) => error,
    };
    // The drawing's own picture would show that all is well.
    let is_about_the_table = matches!(error.kind(), ErrorKind::Doubtful | ErrorKind::BeyondTracks)
        && outcome.as_ref().is_ok_and(|drawing| drawing.require_no_doubt(None).is_ok());
    // Whatever is in it, and however complete, a DWG cannot be read.
    let is_dwg = outcome.is_err() && names::extension(path) == "dwg";
    let advice = "the file is a DWG drawing, which cannot be read. Save it as DXF in your CAD program.";
    Ok(Verdict::Refused {
        code: if is_dwg { ErrorKind::UnsupportedFormat } else { error.kind() }.code().into(),
        message: if is_dwg { advice.into() } else { error.to_string() },
        picture: inspection_svg(&input, if is_about_the_table { Err(&error) } else { outcome.as_deref() }),
        may_be_copying: !is_dwg && matches!(error.kind(), ErrorKind::Empty | ErrorKind::Truncated),
    })
}

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
enum Stop {
    Refused(#[from] Error),
    Failed(#[from] io::Error),
}

fn nest_parts(
    input: &str,
    drawing: &Drawing,
    stem: &Path,
    settings: &Settings,
    files: &mut Files,
) -> Result<Verdict, Stop> {
    let mut jobs = Vec::new();
    for number in job::chosen_parts(drawing, settings.part.as_ref(), settings.is_strict)? {
        jobs.push(Job::run(input, drawing, number, settings, &())?.named(stem));
    }
    for job in &jobs {
        for output in job.outputs() {
            let mut body = Vec::new();
            job.write(&output, &mut body)?;
            files.push((output.path, body));
        }
    }
    let warnings = jobs.first().map(|job| job.report().warnings()).unwrap_or_default();
    let notices = if let [only] = &jobs[..] { only.report().notices() } else { drawing.notices().to_vec() };
    Ok(Verdict::nested(jobs.iter().map(|job| (job.nesting.layout().count(), None)), warnings, &notices))
}

fn plan_kit(
    input: &str,
    drawing: &Arc<Drawing>,
    stem: &Path,
    settings: &Settings,
    files: &mut Files,
) -> Result<Verdict, Stop> {
    let wanted = Wanted::of_kit(input, Arc::clone(drawing), settings)?;
    let job = PlanJob::run(input, &wanted, settings, Some(stem), &())?;
    let report = job.report();
    for output in &job.outputs {
        let mut body = Vec::new();
        job.write(&report, output, &mut body)?;
        files.push((output.path.clone(), body));
    }
    let (notices, tables) = (report.notices(), job.plan.layouts().iter());
    let warnings = notices.iter().map(|notice| notice.message.clone()).collect();
    Ok(Verdict::nested(tables.map(|table| (table.layout().count(), Some(table.repeat()))), warnings, &notices))
}
