//! An error as the client gets it: a status, and the command's JSON.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use preform_nest::Error;

use super::answer::{Files, with_files};
use crate::failure::Failure;

/// The error's code, as an extension of the response for the log to find.
#[derive(Clone)]
pub struct Code(pub String);

#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    failure: Failure,
    input: String,
    /// Of the fault in a drawing.
    pub picture: Option<String>,
}

impl Refusal {
    pub fn new(status: StatusCode, failure: Failure) -> Self {
        Self { status, failure, input: "-".into(), picture: None }
    }

    pub fn bad_request(cause: impl Into<String>, remedy: &str) -> Self {
        Self::new(StatusCode::BAD_REQUEST, Failure::new("bad_request", cause, remedy))
    }

    pub fn busy() -> Self {
        Self::new(
            StatusCode::SERVICE_UNAVAILABLE,
            Failure::new("busy", "the server's queue is full", "Try again in a moment."),
        )
    }

    pub fn about(self, input: &str) -> Self {
        Self { input: input.into(), ..self }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        let status = if failure.is_usage() { StatusCode::BAD_REQUEST } else { StatusCode::UNPROCESSABLE_ENTITY };
        Self::new(status, failure)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Failure::from(error).into()
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let report = self.failure.report();
        let mut json = report.to_json(&self.input);
        if let Some(picture) = self.picture {
            json = with_files(&json, Files::from_iter([("error.svg".into(), picture.into())]));
        }
        let mut response = (self.status, [(header::CONTENT_TYPE, "application/json")], json + "\n").into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response.extensions_mut().insert(Code(report.code.clone()));
        response
    }
}
