//! What is reported of a layout that was exported again, or filled.

use super::outputs::Outputs;
use super::plan_report::{ItemOrigin, notices_of_drawings};
use super::report::stopped_early;
use crate::price::MachineTime;
use crate::tape::TapeTotals;
use crate::{Layout, Notice, Rework, ReworkedItem, TapeUse};

/// To be rendered as the SVG report, as the picture of the tape, or as JSON.
pub(crate) struct ReworkReport<'a> {
    /// Of the layout DXF that was read.
    pub input: &'a str,
    pub rework: &'a Rework,
    pub layout: &'a Layout,
    pub repeat: usize,
    /// Of each item that a fill was given.
    pub origins: Vec<ItemOrigin<'a>>,
    /// About the layout DXF, the order and the settings.
    pub own_notices: &'a [Notice],
    pub tape: Option<&'a TapeTotals>,
    /// For the table, laid once.
    pub machine_time: Option<MachineTime>,
    pub outputs: Outputs,
}

impl<'a> ReworkReport<'a> {
    /// Its own, those of the drawings that were added, one if the search was cut short, and those of the tape.
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = self.own_notices.to_vec();
        notices.extend(notices_of_drawings(self.origins.iter(), self.input));
        if self.rework.stopped_early {
            notices.push(stopped_early());
        }
        notices.extend(self.tape.iter().flat_map(|totals| &totals.notices).cloned());
        notices
    }

    pub(super) fn origin_of(&self, item: &ReworkedItem) -> Option<&ItemOrigin<'a>> {
        self.origins.get(item.given?)
    }

    /// For all tables that are laid like this; `None` if that is only one.
    pub(super) fn repeated_tape(&self) -> Option<TapeUse> {
        TapeUse::sum(self.tape.filter(|_| self.repeat > 1).map(|totals| (totals.usage, self.repeat)))
    }

    /// For all tables that are laid like this; `None` if that is only one.
    pub(super) fn repeated_machine_time(&self) -> Option<MachineTime> {
        MachineTime::sum([(self.machine_time, self.repeat)]).filter(|_| self.repeat > 1)
    }
}
