//! The `tape` of a table, and of an order.

use serde_json::{Value, json};

use super::values::number;
use crate::{Tape, TapePlan, TapeUse};

pub(super) fn usage(tape: &Tape, usage: TapeUse) -> Value {
    json!({
        "width_mm": number(tape.width_mm, 6),
        "step_mm": number(tape.step_mm, 6),
        "weight_gsm": tape.weight_gsm.map(|weight| number(weight, 6)),
        "length_m": number(usage.length_m, 6),
        "overhang": number(usage.overhang(), 6),
        "courses": usage.courses,
        "mass_kg": usage.mass_kg.map(|mass| number(mass, 6)),
    })
}

pub(super) fn of_table(plan: &TapePlan) -> Value {
    let totals = &plan.totals;
    let plies = totals.plies.iter().map(|ply| json!({"angle_deg": number(ply.angle_deg, 9), "length_m": number(ply.length_m, 6), "courses": ply.courses}));
    let mut object = usage(&totals.tape, totals.usage);
    object["layup"] = json!(totals.layup.to_string());
    object["plies"] = plies.collect();
    object["length_per_part_m"] = number(totals.mean_part_length_m(), 6);
    object["part_lengths_m"] = totals.part_lengths_m.iter().map(|&length| number(length, 6)).collect();
    object
}
