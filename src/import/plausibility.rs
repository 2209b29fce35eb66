//! Whether the parts have a size that anyone would lay. If not, the drawing's unit is probably wrong.

use std::ops::RangeInclusive;

use super::collect::Collection;
use super::{DrawingUnit, ImportOptions, Unit};
use crate::model::Remedy;
use crate::{Notice, NoticeKind, Preform};

/// From a small patch to the whole table.
const PLAUSIBLE_MM: RangeInclusive<f64> = 10.0..=2640.0;

/// Nobody drills a laminate finer than this. Most screws and rivets are finer when inches are read as millimetres.
const FINEST_HOLE_MM: f64 = 0.5;

/// One fine hole among proper ones is only a marker, so it takes this many, unless it is the only hole.
const FEWEST_FINE_HOLES: usize = 2;

/// No doubt once the user has given the unit. The drawing has at least one part.
pub(super) fn size_notice(found: &Collection, unit: &DrawingUnit, options: &ImportOptions) -> Option<Notice> {
    let cause = objection(found)?;
    let flag_advice = format!("If the unit is not {}, give --units", unit.name());
    let notice = if options.units.is_some() {
        let remedy = Remedy::new(format!("If the unit is not {}, give the right one.", unit.name()));
        Notice::note(NoticeKind::ImplausibleSize, cause).with_remedy(remedy.by(&["units"]).with_flags(flag_advice))
    } else {
        let remedy = Remedy::new(format!("Give the drawing's unit, also to confirm that it is {}.", unit.name()))
            .by(&["units"])
            .with_flags(format!("{flag_advice} (give it as well to confirm the unit)."));
        Notice::doubt(NoticeKind::ImplausibleSize, cause, remedy)
    };
    Some(notice)
}

fn objection(found: &Collection) -> Option<String> {
    let width = found.parts[0].width_mm();
    let height = found.parts[0].height_mm();
    let cause = format!("{width:.1} x {height:.1} mm is an implausible size");
    if !PLAUSIBLE_MM.contains(&width.max(height)) {
        return Some(cause);
    }
    let would_fit_in_inches = PLAUSIBLE_MM.contains(&(width.max(height) * Unit::Inch.millimetres()));
    let holes = || found.parts.iter().flat_map(Preform::holes);
    let fine_holes = holes().filter(|hole| hole.bounds().longer_side() < FINEST_HOLE_MM).count();
    let has_fine_holes = fine_holes + found.pinholes >= FEWEST_FINE_HOLES || (fine_holes == 1 && holes().count() == 1);
    (would_fit_in_inches && has_fine_holes)
        .then(|| format!("{cause} for a part with holes under {FINEST_HOLE_MM} mm, as if it were drawn in inches"))
}
