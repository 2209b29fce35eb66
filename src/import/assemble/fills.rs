//! What an SVG's fills say once it is known which ring lies in which.

use super::fault::Fault;
use super::rings::{self, ancestors};
use crate::NoticeKind;
use crate::import::curves::{Locator, Role};
use crate::import::join::{Figures, Ring};
use crate::import::notes::Omission;

/// Leaves out what a fill covers, and a page's background. Returns the parents of the rest.
pub(super) fn visible_parents(figures: &mut Figures, locator: Locator) -> Result<Vec<Option<usize>>, Fault> {
    let mut parents = rings::parents(&figures.rings, locator)?;
    if figures.drop_rings(&covered_by_fill(&figures.rings, &parents), Omission::Covered) {
        parents = rings::parents(&figures.rings, locator)?;
    }
    // A page-sized plate has holes; a page has a part with holes of its own.
    let mut is_backdrop = vec![false; parents.len()];
    for grandparent in parents.iter().filter_map(|&parent| parents[parent?]) {
        is_backdrop[grandparent] = figures.rings[grandparent].role == Role::Page;
    }
    if figures.drop_rings(&is_backdrop, Omission::Backdrop) {
        parents = rings::parents(&figures.rings, locator)?;
    }
    if figures.rings.len() > 1 && figures.rings.iter().any(|ring| ring.role == Role::Page) {
        figures.notes.remark(
            NoticeKind::ReadAnyway,
            "the rectangle of the page's size is read as the part, because it has a stroke",
        );
    }
    Ok(parents)
}

/// Which rings have a nonzero fill on both sides, so that nothing shows where they run.
fn covered_by_fill(rings: &[Ring], parents: &[Option<usize>]) -> Vec<bool> {
    let is_covered = |(number, ring): (usize, &Ring)| {
        let same_shape = ancestors(parents, number).map(|other| &rings[other]).filter(|other| other.role == ring.role);
        matches!(ring.role, Role::NonzeroFill { .. }) && {
            let outside: i32 = same_shape.map(|other| other.winding).sum();
            outside != 0 && outside + ring.winding != 0
        }
    };
    rings.iter().enumerate().map(is_covered).collect()
}
