//! Takes the area between untrimmed lines for a contour, unless the drawing is complete without it.

use crate::geometry::Point;
use crate::import::curves::{Locator, WELD_MM};
use crate::import::join::trim::{Trimmed, trimmed};
use crate::import::join::{Figures, Ring, RingIndex};
use crate::model::Remedy;
use crate::{Notice, NoticeKind};

/// Lines that run further over than this share of the figure's size make a grid, not corners.
const LONGEST_OVERRUN: f64 = 0.25;

/// A figure that fills more than this share of the area between the lines is the part, and no hole.
const PART_SHARE: f64 = 0.4;

pub(super) fn trim(figures: &mut Figures, locator: Locator) {
    if figures.loose.is_empty() {
        return;
    }
    let index = RingIndex::new(&figures.rings);
    let candidates = trimmed(&figures.loose);
    let largest_area = candidates.iter().map(|candidate| candidate.ring.area).fold(0.0, f64::max);
    let mut contours = Vec::new();
    for Trimmed { ring, overrun } in candidates {
        let near: Vec<&Ring> = index.meeting(ring.bounds).collect();
        let is_grid = overrun > LONGEST_OVERRUN * ring.area.sqrt();
        if is_grid || near.iter().any(|other| other.meets(&ring)) || is_margin(&ring, &near) {
            continue;
        }
        // If the outline is untrimmed too, that is how this designer draws, and a hole raises no doubt.
        if ring.area == largest_area && near.iter().any(|outer| outer.covers(&ring, 0.0)) {
            figures.notes.add(doubt_about_hole(ring.bounds.centre(), locator));
        }
        figures.notes.remark(NoticeKind::Repaired, "trimmed lines that run past a corner");
        contours.push(ring);
    }
    // A side that is in a trimmed ring has its middle there; its overruns go with it.
    let index = RingIndex::new(&contours);
    figures.loose.retain(|segment| {
        let middle = segment.edge.midpoint();
        !index.near(middle, WELD_MM).any(|ring| ring.tree.passes_near(middle, 2.0 * WELD_MM))
    });
    figures.rings.extend(contours);
}

/// Whether `ring` only runs around a part: a figure that fills much of it, or has holes of its own.
fn is_margin(ring: &Ring, near: &[&Ring]) -> bool {
    let inside = || near.iter().filter(|other| ring.covers(other, 0.0));
    let Some(largest) = inside().max_by(|a, b| a.area.total_cmp(&b.area)) else { return false };
    let has_holes = largest.circle().is_none() && inside().any(|other| largest.surrounds(other));
    has_holes || largest.area > PART_SHARE * ring.area
}

fn doubt_about_hole(centre: Point, locator: Locator) -> Notice {
    let cause = format!("the lines around {} cross at their ends and are read as a hole", locator.point(centre));
    let remedy = Remedy::new("If they are construction lines, put them on a layer of their own and leave that out.")
        .by(&["ignore-layer"])
        .with_flags("If they are construction lines, put them on a layer of their own and give --ignore-layer.");
    Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(centre)
}
