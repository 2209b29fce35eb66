//! A request's body, in memory and within limits.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use http_body_util::BodyExt;
use preform_nest::{Drawing, ImportOptions, Observer, OrderSheet};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::options::Limits;
use super::refusal::Refusal;
use crate::job::Shelf;
use crate::job::names::folded;
use crate::settings::flags::{Flags, ImportFlags};
use crate::settings::{Settings, keys};

/// All requests together may hold this many of the largest bodies.
pub const MOST_BODIES: usize = 8;
const MOST_FILES: usize = OrderSheet::MOST_ROWS + 1;

/// In all drawings of an order.
const MOST_EDGES: usize = 4_000_000;

pub struct File {
    pub name: Option<String>,
    pub is_order: bool,
    pub bytes: Bytes,
}

pub struct Upload {
    /// At least one.
    pub files: Vec<File>,
    _memory: Option<OwnedSemaphorePermit>,
}

impl Upload {
    /// `memory` has a permit for each byte that bodies may yet take.
    pub async fn read(request: Request, limits: &Limits, memory: &Arc<Semaphore>) -> Result<Self, Refusal> {
        let (head, body) = request.into_parts();
        let reading =
            tokio::time::timeout(Duration::from_secs_f64(limits.read_timeout), read_body(body, limits, memory));
        let (bytes, permit) = reading.await.map_err(|_| {
            let message = format!("the body did not arrive within {} seconds. Send it again.", limits.read_timeout);
            Refusal::new(StatusCode::REQUEST_TIMEOUT, "timeout", &message)
        })??;
        let media_type = head.headers.get(header::CONTENT_TYPE).map(|value| value.as_bytes().to_ascii_lowercase());
        let files = match media_type.is_some_and(|media_type| media_type.starts_with(b"multipart/")) {
            true => split(Request::from_parts(head, Body::from(bytes))).await?,
            false => vec![File { name: None, is_order: false, bytes }],
        };
        Ok(Self { files, _memory: permit })
    }

    pub fn only(&self) -> Result<&File, Refusal> {
        match &self.files[..] {
            [only] => Ok(only),
            _ => Err(Refusal::bad_request(
                "several files need an order. Send them to /v1/plan, with the CSV in a field named `order`.",
            )),
        }
    }
}

async fn read_body(
    mut body: Body,
    limits: &Limits,
    memory: &Arc<Semaphore>,
) -> Result<(Bytes, Option<OwnedSemaphorePermit>), Refusal> {
    let too_large = || {
        let message = format!(
            "the body is over this server's limit of {} MB. Export the part's outline on its own.",
            limits.max_body
        );
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "too_large", &message)
    };
    if body.size_hint().lower() > limits.body_bytes() as u64 {
        return Err(too_large());
    }
    let (mut bytes, mut held): (Vec<u8>, Option<OwnedSemaphorePermit>) = Default::default();
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| Refusal::bad_request("the body broke off. Send it again."))?;
        let Some(data) = frame.data_ref() else { continue };
        if bytes.len() + data.len() > limits.body_bytes() {
            return Err(too_large());
        }
        let more = Arc::clone(memory).try_acquire_many_owned(data.len() as u32).map_err(|_| Refusal::busy())?;
        match &mut held {
            Some(held) => held.merge(more),
            None => held = Some(more),
        }
        bytes.extend_from_slice(data);
    }
    Ok((bytes.into(), held))
}

fn is_setting(key: &str) -> bool {
    let key = key.replace('_', "-");
    matches!(key.as_str(), "name" | "format" | "table")
        || keys::command().get_arguments().any(|flag| flag.get_long() == Some(&key))
}

async fn split(request: Request) -> Result<Vec<File>, Refusal> {
    let broken = |why: String| {
        Refusal::bad_request(&format!("the multipart body cannot be read: {why}. Send each file as a form field."))
    };
    let mut form = Multipart::from_request(request, &()).await.map_err(|error| broken(error.body_text()))?;
    let mut files = Vec::new();
    while let Some(field) = form.next_field().await.map_err(|error| broken(error.body_text()))? {
        let name = field.file_name().or(field.name()).map(|name| name.replace('\\', "/"));
        if let Some(key) = field.name().filter(|key| field.file_name().is_none() && is_setting(key)) {
            return Err(Refusal::setting(&format!(
                "`{key}` is a setting, and the form is for files. Give it in the URL: ?{key}=..."
            )));
        }
        let is_order =
            field.name() == Some("order") || name.as_ref().is_some_and(|name| folded(name).ends_with(".csv"));
        files.push(File { name, is_order, bytes: field.bytes().await.map_err(|error| broken(error.body_text()))? });
        if files.len() > MOST_FILES {
            return Err(broken(format!("it has over {MOST_FILES} files")));
        }
    }
    if files.is_empty() { Err(broken("it has no file".into())) } else { Ok(files) }
}

/// The drawings that came with an order. Its rows can name nothing else.
pub struct Enclosed<'a> {
    files: &'a [File],
    flags: &'a Flags,
    observer: &'a dyn Observer,
    /// For each file that a row has named, its position and how it was written.
    named: HashMap<usize, String>,
    edges: usize,
}

impl<'a> Enclosed<'a> {
    pub fn new(files: &'a [File], flags: &'a Flags, observer: &'a dyn Observer) -> Self {
        Self { files, flags, observer, named: HashMap::new(), edges: 0 }
    }

    /// Clients send a file's name without its folder, so that counts too where it is unambiguous.
    fn position(&mut self, written: &str) -> Result<usize, String> {
        // Browsers send a quotation mark as %22.
        let path = |name: &str| folded(name.trim_start_matches("./")).replace("%22", "\"");
        let spellings: [&dyn Fn(&str) -> String; 3] =
            [&str::to_owned, &path, &|name| path(name.rsplit('/').next().unwrap_or(name))];
        for spelling in spellings {
            let wanted = spelling(written);
            let fits =
                |file: &File| !file.is_order && file.name.as_deref().is_some_and(|name| spelling(name) == wanted);
            match (0..self.files.len()).filter(|&index| fits(&self.files[index])).collect::<Vec<usize>>()[..] {
                [] => {}
                [only] if *self.named.entry(only).or_insert(path(written)) == path(written) => return Ok(only),
                _ => {
                    return Err(
                        "it is not clear which file this is. Send each drawing once, named exactly as in the order."
                            .into(),
                    );
                }
            }
        }
        Err("the request has no such file. Send it with the order, as multipart/form-data.".into())
    }
}

impl Shelf for Enclosed<'_> {
    fn find(&mut self, written: &str, import: ImportFlags) -> Result<(PathBuf, Settings), String> {
        let position = self.position(written)?;
        let flags = Flags { import, ..Flags::default() }.over(self.flags.clone());
        Ok((position.to_string().into(), Settings::new(flags, None).map_err(|failure| failure.to_string())?))
    }

    fn read(&mut self, found: &Path, options: &ImportOptions) -> Result<Drawing, String> {
        if self.edges > MOST_EDGES || self.observer.should_stop() {
            return Err("the order's drawings are over the server's limit on size or time. Split the order.".into());
        }
        let file = found.to_str().and_then(|position| self.files.get(position.parse::<usize>().ok()?));
        let drawing =
            Drawing::from_bytes(file.map_or(&[], |file| &file.bytes), options).map_err(|error| error.to_string())?;
        self.edges += drawing.edge_count();
        Ok(drawing)
    }
}
