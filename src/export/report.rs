//! What is reported of a table with one kind of part.

use std::path::Path;

use super::outputs::Outputs;
use crate::price::MachineTime;
use crate::tape::TapeTotals;
use crate::{Drawing, Nesting, Notice, NoticeKind, Order, TapePlan, TapeUse};

/// A nesting with its provenance, to be rendered as the SVG report or as JSON.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    pub(super) input: &'a str,
    pub(super) drawing: &'a Drawing,
    pub(super) nesting: &'a Nesting,
    pub(super) part_number: usize,
    pub(super) order: Option<Order>,
    pub(super) tape: Option<&'a TapeTotals>,
    /// Only the picture of the tape needs the courses.
    pub(super) tape_plan: Option<&'a TapePlan>,
    pub(super) order_tape: Option<TapeUse>,
    pub(super) machine_time: Option<MachineTime>,
    pub(super) order_machine_time: Option<MachineTime>,
    pub(super) outputs: Outputs,
    /// Those of the job that are about neither the drawing nor this layout.
    own_notices: Vec<Notice>,
}

impl<'a> Report<'a> {
    /// `input` names the file that `drawing` was read from.
    pub fn new(input: &'a str, drawing: &'a Drawing, nesting: &'a Nesting) -> Self {
        Self {
            input,
            drawing,
            nesting,
            part_number: 1,
            order: None,
            tape: None,
            tape_plan: None,
            order_tape: None,
            machine_time: None,
            order_machine_time: None,
            outputs: Outputs::default(),
            own_notices: Vec::new(),
        }
    }

    /// Says which of the drawing's parts was nested, counting from 1.
    #[must_use]
    pub fn with_part_number(self, part_number: usize) -> Self {
        Self { part_number, ..self }
    }

    /// Says which order the layout belongs to.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Adds the tape plan of this nesting's layout, and the tape for the whole order if there is one.
    #[must_use]
    pub fn with_tape(self, tape: &'a TapePlan, order_tape: Option<TapeUse>) -> Self {
        Self { tape_plan: Some(tape), ..self.with_tape_totals(&tape.totals, order_tape) }
    }

    pub(crate) fn with_tape_totals(self, totals: &'a TapeTotals, order_tape: Option<TapeUse>) -> Self {
        Self { tape: Some(totals), order_tape, ..self }
    }

    pub(crate) fn with_machine_time(self, of_table: Option<MachineTime>, of_order: Option<MachineTime>) -> Self {
        Self { machine_time: of_table, order_machine_time: of_order, ..self }
    }

    pub(crate) fn with_notices(self, own_notices: Vec<Notice>) -> Self {
        Self { own_notices, ..self }
    }

    /// Lists a file under `key` in the JSON's `outputs`.
    #[must_use]
    pub fn with_output(mut self, key: &str, path: &Path) -> Self {
        self.outputs.insert(key, path);
        self
    }

    /// The drawing's warnings, then one if the search was cut short, then those of the tape.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.drawing.warnings().to_vec();
        warnings.extend(self.notices_after_reading().into_iter().map(|notice| notice.message));
        warnings
    }

    /// The drawing's notices that bear on this part, then one if the search was cut short, then those of the tape.
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices: Vec<Notice> = self.drawing.notices_about(self.part_number).cloned().collect();
        notices.extend(self.notices_after_reading());
        notices
    }

    fn notices_after_reading(&self) -> Vec<Notice> {
        let mut notices = self.own_notices.clone();
        notices.extend_from_slice(self.nesting.layout().keep_out().notices());
        if self.nesting.was_cut_short() {
            notices.push(stopped_early());
        }
        if let Some(totals) = self.tape {
            notices.extend_from_slice(&totals.notices);
        }
        notices
    }
}

pub(super) fn stopped_early() -> Notice {
    let cause = "the search was stopped early: the layout is legal, but another run may give a different one";
    Notice::note(NoticeKind::StoppedEarly, cause)
}
