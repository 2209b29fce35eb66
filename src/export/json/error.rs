//! The JSON of a refused job.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::values::{JSON_SCHEMA, to_line};
use crate::Error;

/// A refusal as plain data. A program can make one for a failure of its own, and so report all in one form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
#[schemars(description = "Why the job was refused, and what to do.")]
pub struct ErrorReport {
    /// A stable name for the kind of refusal, such as `several_parts`.
    pub code: String,
    /// The cause and the remedy, worded for the command line.
    pub message: String,
    /// What is wrong, and where. It names no flag.
    pub cause: String,
    /// What to do. It names no flag.
    pub remedy: String,
    /// The keys of the settings that would do it.
    pub settings: Vec<String>,
    /// The rows of an order that cannot be used, from the top.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<RowReport>,
}

/// What is wrong with one row of an order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RowReport {
    /// Counting from 1, as a spreadsheet does.
    pub row: usize,
    /// A stable name for the kind of fault, such as `unknown_zone`.
    #[serde(default)]
    pub code: String,
    /// The cause and the remedy, worded for the command line.
    pub message: String,
    /// What is wrong. It names no flag.
    pub cause: String,
    /// What to do. It names no flag.
    pub remedy: String,
    /// The keys of the settings, or the columns of those names, that would do it.
    pub settings: Vec<String>,
}

/// A job that was refused.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Error")]
pub(super) struct ErrorJson<'a> {
    schema: u32,
    input: &'a str,
    error: &'a ErrorReport,
}

impl ErrorReport {
    /// `cause` is a clause in lower case, and `remedy` whole sentences.
    pub fn new(code: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let cause = cause.into();
        let remedy = remedy.into();
        Self {
            code: code.into(),
            message: format!("{cause}. {remedy}"),
            cause,
            remedy,
            settings: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// One JSON object on one line, for the input of this name.
    pub fn to_json(&self, input: &str) -> String {
        to_line(&ErrorJson { schema: JSON_SCHEMA, input, error: self })
    }
}

impl From<&Error> for ErrorReport {
    fn from(error: &Error) -> Self {
        let mut rows = Vec::new();
        for row in error.rows() {
            let Self { code, message, cause, remedy, settings, .. } = Self::from(&row.error);
            rows.push(RowReport { row: row.row, code, message, cause, remedy, settings });
        }
        Self {
            code: error.kind().code().into(),
            message: error.to_string(),
            cause: error.cause().into(),
            remedy: error.remedy().into(),
            settings: error.settings().iter().map(|&key| key.into()).collect(),
            rows,
        }
    }
}

impl fmt::Display for ErrorReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
