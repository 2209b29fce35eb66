//! What the plies of a table add up to.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ply::Ply;
use super::stack::{PlyMember, Stack};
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
    /// Of what each ply is to cover: the parts without their holes, or their zones.
    pub net_area_m2: f64,
    /// Of the tape, if its weight is known.
    pub mass_kg: Option<f64>,
    /// What partial plies do not lay because of [`Tape::zone_coverage_percent`].
    pub zone_coverage_saved_m: f64,
    /// How much of the length is there for [`Tape::min_course_mm`].
    pub min_course_added_m: f64,
    /// How much of the length is there for [`Tape::min_gap_mm`].
    pub min_gap_added_m: f64,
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
            sum.zone_coverage_saved_m += repeat * table.zone_coverage_saved_m;
            sum.min_course_added_m += repeat * table.min_course_added_m;
            sum.min_gap_added_m += repeat * table.min_gap_added_m;
            sum.mass_kg = sum.mass_kg.zip(table.mass_kg).map(|(so_far, mass)| so_far + repeat * mass);
        }
        total
    }

    /// For each of the rules that `tape` sets, what it has added or saved, in words.
    pub fn effects_of_rules(&self, tape: &Tape) -> Vec<String> {
        let mut effects = Vec::new();
        if tape.zone_coverage_percent > 0.0 {
            let saved = self.zone_coverage_saved_m;
            effects.push(format!("a zone coverage of {} % saves {saved:.2} m", tape.zone_coverage_percent));
        }
        if tape.min_course_mm > 0.0 {
            effects.push(format!(
                "lengthening courses to {} mm adds {:.2} m",
                tape.min_course_mm, self.min_course_added_m
            ));
        }
        if tape.min_gap_mm > 0.0 {
            effects.push(format!("laying over gaps under {} mm adds {:.2} m", tape.min_gap_mm, self.min_gap_added_m));
        }
        effects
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
    /// That of all parts or, where they differ, the table's angles.
    pub layup: Layup,
    /// From the table upwards.
    pub plies: Vec<PlyTotals>,
    /// For the table, laid once.
    pub usage: TapeUse,
    /// For each placement, all plies together.
    pub part_lengths_m: Vec<f64>,
    pub notices: Vec<Notice>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlyTotals {
    pub angle_deg: f64,
    pub length_m: f64,
    pub courses: usize,
    pub members: Arc<[PlyMember]>,
}

impl TapeTotals {
    /// `distinct` has a ply for each of the stack's.
    pub(super) fn new(layout: &Layout, tape: &Tape, stack: &Stack, distinct: &[Ply], notices: Vec<Notice>) -> Self {
        let counts = layout.counts();
        let mut cells_by_part = vec![0; layout.count()];
        let mut net_area_mm2 = 0.0;
        let mut distinct_totals = Vec::new();
        for (index, ply) in distinct.iter().enumerate() {
            let times = stack.times_laid(index);
            for (sum, cells) in cells_by_part.iter_mut().zip(&ply.cells_by_part) {
                *sum += times as u64 * cells;
            }
            for member in ply.members() {
                net_area_mm2 += (times * counts[member.kind]) as f64 * member.area_mm2(layout);
            }
            distinct_totals.push(PlyTotals {
                angle_deg: ply.angle_deg(),
                length_m: ply.length_m(),
                courses: ply.runs.len(),
                members: ply.members().into(),
            });
        }
        let plies: Vec<PlyTotals> = stack.order.iter().map(|&index| distinct_totals[index].clone()).collect();

        let grid = distinct[0].grid;
        let metres_of =
            |cells: fn(&Ply) -> u64| grid.metres(stack.order.iter().map(|&ply| cells(&distinct[ply])).sum());
        let length_m = grid.metres(cells_by_part.iter().sum());
        let area_m2 = length_m * tape.width_mm / 1000.0;
        let usage = TapeUse {
            length_m,
            courses: plies.iter().map(|ply| ply.courses as u64).sum(),
            area_m2,
            net_area_m2: net_area_mm2 / 1e6,
            mass_kg: tape.weight_gsm.map(|weight| area_m2 * weight / 1000.0),
            zone_coverage_saved_m: metres_of(|ply| ply.left_bare),
            min_course_added_m: metres_of(|ply| ply.added.for_courses),
            min_gap_added_m: metres_of(|ply| ply.added.for_gaps),
        };
        let part_lengths_m = cells_by_part.into_iter().map(|cells| grid.metres(cells)).collect();
        Self { tape: *tape, layup: stack.layup.clone(), plies, usage, part_lengths_m, notices }
    }

    /// Adds the metres in each item's parts to `lengths`, for `repeat` tables. `layout` is the one that was laid.
    pub fn add_lengths_by_item(&self, layout: &Layout, repeat: usize, lengths: &mut BTreeMap<usize, f64>) {
        for (placement, length) in layout.placements().iter().zip(&self.part_lengths_m) {
            let item = layout.kinds()[placement.kind].item;
            *lengths.entry(item).or_default() += length * repeat as f64;
        }
    }

    pub fn mean_part_length_m(&self) -> f64 {
        self.usage.length_m / self.part_lengths_m.len() as f64
    }
}
