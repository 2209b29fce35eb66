use std::path::Path;

use crate::model::sketch::Stance;
use crate::{Drawing, Nesting, Notice, NoticeKind, Order, PartInfo, TapePlan, TapeUse};

/// A nesting with its provenance, to be rendered as the SVG report or as JSON.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    pub(super) input: &'a str,
    pub(super) drawing: &'a Drawing,
    pub(super) nesting: &'a Nesting,
    pub(super) part_number: usize,
    pub(super) order: Option<Order>,
    pub(super) tape: Option<&'a TapePlan>,
    pub(super) order_tape: Option<TapeUse>,
    pub(super) outputs: Vec<(String, String)>,
}

impl<'a> Report<'a> {
    /// `input` names the file that `drawing` was read from.
    pub fn new(input: &'a str, drawing: &'a Drawing, nesting: &'a Nesting) -> Self {
        Self { input, drawing, nesting, part_number: 1, order: None, tape: None, order_tape: None, outputs: Vec::new() }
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
        Self { tape: Some(tape), order_tape, ..self }
    }

    /// Lists a file under `key` in the JSON's `outputs`.
    #[must_use]
    pub fn with_output(mut self, key: &str, path: &Path) -> Self {
        self.outputs.push((key.into(), path.display().to_string()));
        self
    }

    /// The drawing's warnings, then one if the search was cut short, then those of the tape.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.drawing.warnings().to_vec();
        warnings.extend(self.later_notices().map(|notice| notice.message));
        warnings
    }

    /// The drawing's notices that bear on this part, then one if the search was cut short, then those of the tape.
    pub fn notices(&self) -> Vec<Notice> {
        let own = self.drawing.notices().iter().filter(|notice| notice.concerns(self.part_number));
        own.cloned().chain(self.later_notices()).collect()
    }

    fn later_notices(&self) -> impl Iterator<Item = Notice> {
        stopped_early(self.nesting.stopped_early())
            .into_iter()
            .chain(self.tape.into_iter().flat_map(TapePlan::notices).cloned())
    }

    /// `None` if the part number is not one of the drawing's.
    pub(super) fn part_info(&self) -> Option<(&PartInfo, &Stance)> {
        let index = self.drawing.index_of(self.part_number)?;
        Some((&self.drawing.part_infos()[index], &self.drawing.found.stances[index]))
    }
}

pub(super) fn stopped_early(is_stopped: bool) -> Option<Notice> {
    let message = "the search was stopped early: the layout is legal, but another run may give a different one";
    is_stopped.then(|| Notice::note(NoticeKind::StoppedEarly, message))
}
