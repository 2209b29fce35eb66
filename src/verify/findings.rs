//! What the checks have found so far.

use super::violation::{Violation, ViolationKind};
use crate::{Notice, NoticeKind};

/// Of faults of one sort, which an edit may cause by the thousand.
pub(super) const MOST_LISTED: usize = 100;

#[derive(Default)]
pub(super) struct Findings {
    pub violations: Vec<Violation>,
    pub notices: Vec<Notice>,
}

impl Findings {
    pub fn warn(&mut self, cause: impl Into<String>) {
        self.notices.push(Notice::note(NoticeKind::OddLayout, cause));
    }

    /// One that concerns no part in particular.
    pub fn fault(&mut self, kind: ViolationKind, message: impl Into<String>) {
        self.violations.push(Violation { kind, parts: Vec::new(), measured_mm: None, message: message.into() });
    }

    pub fn fault_of_part(&mut self, kind: ViolationKind, part: usize, message: String) {
        self.violations.push(Violation { kind, parts: vec![part], measured_mm: None, message });
    }

    pub fn too_close(&mut self, kind: ViolationKind, parts: Vec<usize>, measured_mm: f64, message: String) {
        self.violations.push(Violation { kind, parts, measured_mm: Some(measured_mm), message });
    }
}
