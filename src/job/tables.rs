//! The tables of an outcome, with their tape.

use std::borrow::Cow;

use super::deadline::Deadline;
use super::settings::Settings;
use crate::tape::TapeTotals;
use crate::{Error, Layout, Layup, TapePlan, TapeUse};

/// A job keeps this many courses, which is about 50 MB. Those of further tables are laid again when a file needs
/// them, so that its memory does not grow with the order.
const MOST_COURSES_KEPT: usize = 2_000_000;

/// A layout, how often it is laid, and its tape.
#[derive(Clone, Debug)]
pub struct LaidTable {
    layout: Layout,
    repeat: usize,
    tape: Option<StoredTape>,
}

#[derive(Clone, Debug)]
enum StoredTape {
    Whole(TapePlan),
    WithoutCourses {
        totals: TapeTotals,
        /// One for each kind.
        layups: Vec<Layup>,
    },
}

impl LaidTable {
    /// Where the parts lie. Its kinds say which of the outcome's items they are.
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

    /// Every course; `None` without a layup. For a very large job they are worked out anew at each call.
    pub fn tape_plan(&self) -> Option<Cow<'_, TapePlan>> {
        match self.tape.as_ref()? {
            StoredTape::Whole(plan) => Some(Cow::Borrowed(plan)),
            // The same call has succeeded before.
            StoredTape::WithoutCourses { totals, layups } => {
                TapePlan::mixed(&self.layout, layups, &totals.tape).ok().map(Cow::Owned)
            }
        }
    }

    pub(super) fn tape_totals(&self) -> Option<&TapeTotals> {
        match self.tape.as_ref()? {
            StoredTape::Whole(plan) => Some(&plan.totals),
            StoredTape::WithoutCourses { totals, .. } => Some(totals),
        }
    }
}

/// Lays the tape of a job's tables, within the job's limits.
pub(super) struct TableLayer<'a> {
    settings: &'a Settings,
    deadline: &'a Deadline<'a>,
    courses: usize,
}

impl<'a> TableLayer<'a> {
    pub fn new(settings: &'a Settings, deadline: &'a Deadline<'a>) -> Self {
        Self { settings, deadline, courses: 0 }
    }

    /// `layups` has one for each kind.
    pub fn lay(&mut self, layout: &Layout, repeat: usize, layups: Option<Vec<Layup>>) -> Result<LaidTable, Error> {
        let tape = layups.map(|layups| self.tape(layout, layups)).transpose()?;
        Ok(LaidTable { layout: layout.clone(), repeat, tape })
    }

    fn tape(&mut self, layout: &Layout, layups: Vec<Layup>) -> Result<StoredTape, Error> {
        let before_ply = || self.deadline.require_wanted("laying its tape");
        let plan = TapePlan::mixed_interruptible(layout, &layups, &self.settings.tape, &before_ply)?;
        if self.settings.strict {
            plan.require_no_doubt()?;
        }
        self.courses += plan.distinct_plies().iter().map(|ply| ply.courses().len()).sum::<usize>();
        Ok(if self.courses <= MOST_COURSES_KEPT {
            StoredTape::Whole(plan)
        } else {
            StoredTape::WithoutCourses { totals: plan.totals, layups }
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
        let mut layer = TableLayer::new(&settings, &deadline);
        let layups = Some(vec!["0/45".parse().unwrap()]);
        let kept = layer.lay(&layout, 1, layups.clone()).unwrap();
        layer.courses = MOST_COURSES_KEPT;
        let dropped = layer.lay(&layout, 1, layups.clone()).unwrap();

        assert!(matches!(
            (&kept.tape, &dropped.tape),
            (Some(StoredTape::Whole(_)), Some(StoredTape::WithoutCourses { .. }))
        ));
        let courses =
            |table: &LaidTable| table.tape_plan().unwrap().plies().flat_map(|ply| ply.courses()).collect::<Vec<_>>();
        assert_eq!((courses(&dropped), dropped.tape_use()), (courses(&kept), kept.tape_use()));
    }
}
