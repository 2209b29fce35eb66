//! Takes the area between untrimmed lines for a contour, unless the drawing is complete without it.

use crate::Notice;
use crate::NoticeKind;
use crate::geometry::BoundsIndex;
use crate::import::curves::{Locator, WELD_MM};
use crate::import::join::{Figures, Ring, trim};
use crate::model::Remedy;

/// Lines that run further over than this share of the figure's size make a grid, not corners.
const LONGEST_OVERRUN: f64 = 0.25;

pub(super) fn trim(figures: &mut Figures, locator: Locator) {
    if figures.loose.is_empty() {
        return;
    }
    let index = BoundsIndex::new(figures.rings.iter().map(|ring| ring.bounds));
    let trimmed = trim::trimmed(&figures.loose);
    let largest = trimmed.iter().map(|trimmed| trimmed.ring.area).fold(0.0, f64::max);
    let mut found = Vec::new();
    for trim::Trimmed { ring, overrun } in trimmed {
        let near: Vec<&Ring> = index.meeting(ring.bounds).map(|number| &figures.rings[number]).collect();
        if overrun > LONGEST_OVERRUN * ring.area.sqrt()
            || near.iter().any(|other| other.meets(&ring))
            || is_margin(&ring, &near)
        {
            continue;
        }
        let centre = ring.bounds.centre();
        if ring.area == largest && near.iter().any(|outer| outer.covers(&ring, 0.0)) {
            let cause =
                format!("the lines around {} cross at their ends and are read as a hole", locator.point(centre));
            let remedy =
                Remedy::new("If they are construction lines, put them on a layer of their own and leave that out.")
                    .by(&["ignore-layer"])
                    .with_flags(
                        "If they are construction lines, put them on a layer of their own and give --ignore-layer.",
                    );
            figures.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(centre));
        }
        figures.notes.remark(NoticeKind::Repaired, "trimmed lines that run past a corner");
        found.push(ring);
    }
    // A side that is in a trimmed ring has its middle there; its overruns go with it.
    let index = BoundsIndex::new(found.iter().map(|ring| ring.bounds));
    figures.loose.retain(|segment| {
        let middle = segment.edge.midpoint();
        !index.near(middle, WELD_MM).take(64).any(|ring| found[ring].tree.passes_near(middle, 2.0 * WELD_MM))
    });
    figures.rings.extend(found);
}

/// Whether `ring` only runs around a part: a figure that fills much of it, or has holes of its own.
fn is_margin(ring: &Ring, near: &[&Ring]) -> bool {
    let inside = || near.iter().filter(|other| ring.covers(other, 0.0));
    let Some(largest) = inside().max_by(|a, b| a.area.total_cmp(&b.area)) else { return false };
    let has_holes =
        largest.circle().is_none() && inside().any(|other| other.area < largest.area && largest.covers(other, 0.0));
    has_holes || largest.area > 0.4 * ring.area
}
