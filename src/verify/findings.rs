//! What the checks have found so far.

use super::parts::Part;
use super::violation::{Violation, ViolationKind};
use crate::{Notice, NoticeKind, Point};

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

    /// One of the file as a whole.
    pub fn fault(&mut self, kind: ViolationKind, message: impl Into<String>) {
        self.violations.push(violation(kind, message.into()));
    }

    /// One that has a place, but concerns no part.
    pub fn fault_at(&mut self, kind: ViolationKind, at: Point, message: String) {
        self.violations.push(Violation { at_mm: Some(at), ..violation(kind, message) });
    }

    pub fn fault_of_part(&mut self, kind: ViolationKind, part: &Part, message: String) {
        let at_mm = Some(part.bounds.centre());
        self.violations.push(Violation { parts: vec![part.number], at_mm, ..violation(kind, message) });
    }

    pub fn too_close(&mut self, kind: ViolationKind, parts: Vec<usize>, place: TightPlace, message: String) {
        let TightPlace { at, width_mm } = place;
        self.violations.push(Violation {
            parts,
            measured_mm: Some(width_mm),
            at_mm: Some(at),
            ..violation(kind, message)
        });
    }
}

/// A distance, and the middle of where it was measured.
#[derive(Clone, Copy)]
pub(super) struct TightPlace {
    pub at: Point,
    pub width_mm: f64,
}

impl TightPlace {
    pub fn between([one, other]: [Point; 2]) -> Self {
        Self { at: one.lerp(other, 0.5), width_mm: one.distance(other) }
    }
}

fn violation(kind: ViolationKind, message: String) -> Violation {
    Violation { kind, parts: Vec::new(), measured_mm: None, at_mm: None, message }
}
