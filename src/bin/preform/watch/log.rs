//! One line for each event, on standard output.

use std::path::Path;

use preform_nest::JSON_SCHEMA;
use serde::Serialize;

use crate::console;
use crate::failure::Failure;

#[derive(Clone, Copy)]
pub enum Event {
    Started,
    Stopped,
    Notice,
    Done,
    Failed,
    Waiting,
    Changed,
    Trouble,
    Resumed,
    Finished,
}

impl Event {
    fn name(self) -> &'static str {
        match self {
            Self::Started => "started",
            Self::Stopped => "stopped",
            Self::Notice => "notice",
            Self::Done => "done",
            Self::Failed => "failed",
            Self::Waiting => "waiting",
            Self::Changed => "changed",
            Self::Trouble => "trouble",
            Self::Resumed => "resumed",
            Self::Finished => "finished",
        }
    }
}

/// The further keys of a JSON line about a drawing that has left the drop folder.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Details {
    Done {
        counts: Vec<usize>,
        repeats: Option<Vec<usize>>,
        layouts: Vec<String>,
        warnings: Vec<String>,
        notices: serde_json::Value,
        moved_to: String,
    },
    Failed {
        error: Failure,
        moved_to: String,
    },
}

#[derive(Serialize)]
struct Line<'a> {
    schema: u32,
    time: String,
    event: &'static str,
    input: String,
    message: &'a str,
    #[serde(flatten)]
    details: Option<&'a Details>,
}

pub struct Log {
    pub json: bool,
}

impl Log {
    pub fn plain(&self, event: Event, input: &Path, message: &str) {
        self.write(event, input, message, None);
    }

    pub fn finished(&self, input: &Path, message: &str, details: &Details) {
        let event = match details {
            Details::Done { .. } => Event::Done,
            Details::Failed { .. } => Event::Failed,
        };
        self.write(event, input, message, Some(details));
    }

    fn write(&self, event: Event, input: &Path, message: &str, details: Option<&Details>) {
        let time = format!("{:.3}", jiff::Timestamp::now());
        let line = Line {
            schema: JSON_SCHEMA,
            time,
            event: event.name(),
            input: input.display().to_string(),
            message,
            details,
        };
        if self.json {
            console::print(&serde_json::to_string(&line).unwrap_or_default());
        } else {
            console::say(&format!("{} {:<8} {}: {message}", line.time, line.event, line.input));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Event::*;

    #[test]
    fn events_keep_their_released_names() {
        let events = [Started, Stopped, Notice, Done, Failed, Waiting, Changed, Trouble, Resumed, Finished];
        let names = "started stopped notice done failed waiting changed trouble resumed finished";
        assert_eq!(events.map(|event| event.name()).join(" "), names);
    }
}
