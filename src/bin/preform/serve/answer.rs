//! The JSON or the file that a client asked for.

use std::io::{self, Write};

use axum::http::{HeaderValue, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Map, Value};

use super::query::{Query, Route, Wish};
use super::refusal::Refusal;
use crate::job::Format;

const MOST_BYTES: usize = 64_000_000;

/// A file that a job can give.
pub struct Offer {
    /// From 1.
    pub table: usize,
    pub format: Format,
    /// What follows the stem in its name.
    pub ending: String,
}

pub struct Answer {
    format: Format,
    body: Vec<u8>,
    file_name: Option<String>,
    pub is_cached: bool,
}

/// Memory that refuses to grow past the limit.
struct Bounded {
    bytes: Vec<u8>,
    room: usize,
}

impl Write for Bounded {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.room = self.room.checked_sub(more.len()).ok_or_else(|| {
            io::Error::other(format!(
                "the answer is over the limit of {MOST_BYTES} bytes. Ask for single files, or use the command."
            ))
        })?;
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Without its folder and extension.
fn stem(query: &Query) -> &str {
    let name = query.name.as_deref().and_then(|name| name.rsplit(['/', '\\']).next()).unwrap_or_default();
    Some(name.rsplit_once('.').map_or(name, |(stem, _)| stem)).filter(|stem| !stem.is_empty()).unwrap_or("part")
}

impl Answer {
    pub fn json(json: String) -> Self {
        Self { format: Format::Json, body: (json + "\n").into_bytes(), file_name: None, is_cached: false }
    }

    /// `write` writes the offer at a position.
    pub fn choose(
        query: &Query,
        json: impl FnOnce() -> String,
        offers: &[Offer],
        write: impl Fn(usize, &mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, Refusal> {
        let mut sink = Bounded { bytes: Vec::new(), room: MOST_BYTES };
        let name = |offer: &Offer| format!("{}{}", stem(query), offer.ending);
        match query.wish {
            Wish::One(Format::Json) if query.table.is_none() => Ok(Self::json(json())),
            Wish::One(format) => {
                let position = wanted(query, format, offers)?;
                write(position, &mut sink)?;
                Ok(Self { format, body: sink.bytes, file_name: Some(name(&offers[position])), is_cached: false })
            }
            Wish::All => {
                let mut files = Map::new();
                for (position, offer) in offers.iter().enumerate() {
                    write(position, &mut sink)?;
                    files.insert(name(offer), String::from_utf8_lossy(&std::mem::take(&mut sink.bytes)).into());
                }
                let mut object: Value = serde_json::from_str(&json()).unwrap_or_default();
                object["files"] = files.into();
                Ok(Self::json(object.to_string()))
            }
        }
    }
}

fn wanted(query: &Query, format: Format, offers: &[Offer]) -> Result<usize, Refusal> {
    let tables = offers.iter().map(|offer| offer.table).max().unwrap_or(1);
    let table = query.table.map_or(1, usize::from);
    // The first of a plan's tables must not pass for all of it.
    if table > tables || (query.table.is_none() && query.route == Route::Plan && tables > 1) {
        return Err(Refusal::setting(&format!(
            "the distinct layouts are numbered up to {tables}. Give `table` from 1 to {tables}, or format=all."
        )));
    }
    let position = offers.iter().position(|offer| offer.table == table && offer.format == format);
    position
        .ok_or_else(|| Refusal::setting("there is no tape plan without a layup. Give `layup`, such as 0,45,-45,90."))
}

impl IntoResponse for Answer {
    fn into_response(self) -> Response {
        let media_type = match self.format {
            Format::Json => "application/json",
            Format::Svg | Format::TapeSvg => "image/svg+xml",
            Format::TapeCsv => "text/csv",
            Format::Dxf => "image/vnd.dxf",
        };
        let cache = if self.is_cached { "hit" } else { "miss" };
        let mut response = ([("content-type", media_type), ("preform-cache", cache)], self.body).into_response();
        if let Some(name) = self.file_name {
            let plain: String = name
                .chars()
                .map(|own| if own.is_ascii_alphanumeric() || ".-".contains(own) { own } else { '_' })
                .collect();
            let value = HeaderValue::try_from(format!("attachment; filename=\"{plain}\""));
            response.headers_mut().extend(value.map(|value| (header::CONTENT_DISPOSITION, value)));
        }
        response
    }
}
