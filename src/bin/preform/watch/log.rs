//! One line for each event, on standard output.

use std::path::Path;

use preform_nest::JSON_SCHEMA;
use serde_json::{Value, json};

use crate::console;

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

pub struct Log {
    pub json: bool,
}

impl Log {
    /// `details` are further keys of the JSON line.
    pub fn event(&self, event: Event, input: &Path, message: &str, details: Value) {
        let event = event.name();
        let time = format!("{:.3}", jiff::Timestamp::now());
        if !self.json {
            return console::say(&format!("{time} {event:<8} {}: {message}", input.display()));
        }
        let mut line = json!({"schema": JSON_SCHEMA, "time": time, "event": event, "input": input.display().to_string(), "message": message});
        if let (Some(line), Value::Object(details)) = (line.as_object_mut(), details) {
            line.extend(details);
        }
        console::print(&line.to_string());
    }

    pub fn plain(&self, event: Event, input: &Path, message: &str) {
        self.event(event, input, message, Value::Null);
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
