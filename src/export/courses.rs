//! The courses as CSV.

use std::io::{self, Write};

use crate::{Ply, TapePlan};

/// Positions are rounded to a nanometre, which removes the noise of multiplying by the step.
const STEPS_PER_MM: f64 = 1e6;

/// Writes every course of every ply, under the header `ply,angle_deg,track,start_mm,end_mm,part`.
///
/// # Errors
/// Those of `sink`.
pub fn write_tape_csv(plan: &TapePlan, mut sink: impl Write) -> io::Result<()> {
    sink.write_all(b"ply,angle_deg,track,start_mm,end_mm,part\r\n")?;
    // Plies that are alike differ only in their number.
    let rows: Vec<Vec<u8>> = plan.distinct.iter().map(rows).collect::<io::Result<_>>()?;
    let mut block = Vec::new();
    for (number, &index) in (1..).zip(&plan.stack) {
        let head = format!("{number},{},", plan.distinct[index].angle_deg());
        block.clear();
        for row in rows[index].split_inclusive(|&byte| byte == b'\n') {
            block.extend_from_slice(head.as_bytes());
            block.extend_from_slice(row);
        }
        sink.write_all(&block)?;
    }
    Ok(())
}

/// The ply's lines, from the track on.
fn rows(ply: &Ply) -> io::Result<Vec<u8>> {
    let mut rows = Vec::new();
    for course in ply.courses() {
        let [start, end] = [course.start_mm, course.end_mm].map(|along| (along * STEPS_PER_MM).round() / STEPS_PER_MM);
        // Whole numbers are several times faster to write.
        if start.fract() == 0.0 && end.fract() == 0.0 {
            write!(rows, "{},{},{},{}\r\n", course.track, start as i64, end as i64, course.part)?;
        } else {
            write!(rows, "{},{start},{end},{}\r\n", course.track, course.part)?;
        }
    }
    Ok(rows)
}
