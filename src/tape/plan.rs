//! All plies of a table.

use super::checks;
use super::grid::Grid;
use super::holes::ClosedHoles;
use super::ply::{Ply, too_fine};
use super::totals::{TapeTotals, TapeUse};
use crate::model::Remedy;
use crate::{Error, Layout, Layup, Notice, Tape};

/// The courses that cover every part of a layout in every ply.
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
    /// One for each angle, in the order in which the angles first appear.
    pub(crate) distinct: Vec<Ply>,
    /// Which of those each ply of the layup is.
    pub(crate) stack: Vec<usize>,
    /// The distinct ply that the doubt is about.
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

    /// Works from the parts' real lines and arcs.
    ///
    /// # Errors
    /// As [`Tape::require_usable`]; [`BeyondTracks`](crate::ErrorKind::BeyondTracks) if no track reaches some of a
    /// part; [`LimitExceeded`](crate::ErrorKind::LimitExceeded) for too many courses.
    pub fn new(layout: &Layout, layup: &Layup, tape: &Tape) -> Result<Self, Error> {
        Self::new_interruptible(layout, layup, tape, &|| Ok(()))
    }

    /// An error of `before_ply` ends the work.
    pub(crate) fn new_interruptible(
        layout: &Layout,
        layup: &Layup,
        tape: &Tape,
        before_ply: &dyn Fn() -> Result<(), Error>,
    ) -> Result<Self, Error> {
        tape.require_usable(layout.table(), layup)?;
        let mut distinct_angles: Vec<f64> = Vec::new();
        let mut stack = Vec::new();
        for angle in layup.angles_deg() {
            let known = distinct_angles.iter().position(|known| known == angle);
            stack.push(known.unwrap_or(distinct_angles.len()));
            if known.is_none() {
                distinct_angles.push(*angle);
            }
        }

        let grid = Grid::new(tape, layout.table());
        let mut distinct = Vec::new();
        let mut courses = 0;
        let mut closed_holes = ClosedHoles::new(layout);
        for (index, &angle) in distinct_angles.iter().enumerate() {
            before_ply()?;
            let ply = Ply::lay(layout, angle, grid, distinct_angles.len(), &mut closed_holes)?;
            let times = stack.iter().filter(|&&used| used == index).count();
            courses += times * ply.runs.len();
            if courses > Self::MOST_COURSES {
                return Err(too_fine(format!("a table may have {} courses, and this has more", Self::MOST_COURSES)));
            }
            distinct.push(ply);
        }
        let findings = checks::check(layout, &distinct, &closed_holes);
        let totals = TapeTotals::new(layout, layup, tape, &distinct, &stack, findings.notices);
        Ok(Self { totals, distinct, stack, doubtful_ply: findings.doubtful_ply })
    }

    /// The tape that it is for.
    pub fn tape(&self) -> &Tape {
        &self.totals.tape
    }

    /// The layup that it is for.
    pub fn layup(&self) -> &Layup {
        &self.totals.layup
    }

    /// In the order of the layup.
    pub fn plies(&self) -> impl ExactSizeIterator<Item = &Ply> {
        self.stack.iter().map(|&index| &self.distinct[index])
    }

    /// One for each angle, in the order in which the angles first appear.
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

    /// A doubt if parts share a cell, and notes on tape past the edge and on closed holes.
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
