//! One line for each request, on standard output. A reader that stalls must not stall the server.

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use axum::extract::Request;
use preform_nest::{JSON_SCHEMA, printable};
use serde_json::{Value, json};

use crate::console;

/// Further lines are dropped and counted. These take about a megabyte.
const MOST_UNWRITTEN: usize = 4096;

/// A client must not be able to fill the log with one request.
const LONGEST_METHOD: usize = 16;
const LONGEST_TARGET: usize = 300;

/// How long a stalled reader may delay the end of the server.
const LAST_WRITE_WAIT: Duration = Duration::from_secs(1);

/// As nginx logs a client that left before its answer.
const HUNG_UP: u16 = 499;

#[derive(Clone)]
pub struct Log {
    is_json: bool,
    /// `None` ends the log.
    lines: SyncSender<Option<String>>,
    lost: Arc<AtomicUsize>,
}

/// The thread that writes the lines.
pub struct Writer {
    lines: SyncSender<Option<String>>,
    ended: Receiver<()>,
}

impl Writer {
    pub fn finish(self) {
        let _ = self.lines.try_send(None);
        let _ = self.ended.recv_timeout(LAST_WRITE_WAIT);
    }
}

impl Log {
    pub fn start(is_json: bool) -> (Self, Writer) {
        let (lines, unwritten) = mpsc::sync_channel::<Option<String>>(MOST_UNWRITTEN);
        let (end, ended) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(line)) = unwritten.recv() {
                console::print(&line);
            }
            drop(end);
        });
        (Self { is_json, lines: lines.clone(), lost: Arc::default() }, Writer { lines, ended })
    }

    pub fn started(&self, address: SocketAddr) {
        let url = format!("http://{address}");
        self.write(&format!("listening on {url}"), json!({"event": "started", "url": url}));
    }

    fn write(&self, text: &str, mut object: Value) {
        let time = format!("{:.3}", jiff::Timestamp::now());
        let lost = self.lost.swap(0, Ordering::Relaxed);
        object["schema"] = json!(JSON_SCHEMA);
        object["time"] = json!(time);
        object["lines_lost"] = json!(lost);
        let line = match lost {
            _ if self.is_json => object.to_string(),
            0 => format!("{time} {}", printable(text)),
            _ => format!("{time} {} ({lost} lines were lost before this)", printable(text)),
        };
        if self.lines.try_send(Some(line)).is_err() {
            self.lost.fetch_add(lost + 1, Ordering::Relaxed);
        }
    }

    pub fn entry(&self, request: &Request) -> Entry {
        let target = request.uri().path_and_query().map_or("", |target| target.as_str());
        Entry {
            log: self.clone(),
            method: request.method().as_str().chars().take(LONGEST_METHOD).collect(),
            target: target.chars().take(LONGEST_TARGET).collect(),
            started: Instant::now(),
            status: HUNG_UP,
            code: None,
        }
    }
}

/// Is written when dropped, which a client that hangs up causes too.
pub struct Entry {
    log: Log,
    method: String,
    target: String,
    started: Instant,
    pub status: u16,
    /// That of the error.
    pub code: Option<String>,
}

impl Drop for Entry {
    fn drop(&mut self) {
        let Self { method, target, status, code, .. } = &*self;
        let milliseconds = self.started.elapsed().as_millis() as u64;
        let why = code.as_ref().map(|code| format!(" {code}")).unwrap_or_default();
        let object = json!({
            "event": "request",
            "method": method,
            "target": target,
            "status": status,
            "code": code,
            "milliseconds": milliseconds,
        });
        self.log.write(&format!("{method} {target} {status}{why} {milliseconds} ms"), object);
    }
}
