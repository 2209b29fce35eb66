//! What an SVG's fills say once it is known which ring lies in which.

use super::containment::Containment;
use super::fault::Fault;
use crate::NoticeKind;
use crate::import::curves::{Locator, Role};
use crate::import::join::{Figures, Ring};
use crate::import::notes::Omission;

/// Leaves out what a fill covers. Returns how the rest lie in each other.
pub(super) fn keep_visible(figures: &mut Figures, locator: Locator) -> Result<Containment, Fault> {
    let mut containment = Containment::of(&figures.rings, locator)?;
    if figures.drop_rings(&covered_by_fill(&figures.rings, &containment), Omission::Covered) {
        containment = Containment::of(&figures.rings, locator)?;
    }
    if figures.rings.len() > 1 && figures.rings.iter().any(|ring| ring.role == Role::Page) {
        let cause = "the rectangle of the page's size is read as the part, because it has a stroke";
        figures.notes.remark(NoticeKind::ReadAnyway, cause);
    }
    Ok(containment)
}

/// Which rings have a nonzero fill on both sides, so that nothing shows where they run.
fn covered_by_fill(rings: &[Ring], containment: &Containment) -> Vec<bool> {
    let is_covered = |(number, ring): (usize, &Ring)| {
        if !matches!(ring.role, Role::NonzeroFill { .. }) {
            return false;
        }
        let around = containment.ancestors(number).map(|other| &rings[other]);
        let winding_outside: i32 = around.filter(|other| other.role == ring.role).map(|other| other.winding).sum();
        let winding_inside = winding_outside + ring.winding;
        winding_outside != 0 && winding_inside != 0
    };
    rings.iter().enumerate().map(is_covered).collect()
}
