//! An error as the client gets it: a status, and the command's JSON.

use std::io;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use preform_nest::{Error, ErrorKind, JSON_SCHEMA};
use serde_json::{Value, json};

use crate::failure::Failure;

/// The error's code, as an extension of the response.
#[derive(Clone, Copy)]
pub struct Code(pub &'static str);

#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    code: &'static str,
    pub body: Box<Value>,
}

impl Refusal {
    pub fn new(status: StatusCode, code: &'static str, message: &str) -> Self {
        let body = json!({"schema": JSON_SCHEMA, "input": "-", "error": {"code": code, "message": message}});
        Self { status, code, body: Box::new(body) }
    }

    pub fn setting(message: &str) -> Self {
        Self::new(StatusCode::BAD_REQUEST, ErrorKind::InvalidSetting.code(), message)
    }

    pub fn bad_request(message: &str) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "bad_request", message)
    }

    pub fn busy() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy", "the server's queue is full. Try again in a moment.")
    }

    pub fn about(mut self, input: &str) -> Self {
        self.body["input"] = json!(input);
        self
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        let status = if failure.is_usage() { StatusCode::BAD_REQUEST } else { StatusCode::UNPROCESSABLE_ENTITY };
        Self { status, code: failure.code(), body: Box::new(failure.to_json("-")) }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Failure::from(error).into()
    }
}

/// Writing to memory fails only at the limit.
impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, ErrorKind::LimitExceeded.code(), &error.to_string())
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response =
            (self.status, [(header::CONTENT_TYPE, "application/json")], format!("{}\n", self.body)).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response.extensions_mut().insert(Code(self.code));
        response
    }
}
