//! The `tape` of a table, and of an order.

use serde_json::{Value, json};

use super::values::number;
use crate::{Ply, Tape, TapePlan, TapeUse};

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
    let ply = |ply: &Ply| json!({"angle_deg": number(ply.angle_deg(), 9), "length_m": number(ply.length_m(), 6), "courses": ply.courses().len()});
    let (distinct, parts): (Vec<Value>, &[f64]) = (plan.distinct.iter().map(ply).collect(), plan.part_lengths_m());
    let mut object = usage(plan.tape(), plan.usage());
    object["layup"] = json!(plan.layup().to_string());
    object["plies"] = plan.stack.iter().map(|&index| distinct[index].clone()).collect();
    object["length_per_part_m"] = number(plan.usage().length_m / parts.len() as f64, 6);
    object["part_lengths_m"] = parts.iter().map(|&length| number(length, 6)).collect();
    object
}
