//! All plies of a table, and what they add up to.

use super::checks;
use super::machine::Grid;
use super::ply::{Ply, too_fine};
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
    tape: Tape,
    layup: Layup,
    /// One for each angle, in the order in which the angles first appear.
    pub(crate) distinct: Vec<Ply>,
    /// Which of those each ply is.
    pub(crate) stack: Vec<usize>,
    usage: TapeUse,
    part_lengths_m: Vec<f64>,
    notices: Vec<Notice>,
    /// The distinct ply that the doubt is about.
    pub(crate) doubtful_ply: Option<usize>,
}

/// How much tape is laid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TapeUse {
    /// Of all courses.
    pub length_m: f64,
    /// How many courses there are.
    pub courses: u64,
    /// Of the tape.
    pub area_m2: f64,
    /// Of the parts without their holes, once for each ply.
    pub net_area_m2: f64,
    /// Of the tape, if its weight is known.
    pub mass_kg: Option<f64>,
}

impl TapeUse {
    /// For several tables, each laid so many times; `None` for no table.
    pub fn total<'a>(tables: impl IntoIterator<Item = (&'a TapePlan, usize)>) -> Option<Self> {
        let mut total: Option<Self> = None;
        for (plan, repeat) in tables {
            let (own, times) = (plan.usage, repeat as f64);
            let sum = total.get_or_insert(Self { mass_kg: Some(0.0), ..Self::default() });
            sum.length_m += times * own.length_m;
            sum.courses = sum.courses.saturating_add(own.courses.saturating_mul(repeat as u64));
            sum.area_m2 += times * own.area_m2;
            sum.net_area_m2 += times * own.net_area_m2;
            sum.mass_kg = sum.mass_kg.zip(own.mass_kg).map(|(sum, own)| sum + times * own);
        }
        total
    }

    /// How much more than the net area is laid: 0.25 for a quarter more.
    pub fn overhang(&self) -> f64 {
        self.area_m2 / self.net_area_m2 - 1.0
    }
}

impl TapePlan {
    /// The most courses of a table, all plies together.
    pub const MOST_COURSES: usize = 5_000_000;

    /// Works from the parts' real lines and arcs.
    ///
    /// # Errors
    /// As [`Tape::require_usable`]; [`BeyondTracks`](crate::ErrorKind::BeyondTracks) if no track reaches some of a part;
    /// [`LimitExceeded`](crate::ErrorKind::LimitExceeded) for too many courses.
    pub fn new(layout: &Layout, layup: &Layup, tape: &Tape) -> Result<Self, Error> {
        tape.require_usable(layout.table(), layup)?;
        let (mut angles, mut stack) = (Vec::new(), Vec::new());
        for angle in layup.angles_deg() {
            stack.push(angles.iter().position(|known| known == angle).unwrap_or(angles.len()));
            angles.extend((!angles.contains(angle)).then_some(*angle));
        }
        let (grid, mut distinct, mut courses) = (Grid::new(tape, layout.table()), Vec::new(), 0);
        let mut cells = vec![0; layout.count()];
        for (index, &angle) in angles.iter().enumerate() {
            let (ply, times) =
                (Ply::lay(layout, angle, grid, angles.len())?, stack.iter().filter(|&&own| own == index).count());
            courses += times * ply.runs.len();
            if courses > Self::MOST_COURSES {
                return Err(too_fine(format!("a table may have {} courses, and this has more", Self::MOST_COURSES)));
            }
            for (sum, own) in cells.iter_mut().zip(&ply.cells) {
                *sum += times as u64 * own;
            }
            distinct.push(ply);
        }
        let metres = |cells: u64| cells as f64 * tape.step_mm / 1000.0;
        let length_m = metres(cells.iter().sum());
        let area_m2 = length_m * tape.width_mm / 1000.0;
        let net_mm2: f64 =
            layout.placements().iter().map(|placement| layout.kinds()[placement.kind].preform.area_mm2()).sum();
        let usage = TapeUse {
            length_m,
            courses: courses as u64,
            area_m2,
            net_area_m2: net_mm2 * stack.len() as f64 / 1e6,
            mass_kg: tape.weight_gsm.map(|weight| area_m2 * weight / 1000.0),
        };
        let part_lengths_m = cells.into_iter().map(metres).collect();
        let (notices, doubtful_ply) = checks::notices(layout, &distinct);
        Ok(Self { tape: *tape, layup: layup.clone(), distinct, stack, usage, part_lengths_m, notices, doubtful_ply })
    }

    /// The tape that it is for.
    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// The layup that it is for.
    pub fn layup(&self) -> &Layup {
        &self.layup
    }

    /// In the order of the layup.
    pub fn plies(&self) -> impl ExactSizeIterator<Item = &Ply> {
        self.stack.iter().map(|&index| &self.distinct[index])
    }

    /// For the table, laid once.
    pub fn usage(&self) -> TapeUse {
        self.usage
    }

    /// The tape in each part, all plies together, in the order of [`Layout::placements`].
    pub fn part_lengths_m(&self) -> &[f64] {
        &self.part_lengths_m
    }

    /// A doubt if parts share a cell, and notes on tape past the edge and on closed holes.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Refuses a plan that has a doubt.
    ///
    /// # Errors
    /// [`Doubtful`](crate::ErrorKind::Doubtful), with the doubt.
    pub fn require_no_doubt(&self) -> Result<(), Error> {
        let Some(doubt) = self.notices.iter().find(|notice| notice.is_doubt()) else { return Ok(()) };
        let if_intended = Remedy::new("If the machine can lay that, allow doubts.")
            .by(&["strict"])
            .with_flags("If the machine can lay that, give --strict=false.");
        Err(Error::doubtful("", &[doubt], if_intended))
    }
}
