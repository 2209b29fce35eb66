//! What the plies of a table add up to.

use super::ply::Ply;
use crate::{Layout, Layup, Notice, Tape};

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
    /// For the use of several tables, each with its repeat; `None` for no table.
    pub(crate) fn sum(tables: impl IntoIterator<Item = (Self, usize)>) -> Option<Self> {
        let mut total: Option<Self> = None;
        for (table, repeat) in tables {
            let sum = total.get_or_insert(Self { mass_kg: Some(0.0), ..Self::default() });
            sum.courses = sum.courses.saturating_add(table.courses.saturating_mul(repeat as u64));
            let repeat = repeat as f64;
            sum.length_m += repeat * table.length_m;
            sum.area_m2 += repeat * table.area_m2;
            sum.net_area_m2 += repeat * table.net_area_m2;
            sum.mass_kg = sum.mass_kg.zip(table.mass_kg).map(|(so_far, mass)| so_far + repeat * mass);
        }
        total
    }

    /// How much more than the net area is laid: 0.25 for a quarter more.
    pub fn overhang(&self) -> f64 {
        self.area_m2 / self.net_area_m2 - 1.0
    }
}

/// All of a tape plan but its courses. Reports need no more, and it is small however fine the tape is.
#[derive(Clone, Debug)]
pub(crate) struct TapeTotals {
    pub tape: Tape,
    pub layup: Layup,
    /// In the order of the layup.
    pub plies: Vec<PlyTotals>,
    /// For the table, laid once.
    pub usage: TapeUse,
    /// For each placement, all plies together.
    pub part_lengths_m: Vec<f64>,
    pub notices: Vec<Notice>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlyTotals {
    pub angle_deg: f64,
    pub length_m: f64,
    pub courses: usize,
}

impl TapeTotals {
    /// `distinct` has one ply for each angle, and `stack` says which of those each ply of the layup is.
    pub(super) fn new(
        layout: &Layout,
        layup: &Layup,
        tape: &Tape,
        distinct: &[Ply],
        stack: &[usize],
        notices: Vec<Notice>,
    ) -> Self {
        let mut cells_by_part = vec![0; layout.count()];
        let mut distinct_totals = Vec::new();
        for (index, ply) in distinct.iter().enumerate() {
            let times = stack.iter().filter(|&&used| used == index).count() as u64;
            for (sum, cells) in cells_by_part.iter_mut().zip(&ply.cells_by_part) {
                *sum += times * cells;
            }
            distinct_totals.push(PlyTotals {
                angle_deg: ply.angle_deg(),
                length_m: ply.length_m(),
                courses: ply.runs.len(),
            });
        }
        let plies: Vec<PlyTotals> = stack.iter().map(|&index| distinct_totals[index]).collect();

        let grid = distinct[0].grid;
        let length_m = grid.metres(cells_by_part.iter().sum());
        let area_m2 = length_m * tape.width_mm / 1000.0;
        let net_area_mm2: f64 =
            layout.placements().iter().map(|placement| layout.preform_of(placement).area_mm2()).sum();
        let usage = TapeUse {
            length_m,
            courses: plies.iter().map(|ply| ply.courses as u64).sum(),
            area_m2,
            net_area_m2: net_area_mm2 * plies.len() as f64 / 1e6,
            mass_kg: tape.weight_gsm.map(|weight| area_m2 * weight / 1000.0),
        };
        let part_lengths_m = cells_by_part.into_iter().map(|cells| grid.metres(cells)).collect();
        Self { tape: *tape, layup: layup.clone(), plies, usage, part_lengths_m, notices }
    }

    pub fn mean_part_length_m(&self) -> f64 {
        self.usage.length_m / self.part_lengths_m.len() as f64
    }
}
