//! A request's body, in memory and within limits.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use http_body_util::BodyExt;
use preform_nest::OrderSheet;
use preform_nest::job::{Input, Key, Overrides};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::options::Limits;
use super::refusal::Refusal;
use super::route::Route;
use crate::failure::Failure;

/// A drawing for each row of an order, and then the order itself, a layout and its areas to keep out of.
const MOST_FILES: usize = OrderSheet::MOST_ROWS + 3;

/// Besides the keys of the settings, these are refused as the name of a form's field that is no file.
const OTHER_PARAMETERS: [&str; 5] = ["name", "format", "table", "quantities", Overrides::UNSET];

/// The form's field for a drawing of areas to keep out of.
pub const KEEP_OUT_FIELD: &str = "keep-out";

/// The form's field for the layout DXF that is to be exported or filled.
pub const LAYOUT_FIELD: &str = "layout";

/// At least one file. One without a name has the empty name.
#[derive(Default)]
pub struct Upload {
    /// The form's fields that are called `order`, or hold a `.csv`. Without any, its workbooks and archives.
    pub orders: Vec<Input>,
    /// Its other fields, or the whole body if it is no form.
    pub drawings: Vec<Input>,
    /// On the routes that rework a layout: the form's fields that are called `layout`.
    pub layouts: Vec<Input>,
    /// The form's fields that are called `keep-out`.
    pub keep_out: Vec<Input>,
    /// This body's share of the memory for all of them, which is given back when it is dropped.
    memory: Option<OwnedSemaphorePermit>,
}

impl Upload {
    /// `free_memory` has a permit for each byte that bodies may yet take.
    pub async fn read(
        route: Route,
        request: Request,
        limits: &Limits,
        free_memory: &Arc<Semaphore>,
    ) -> Result<Self, Refusal> {
        let (head, body) = request.into_parts();
        let mut upload = Self::default();
        let patience = Duration::from_secs_f64(limits.read_timeout);
        let bytes = tokio::time::timeout(patience, upload.receive(body, limits, free_memory))
            .await
            .map_err(|_| too_slow(limits))??;
        let media_type = head.headers.get(header::CONTENT_TYPE).map(|value| value.as_bytes().to_ascii_lowercase());
        if media_type.is_some_and(|media_type| media_type.starts_with(b"multipart/")) {
            upload.split_form(route, Request::from_parts(head, Body::from(bytes))).await?;
        } else {
            upload.drawings.push(Input::new("", bytes));
        }
        let is_only_file = upload.layouts.is_empty() && upload.orders.is_empty() && upload.drawings.len() == 1;
        if route.reworks() && is_only_file {
            upload.layouts = std::mem::take(&mut upload.drawings);
        }
        if route.takes_an_order() && upload.orders.is_empty() {
            upload.orders = upload.drawings.extract_if(.., |file| is_workbook_or_archive(file)).collect();
        }
        Ok(upload)
    }

    /// That of the layout, or else of the order, or else of the first file.
    pub fn name(&self) -> Option<&str> {
        self.main_files().next().map(Input::name).filter(|name| !name.is_empty())
    }

    fn main_files(&self) -> impl Iterator<Item = &Input> {
        self.layouts.iter().chain(&self.orders).chain(&self.drawings)
    }

    async fn receive(
        &mut self,
        mut body: Body,
        limits: &Limits,
        free_memory: &Arc<Semaphore>,
    ) -> Result<Vec<u8>, Refusal> {
        if body.size_hint().lower() > limits.body_bytes() as u64 {
            return Err(too_large(limits));
        }
        let mut bytes = Vec::new();
        while let Some(frame) = body.frame().await {
            let frame = frame.map_err(|_| Refusal::bad_request("the body broke off", "Send it again."))?;
            let Some(data) = frame.data_ref() else { continue };
            if bytes.len() + data.len() > limits.body_bytes() {
                return Err(too_large(limits));
            }
            let more =
                Arc::clone(free_memory).try_acquire_many_owned(data.len() as u32).map_err(|_| Refusal::busy())?;
            match &mut self.memory {
                Some(held) => held.merge(more),
                None => self.memory = Some(more),
            }
            bytes.extend_from_slice(data);
        }
        Ok(bytes)
    }

    async fn split_form(&mut self, route: Route, request: Request) -> Result<(), Refusal> {
        let mut form = Multipart::from_request(request, &()).await.map_err(|error| broken_form(&error.body_text()))?;
        while let Some(field) = form.next_field().await.map_err(|error| broken_form(&error.body_text()))? {
            let field_name = field.name().unwrap_or_default();
            if field.file_name().is_none() && is_parameter(field_name) {
                let cause = format!("`{field_name}` is a setting, and the form is for files");
                return Err(Failure::of_settings(
                    &[field_name],
                    cause,
                    format!("Give it in the URL: ?{field_name}=..."),
                )
                .into());
            }
            let name = field.file_name().unwrap_or(field_name).replace('\\', "/");
            let is_order = field_name == "order" || name.to_lowercase().ends_with(".csv");
            let is_keep_out = Key::named(field_name).is_some_and(|key| key.name == KEEP_OUT_FIELD);
            let is_layout = route.reworks() && field_name == LAYOUT_FIELD;
            let bytes = field.bytes().await.map_err(|error| broken_form(&error.body_text()))?;
            let files = if is_keep_out {
                &mut self.keep_out
            } else if is_layout {
                &mut self.layouts
            } else if is_order {
                &mut self.orders
            } else {
                &mut self.drawings
            };
            files.push(Input::new(name, bytes));
            if self.layouts.len() + self.orders.len() + self.drawings.len() + self.keep_out.len() > MOST_FILES {
                return Err(broken_form(&format!("it has over {MOST_FILES} files")));
            }
        }
        if self.main_files().next().is_none() {
            return Err(broken_form("it has no file"));
        }
        Ok(())
    }
}

/// An xlsx and an ods are ZIP files too.
fn is_workbook_or_archive(file: &Input) -> bool {
    file.bytes().starts_with(b"PK") || file.name().to_lowercase().ends_with(".xls")
}

fn is_parameter(name: &str) -> bool {
    OTHER_PARAMETERS.contains(&name) || Key::named(name).is_some_and(|key| key.name != KEEP_OUT_FIELD)
}

fn too_slow(limits: &Limits) -> Refusal {
    let cause = format!("the body did not arrive within {} seconds", limits.read_timeout);
    Refusal::new(StatusCode::REQUEST_TIMEOUT, Failure::new("timeout", cause, "Send it again."))
}

fn too_large(limits: &Limits) -> Refusal {
    let cause = format!("the body is over this server's limit of {} MB", limits.max_body);
    Refusal::new(
        StatusCode::PAYLOAD_TOO_LARGE,
        Failure::new("too_large", cause, "Export the part's outline on its own."),
    )
}

fn broken_form(why: &str) -> Refusal {
    Refusal::bad_request(format!("the multipart body cannot be read: {why}"), "Send each file as a form field.")
}
