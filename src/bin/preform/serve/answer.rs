//! The JSON or the file that a client asked for.

use std::io::{self, Cursor, Write};

use axum::http::{HeaderValue, header};
use axum::response::{IntoResponse, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use preform_nest::job::{Format, Inspection, Job, Outcome, OutputFile, Quote};
use preform_nest::{Error, ErrorKind, Observer, Verification};
use serde_json::{Map, Value};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::query::Query;
use super::route::{AnswerForm, Route};
use crate::failure::Failure;

/// Of an answer's files together, which are held in memory.
const MOST_BYTES: usize = 64_000_000;

pub const ZIP_MEDIA_TYPE: &str = "application/zip";

/// What a header's `filename*` must spell out in percent signs, by RFC 8187.
const ENCODED_IN_FILE_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

/// Each file's text, by its name.
pub type Files = Map<String, Value>;

/// The object in `json`, with the further key `files`.
pub fn with_files(json: &str, files: Files) -> String {
    let mut object: Map<String, Value> = serde_json::from_str(json).unwrap_or_default();
    object.insert("files".into(), files.into());
    Value::from(object).to_string()
}

pub struct Answer {
    media_type: &'static str,
    body: Vec<u8>,
    /// Set for a download.
    file_name: Option<String>,
    is_from_cache: bool,
}

impl Answer {
    fn json(json: String) -> Self {
        Self {
            media_type: Format::Json.media_type(),
            body: (json + "\n").into_bytes(),
            file_name: None,
            is_from_cache: false,
        }
    }

    fn download(format: Format, body: Vec<u8>, file_name: String) -> Self {
        Self { media_type: format.media_type(), body, file_name: Some(file_name), is_from_cache: false }
    }

    /// Pictures are rendered only if they are asked for. That of the laid part takes a layup in the request.
    pub fn of_inspection(query: &Query, job: &Job<'_>, inspection: &Inspection) -> Result<Self, Error> {
        let laid_part = query.gives_layup.then(|| job.lay_part(inspection)).transpose()?;
        let json = laid_part.as_ref().map_or_else(|| inspection.to_json(), |laid_part| Ok(laid_part.to_json()))?;
        let as_read = || (file_name(query, ".read.svg"), inspection.to_svg() + "\n");
        let as_laid = || Some((file_name(query, ".laid.svg"), laid_part.as_ref()?.to_svg() + "\n"));
        Ok(match query.form {
            AnswerForm::One(Format::Json) => Self::json(json),
            AnswerForm::One(format) => {
                let (name, picture) = as_laid().unwrap_or_else(as_read);
                Self::download(format, picture.into_bytes(), name)
            }
            AnswerForm::All | AnswerForm::Zip => {
                let pictures = [as_read()].into_iter().chain(as_laid());
                Self::json(with_files(&json, pictures.map(|(name, picture)| (name, picture.into())).collect()))
            }
        })
    }

    pub fn of_verification(query: &Query, verification: &Verification) -> Result<Self, Error> {
        let input = query.input();
        Self::with_one_picture(query, ".faults.svg", || verification.to_json(input), || Ok(verification.to_svg(input)))
    }

    pub fn of_quote(query: &Query, quote: &Quote, shows_cost: bool) -> Result<Self, Error> {
        let json = || if shows_cost { quote.to_json_with_cost() } else { quote.to_json() };
        let answer = Self::with_one_picture(query, ".laid.svg", json, || quote.laid_part_svg(query.item.get() - 1))?;
        Ok(Self { is_from_cache: quote.is_from_cache(), ..answer })
    }

    /// For a result whose only file is a picture, with this `ending`. Only what is asked for is rendered.
    fn with_one_picture(
        query: &Query,
        ending: &str,
        json: impl FnOnce() -> String,
        picture: impl FnOnce() -> Result<String, Error>,
    ) -> Result<Self, Error> {
        let picture = || picture().map(|picture| picture + "\n");
        let name = file_name(query, ending);
        Ok(match query.form {
            AnswerForm::One(Format::Json) => Self::json(json()),
            AnswerForm::One(format) => Self::download(format, picture()?.into_bytes(), name),
            AnswerForm::All | AnswerForm::Zip => {
                Self::json(with_files(&json(), Files::from_iter([(name, picture()?.into())])))
            }
        })
    }

    pub fn of_outcome(query: &Query, outcome: &Outcome, observer: &dyn Observer) -> Result<Self, Failure> {
        let mut renderer = Renderer { content: Vec::new(), room: MOST_BYTES, observer };
        let stem = outcome.file_stem();
        let name_of = |file: &OutputFile| format!("{stem}{}", file.ending);
        let answer = match query.form {
            AnswerForm::One(Format::Json) if query.table.is_none() => Self::json(outcome.to_json()),
            AnswerForm::One(format) => {
                let file = wanted_file(query, outcome, format)?;
                Self::download(format, renderer.render(outcome, &file)?, name_of(&file))
            }
            AnswerForm::All => {
                let mut files = Files::new();
                for file in outcome.files() {
                    let content = renderer.render(outcome, &file)?;
                    files.insert(name_of(&file), String::from_utf8_lossy(&content).into());
                }
                Self::json(with_files(&outcome.to_json(), files))
            }
            AnswerForm::Zip => {
                let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
                for file in outcome.files() {
                    let content = renderer.render(outcome, &file)?;
                    add_to(&mut archive, &name_of(&file), &content).map_err(cannot_answer)?;
                }
                let body = archive.finish().map_err(|error| cannot_answer(error.into()))?.into_inner();
                Self {
                    media_type: ZIP_MEDIA_TYPE,
                    body,
                    file_name: Some(format!("{stem}.tables.zip")),
                    is_from_cache: false,
                }
            }
        };
        Ok(Self { is_from_cache: outcome.is_from_cache(), ..answer })
    }
}

/// It has no date of its own, so that the same job gives the same bytes.
fn add_to(archive: &mut ZipWriter<Cursor<Vec<u8>>>, name: &str, content: &[u8]) -> io::Result<()> {
    archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::DEFLATE))?;
    archive.write_all(content)
}

fn cannot_answer(error: io::Error) -> Failure {
    Failure::new(ErrorKind::LimitExceeded.code(), error.to_string(), "Ask for single files, or use the command.")
}

/// The input's name without its folder and extension.
fn stem(query: &Query) -> &str {
    let name = query.name.as_deref().and_then(|name| name.rsplit(['/', '\\']).next()).unwrap_or_default();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    if stem.is_empty() { "part" } else { stem }
}

fn file_name(query: &Query, ending: &str) -> String {
    format!("{}{ending}", stem(query))
}

fn wanted_file(query: &Query, outcome: &Outcome, format: Format) -> Result<OutputFile, Failure> {
    if let Some(pack) = outcome.pack_file() {
        return match query.table {
            Some(_) => Err(Failure::of_settings(&["table"], "the PDF is of all tables", "Leave `table` out.")),
            None => Ok(pack),
        };
    }
    let tables = outcome.tables().len();
    let number = query.table.map_or(1, usize::from);
    // The first of a plan's tables must not pass for all of it.
    let is_choice_missing = query.table.is_none() && query.route == Route::Plan && tables > 1;
    if number > tables || is_choice_missing {
        let cause = format!("the distinct layouts are numbered up to {tables}");
        return Err(Failure::of_settings(
            &["table", "format"],
            cause,
            format!("Give `table` from 1 to {tables}, or format=all."),
        ));
    }
    let no_tape = || {
        Failure::of_settings(&["layup"], "there is no tape plan without a layup", "Give `layup`, such as 0,45,-45,90.")
    };
    outcome.file(number - 1, format).ok_or_else(no_tape)
}

/// Renders files into memory, within the limits of size and time.
struct Renderer<'a> {
    content: Vec<u8>,
    /// In bytes, for this file and those after it.
    room: usize,
    observer: &'a dyn Observer,
}

impl Renderer<'_> {
    fn render(&mut self, outcome: &Outcome, file: &OutputFile) -> Result<Vec<u8>, Failure> {
        outcome.write(file, &mut *self).map_err(cannot_answer)?;
        Ok(std::mem::take(&mut self.content))
    }
}

impl Write for Renderer<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.flush()?;
        let too_large = || io::Error::other(format!("the answer is over the limit of {MOST_BYTES} bytes"));
        self.room = self.room.checked_sub(more.len()).ok_or_else(too_large)?;
        self.content.write(more)
    }

    /// Ends a job that has run out of time. The PDF calls this between its tables, since it writes nothing until
    /// its end.
    fn flush(&mut self) -> io::Result<()> {
        if self.observer.should_abandon() {
            return Err(io::Error::other("the job ran out of time while writing its files"));
        }
        Ok(())
    }
}

/// `filename` is for clients that know only ASCII, and `filename*` has the name as it is.
fn content_disposition(name: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || ".-_".contains(character);
    let plain: String = name.chars().map(|character| if is_plain(character) { character } else { '_' }).collect();
    let mut value = format!("attachment; filename=\"{plain}\"");
    if plain != name {
        let visible = name.replace(char::is_control, "_");
        value += &format!("; filename*=UTF-8''{}", utf8_percent_encode(&visible, ENCODED_IN_FILE_NAME));
    }
    value
}

impl IntoResponse for Answer {
    fn into_response(self) -> Response {
        let cache = if self.is_from_cache { "hit" } else { "miss" };
        let headers = [("content-type", self.media_type), ("preform-cache", cache)];
        let mut response = (headers, self.body).into_response();
        if let Some(Ok(value)) = self.file_name.map(|name| HeaderValue::try_from(content_disposition(&name))) {
            response.headers_mut().insert(header::CONTENT_DISPOSITION, value);
        }
        response
    }
}
