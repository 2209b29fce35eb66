//! All plies of a table.

use std::collections::BTreeMap;

use super::checks;
use super::footprint::Footprint;
use super::grid::Grid;
use super::holes::ClosedHoles;
use super::limits::too_fine;
use super::ply::{Ply, PlyLayer};
use super::stack::Stack;
use super::totals::{TapeTotals, TapeUse};
use crate::model::Remedy;
use crate::model::zone::unknown_zone;
use crate::{Error, ErrorKind, Layout, Layup, Notice, Tape};

/// The courses that give every part of a layout the plies of its layup.
///
/// ```
/// use preform_nest::{Layout, Placement, Point, Preform, Table, Tape, TapePlan};
///
/// let corners = [(0.0, 0.0), (100.0, 0.0), (100.0, 40.0), (0.0, 40.0)].map(|(x, y)| Point::new(x, y));
/// let placements = vec![Placement::new(Point::new(0.0, 0.0), false)];
/// let layout = Layout::check(&Preform::from_polygon(&corners)?, &Table::default(), placements)?;
/// let plan = TapePlan::new(&layout, &"[0/90]s".parse()?, &Tape::default())?;
/// let lengths: Vec<f64> = plan.plies().map(|ply| ply.length_m()).collect();
/// assert_eq!(lengths, [0.22; 4]);
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TapePlan {
    pub(crate) totals: TapeTotals,
    /// Each once, in the order in which they first appear.
    pub(crate) distinct: Vec<Ply>,
    /// Which of those each ply of the table is.
    pub(crate) stack: Vec<usize>,
    /// The distinct ply that the doubt about a clash is about.
    pub(crate) doubtful_ply: Option<usize>,
}

impl TapeUse {
    /// For several tables, each laid so many times; `None` for no table.
    pub fn total<'a>(tables: impl IntoIterator<Item = (&'a TapePlan, usize)>) -> Option<Self> {
        Self::sum(tables.into_iter().map(|(plan, repeat)| (plan.usage(), repeat)))
    }
}

impl TapePlan {
    /// The most courses of a table, all plies together.
    pub const MOST_COURSES: usize = 5_000_000;

    /// Works from the parts' real lines and arcs. A kind of part that lacks a zone skips its plies.
    ///
    /// # Errors
    /// As [`Tape::require_usable`]; [`ErrorKind::BeyondTracks`] if no track reaches some of a part;
    /// [`ErrorKind::LimitExceeded`] for too many courses; [`ErrorKind::UnknownZone`] for a zone that no part has, or a
    /// part that would get no ply.
    pub fn new(layout: &Layout, layup: &Layup, tape: &Tape) -> Result<Self, Error> {
        let parts = || layout.kinds().iter().map(|kind| &*kind.preform);
        if let Some(name) = layup.zones().flatten().find(|name| parts().all(|part| part.zone(name).is_none())) {
            return Err(unknown_zone(name, parts()));
        }
        Self::mixed(layout, &vec![layup.clone(); layout.kinds().len()], tape)
    }

    /// For a table whose kinds each have a layup of their own, in the order of [`Layout::kinds`]. Its plies are a
    /// shortest sequence of angles that contains each kind's, and a kind skips the others.
    ///
    /// # Errors
    /// As [`Self::new`], but a zone may be missing from this table. [`ErrorKind::InvalidSetting`] unless each kind has
    /// one layup.
    pub fn mixed(layout: &Layout, layups: &[Layup], tape: &Tape) -> Result<Self, Error> {
        if layups.len() != layout.kinds().len() {
            let cause = format!("there are {} layups for {} kinds of part", layups.len(), layout.kinds().len());
            return Err(Error::new(ErrorKind::InvalidSetting, cause, "Give one for each kind."));
        }
        Self::mixed_interruptible(layout, layups, tape, &|| Ok(()))
    }

    /// An error of `before_ply` ends the work.
    pub(crate) fn mixed_interruptible(
        layout: &Layout,
        layups: &[Layup],
        tape: &Tape,
        before_ply: &dyn Fn() -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let stack = Stack::new(layout, layups)?;
        tape.require_usable(layout.table(), &stack.layup)?;
        let grid = Grid::new(tape, layout.table());
        let by_angle = stack.distinct_by_angle();
        let mut layer = PlyLayer::new(layout, tape, stack.distinct.len());
        let mut closed_holes = ClosedHoles::new(layout);
        let mut laid = BTreeMap::new();
        let mut courses = 0;
        for at_one_angle in &by_angle {
            let footprint = Footprint::new(layout, stack.distinct[at_one_angle[0]].angle_deg, &grid, by_angle.len())?;
            for &index in at_one_angle {
                before_ply()?;
                let ply = layer.lay(&stack.distinct[index], &footprint)?;
                closed_holes.note(&ply, &footprint);
                courses += stack.times_laid(index) * ply.runs.len();
                if courses > Self::MOST_COURSES {
                    return Err(too_fine(format!(
                        "a table may have {} courses, and this has more",
                        Self::MOST_COURSES
                    )));
                }
                laid.insert(index, ply);
            }
        }
        let distinct: Vec<Ply> = laid.into_values().collect();
        let findings = checks::check(layout, tape, &distinct, &closed_holes);
        let totals = TapeTotals::new(layout, tape, &stack, &distinct, findings.notices);
        Ok(Self { totals, distinct, stack: stack.order, doubtful_ply: findings.doubtful_ply })
    }

    /// The tape that it is for.
    pub fn tape(&self) -> &Tape {
        &self.totals.tape
    }

    /// The layup that it is for or, where the kinds have different ones, the angles of the table's plies.
    pub fn layup(&self) -> &Layup {
        &self.totals.layup
    }

    /// In the order of the layup, without those of a zone that no part on this table has.
    pub fn plies(&self) -> impl ExactSizeIterator<Item = &Ply> {
        self.stack.iter().map(|&index| &self.distinct[index])
    }

    /// Each once, in the order in which they first appear. Where all parts have the same full plies, that is one for
    /// each angle.
    pub fn distinct_plies(&self) -> &[Ply] {
        &self.distinct
    }

    /// For the table, laid once.
    pub fn usage(&self) -> TapeUse {
        self.totals.usage
    }

    /// The tape in each part, all plies together, in the order of [`Layout::placements`].
    pub fn part_lengths_m(&self) -> &[f64] {
        &self.totals.part_lengths_m
    }

    /// Doubts if one part's tape is in another's way or a zone gets none, and notes such as on closed holes.
    pub fn notices(&self) -> &[Notice] {
        &self.totals.notices
    }

    /// Refuses a plan that has a doubt.
    ///
    /// # Errors
    /// [`Doubtful`](crate::ErrorKind::Doubtful), with the doubt.
    pub fn require_no_doubt(&self) -> Result<(), Error> {
        let Some(doubt) = self.totals.notices.iter().find(|notice| notice.is_doubt()) else { return Ok(()) };
        let if_intended = Remedy::new("If the machine can lay that, allow doubts.")
            .by(&["strict"])
            .with_flags("If the machine can lay that, give --strict=false.");
        Err(Error::doubtful("", &[doubt], if_intended))
    }
}
