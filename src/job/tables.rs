//! The tables of an outcome, with their tape.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::deadline::Deadline;
use super::settings::Settings;
use crate::layout_dxf::Production;
use crate::model::Remedy;
use crate::price::{MachineTime, Rates};
use crate::tape::TapeTotals;
use crate::{Error, Layout, Layup, Notice, NoticeKind, TapePlan, TapeUse};

/// A job keeps this many courses, which is about 50 MB. Those of further tables are laid again when a file needs
/// them, so that its memory does not grow with the order.
const MOST_COURSES_KEPT: usize = 2_000_000;

/// A layout, how often it is laid, and its tape.
#[derive(Clone, Debug)]
pub struct LaidTable {
    layout: Layout,
    repeat: usize,
    /// One for each kind.
    layups: Option<Arc<[Layup]>>,
    /// Shared, since the quantities of a quote have their full table in common.
    tape: Option<Arc<StoredTape>>,
    machine_time: Option<MachineTime>,
}

#[derive(Debug)]
enum StoredTape {
    Whole(TapePlan),
    WithoutCourses(TapeTotals),
}

impl LaidTable {
    /// Where the parts lie. Its kinds say which of the outcome's items they are, or of its
    /// [`Rework::items`](crate::Rework::items).
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// How many tables are laid like this; at least 1.
    pub fn repeat(&self) -> usize {
        self.repeat
    }

    /// For the table, laid once; `None` without a layup.
    pub fn tape_use(&self) -> Option<TapeUse> {
        self.tape_totals().map(|totals| totals.usage)
    }

    /// For the table, laid once; `None` without rates, or without a layup where the rates need one.
    pub fn machine_time(&self) -> Option<MachineTime> {
        self.machine_time
    }

    /// That of each of the layout's kinds; `None` if they have none.
    pub fn layups(&self) -> Option<&[Layup]> {
        self.layups.as_deref()
    }

    /// What its DXF records besides the layout.
    pub(super) fn production(&self) -> Production<'_> {
        Production { repeat: self.repeat, layups: self.layups(), tape: self.tape_totals().map(|totals| totals.tape) }
    }

    /// Every course; `None` without a layup. For a very large job they are worked out anew at each call.
    pub fn tape_plan(&self) -> Option<Cow<'_, TapePlan>> {
        match self.tape.as_deref()? {
            StoredTape::Whole(plan) => Some(Cow::Borrowed(plan)),
            // The same call has succeeded before.
            StoredTape::WithoutCourses(totals) => {
                TapePlan::mixed(&self.layout, self.layups()?, &totals.tape).ok().map(Cow::Owned)
            }
        }
    }

    /// The same table, laid so many times.
    pub(super) fn repeated(&self, repeat: usize) -> Self {
        Self { repeat, ..self.clone() }
    }

    pub(super) fn tape_totals(&self) -> Option<&TapeTotals> {
        match self.tape.as_deref()? {
            StoredTape::Whole(plan) => Some(&plan.totals),
            StoredTape::WithoutCourses(totals) => Some(totals),
        }
    }
}

/// Lays the tape of a job's tables and times them, within the job's limits.
pub(super) struct TableLayer<'a> {
    settings: &'a Settings,
    rates: Option<Rates>,
    deadline: &'a Deadline<'a>,
    courses: AtomicUsize,
}

impl<'a> TableLayer<'a> {
    pub fn new(settings: &'a Settings, deadline: &'a Deadline<'a>) -> Result<Self, Error> {
        Ok(Self { settings, rates: settings.read_rates()?, deadline, courses: AtomicUsize::new(0) })
    }

    /// `layups` has one for each kind.
    pub fn lay(&self, layout: &Layout, repeat: usize, layups: Option<Vec<Layup>>) -> Result<LaidTable, Error> {
        let tape = layups.as_ref().map(|layups| self.tape(layout, layups)).transpose()?.map(Arc::new);
        let layups = layups.map(Arc::from);
        let mut table = LaidTable { layout: layout.clone(), repeat, layups, tape, machine_time: None };
        table.machine_time = self.rates.as_ref().and_then(|rates| rates.time_for(table.tape_totals()));
        Ok(table)
    }

    /// A note if there are rates, and they cannot time some of `tables`.
    pub fn untimed(&self, tables: &[LaidTable]) -> Option<Notice> {
        if self.rates.is_none() || tables.iter().all(|table| table.machine_time.is_some()) {
            return None;
        }
        let cause = "the machine's time depends on the tape, and is not known for parts without a layup";
        let remedy = Remedy::new("Give a layup.").by(&["layup"]).with_flags("Give --layup.");
        Some(Notice::note(NoticeKind::NoMachineTime, cause).with_remedy(remedy))
    }

    fn tape(&self, layout: &Layout, layups: &[Layup]) -> Result<StoredTape, Error> {
        let before_ply = || self.deadline.require_wanted("laying its tape");
        let plan = TapePlan::mixed_interruptible(layout, layups, &self.settings.tape, &before_ply)?;
        if self.settings.strict {
            plan.require_no_doubt()?;
        }
        let courses: usize = plan.distinct_plies().iter().map(|ply| ply.courses().len()).sum();
        let earlier_courses = self.courses.fetch_add(courses, Ordering::Relaxed);
        Ok(if earlier_courses + courses <= MOST_COURSES_KEPT {
            StoredTape::Whole(plan)
        } else {
            StoredTape::WithoutCourses(plan.totals)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::{Placement, Point, Preform, Table};

    #[test]
    fn courses_past_the_budget_are_dropped_and_laid_again_alike() {
        let part = Preform::from_polygon(&[Point::ORIGIN, Point::new(300.0, 0.0), Point::new(0.0, 200.0)]).unwrap();
        let layout = Layout::check(&part, &Table::default(), vec![Placement::new(Point::ORIGIN, false)]).unwrap();
        let settings = Settings::default();
        let deadline = Deadline::new(&(), None, Duration::ZERO);
        let mut layer = TableLayer::new(&settings, &deadline).unwrap();
        let layups = Some(vec!["0/45".parse().unwrap()]);
        let kept = layer.lay(&layout, 1, layups.clone()).unwrap();
        layer.courses = MOST_COURSES_KEPT.into();
        let dropped = layer.lay(&layout, 1, layups.clone()).unwrap();

        assert!(matches!(
            (kept.tape.as_deref(), dropped.tape.as_deref()),
            (Some(StoredTape::Whole(_)), Some(StoredTape::WithoutCourses(_)))
        ));
        let courses =
            |table: &LaidTable| table.tape_plan().unwrap().plies().flat_map(|ply| ply.courses()).collect::<Vec<_>>();
        assert_eq!((courses(&dropped), dropped.tape_use()), (courses(&kept), kept.tape_use()));
    }
}
