//! Each drawing is nested in a process of its own, so that a crash costs that drawing and nothing
//! else. The worker writes no file: an orphaned one cannot disturb a restarted watcher.
//!
//! A request and its reply each go through a pipe as one line of JSON, followed by the bytes that it announces.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::options::Options;
use super::verdict::{NewFile, Verdict, judge};
use crate::console::Status;

/// Marks a process as a worker. It is started with the watcher's own arguments.
const WORKER_VARIABLE: &str = "PREFORM_INTERNAL_WORKER";

/// Far longer than any search, even of many parts on one slow core.
const LONGEST_JOB: Duration = Duration::from_secs(3600);

/// How soon a signal is noticed while a worker runs.
const STOP_CHECK_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Serialize, Deserialize)]
struct RequestHead {
    drawing: OsString,
    stem: OsString,
    length: usize,
}

#[derive(Serialize, Deserialize)]
struct ReplyHead {
    verdict: Verdict,
    files: Vec<AnnouncedFile>,
}

#[derive(Serialize, Deserialize)]
struct AnnouncedFile {
    path: OsString,
    length: usize,
}

pub enum Reply {
    Judged {
        verdict: Verdict,
        files: Vec<NewFile>,
    },
    /// With how it ended, in words.
    Crashed(String),
    Interrupted,
}

/// The watcher's side.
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
        command.args(std::env::args_os().skip(1)).env(WORKER_VARIABLE, "1");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let request = RequestHead { drawing: drawing.into(), stem: stem.into(), length: bytes.len() };
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            // The pipe stays open during the exchange: its end tells the worker that the watcher has died.
            scope.spawn(move || {
                let reply = send(&mut input, &request, [bytes]).and_then(|()| receive_reply(output));
                // Nobody waits for it once the job has been stopped.
                let _ = sender.send(reply);
            });
            let answer = wait_for(&receiver, stop);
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

/// Times out at `stop` too.
fn wait_for<T>(receiver: &Receiver<T>, stop: &AtomicBool) -> Result<T, RecvTimeoutError> {
    let started = Instant::now();
    loop {
        let answer = receiver.recv_timeout(STOP_CHECK_INTERVAL);
        let may_wait = !stop.load(Ordering::Relaxed) && started.elapsed() < LONGEST_JOB;
        if !may_wait || !matches!(answer, Err(RecvTimeoutError::Timeout)) {
            return answer;
        }
    }
}

fn send<'a>(
    sink: &mut impl Write,
    head: &impl Serialize,
    bodies: impl IntoIterator<Item = &'a [u8]>,
) -> io::Result<()> {
    writeln!(sink, "{}", serde_json::to_string(head)?)?;
    for body in bodies {
        sink.write_all(body)?;
    }
    sink.flush()
}

fn receive_head<T: DeserializeOwned>(source: &mut impl BufRead) -> io::Result<T> {
    let mut line = String::new();
    source.read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

fn receive_body(source: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut body = vec![0; length];
    source.read_exact(&mut body)?;
    Ok(body)
}

fn receive_reply(source: impl Read) -> io::Result<Reply> {
    let mut source = BufReader::new(source);
    let head: ReplyHead = receive_head(&mut source)?;
    let mut files = Vec::new();
    for AnnouncedFile { path, length } in head.files {
        files.push(NewFile { path: path.into(), content: receive_body(&mut source, length)? });
    }
    Ok(Reply::Judged { verdict: head.verdict, files })
}

pub fn is_worker() -> bool {
    std::env::var_os(WORKER_VARIABLE).is_some()
}

/// The worker's side: one request in, one reply out.
pub fn serve(options: &Options) -> Status {
    if answer_request(options).is_ok() { Status::Done } else { Status::Failed }
}

fn answer_request(options: &Options) -> io::Result<()> {
    let request: RequestHead = receive_head(&mut io::stdin().lock())?;
    let bytes = receive_body(&mut io::stdin().lock(), request.length)?;
    // Nothing more is sent, so this read ends only when the watcher does.
    std::thread::spawn(|| {
        let _ = io::stdin().read(&mut [0]);
        std::process::exit(1)
    });
    let drawing = Path::new(&request.drawing);
    let (verdict, files) = match options.settings_for(Some(drawing)) {
        Ok(settings) => judge(drawing, bytes, Path::new(&request.stem), &settings)?,
        Err(failure) => (Verdict::BadSettings(failure), Vec::new()),
    };
    let announce = |file: &NewFile| AnnouncedFile { path: file.path.clone().into(), length: file.content.len() };
    let head = ReplyHead { verdict, files: files.iter().map(announce).collect() };
    send(&mut io::stdout().lock(), &head, files.iter().map(|file| file.content.as_slice()))
}
