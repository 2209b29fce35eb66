//! The `tape` of a table, and of an order.

use schemars::JsonSchema;
use serde::Serialize;

use super::values::Number;
use crate::tape::{PlyTotals, TapeTotals};
use crate::{Layout, Tape, TapeUse};

/// The tape, and how much of it is laid.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "TapeUse")]
pub(super) struct TapeUseJson {
    width_mm: Number,
    step_mm: Number,
    weight_gsm: Option<Number>,
    length_m: Number,
    /// How much more than the net area is laid: 0.25 for a quarter more.
    overhang: Number,
    courses: u64,
    /// Null without the tape's weight.
    mass_kg: Option<Number>,
    /// A partial ply lays a cell only if this much of it is in the zone; 0 for any share.
    zone_coverage_percent: Number,
    /// What partial plies do not lay because of that.
    zone_coverage_saved_m: Number,
    min_course_mm: Number,
    /// How much of the length lengthens short courses.
    min_course_added_m: Number,
    min_gap_mm: Number,
    /// How much of the length lies over short gaps.
    min_gap_added_m: Number,
}

impl TapeUseJson {
    pub fn new(tape: &Tape, usage: TapeUse) -> Self {
        Self {
            width_mm: Number::precise(tape.width_mm),
            step_mm: Number::precise(tape.step_mm),
            weight_gsm: tape.weight_gsm.map(Number::precise),
            length_m: Number::precise(usage.length_m),
            overhang: Number::precise(usage.overhang()),
            courses: usage.courses,
            mass_kg: usage.mass_kg.map(Number::precise),
            zone_coverage_percent: Number::precise(tape.zone_coverage_percent),
            zone_coverage_saved_m: Number::precise(usage.zone_coverage_saved_m),
            min_course_mm: Number::precise(tape.min_course_mm),
            min_course_added_m: Number::precise(usage.min_course_added_m),
            min_gap_mm: Number::precise(tape.min_gap_mm),
            min_gap_added_m: Number::precise(usage.min_gap_added_m),
        }
    }
}

/// The tape of one table, laid once.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "TableTape")]
pub(super) struct TableTapeJson {
    #[serde(flatten)]
    usage: TapeUseJson,
    /// That of all parts or, where they have different ones, the angles of the table's plies.
    layup: String,
    /// From the table upwards.
    plies: Vec<PlyJson>,
    /// The mean of `part_lengths_m`.
    length_per_part_m: Number,
    /// For each placement, all plies together.
    part_lengths_m: Vec<Number>,
}

impl TableTapeJson {
    pub fn new(totals: &TapeTotals, layout: &Layout) -> Self {
        Self {
            usage: TapeUseJson::new(&totals.tape, totals.usage),
            layup: totals.layup.to_string(),
            plies: totals.plies.iter().map(|ply| PlyJson::new(ply, layout)).collect(),
            length_per_part_m: Number::precise(totals.mean_part_length_m()),
            part_lengths_m: totals.part_lengths_m.iter().copied().map(Number::precise).collect(),
        }
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Ply")]
struct PlyJson {
    angle_deg: Number,
    length_m: Number,
    courses: usize,
    /// The items that take part in it, from 0.
    items: Vec<usize>,
    /// For each of those, the zone that is covered, or null for the whole part.
    zones: Vec<Option<String>>,
}

impl PlyJson {
    fn new(ply: &PlyTotals, layout: &Layout) -> Self {
        /// More than anyone types, so that the angle is that of the courses' CSV.
        const ANGLE_DECIMALS: i32 = 9;
        Self {
            angle_deg: Number::rounded(ply.angle_deg, ANGLE_DECIMALS),
            length_m: Number::precise(ply.length_m),
            courses: ply.courses,
            items: ply.members.iter().map(|member| layout.kinds()[member.kind].item).collect(),
            zones: ply.members.iter().map(|member| member.zone.clone()).collect(),
        }
    }
}

/// The tape of this table, and of all tables that the quantity takes or that are laid like it.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Tape")]
pub(super) struct NestingTapeJson {
    #[serde(flatten)]
    table: TableTapeJson,
    /// Null without a quantity or, for an export or a fill, if the table is laid once.
    order: Option<TapeUseJson>,
}

impl NestingTapeJson {
    pub fn new(totals: &TapeTotals, layout: &Layout, of_order: Option<TapeUse>) -> Self {
        Self {
            table: TableTapeJson::new(totals, layout),
            order: of_order.map(|usage| TapeUseJson::new(&totals.tape, usage)),
        }
    }
}
