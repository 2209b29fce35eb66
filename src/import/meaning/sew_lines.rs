//! A sew line or a net edge that is drawn like the outline around it. The two would make a thin rim, but nobody marks
//! the fibre direction in a hole.

use super::fibre::FibreMark;
use super::suspicion::{Convention, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex};
use crate::import::join::{Figures, enclosers, is_allowance_between};
use crate::import::notes::Omission;

const SEW_LINE: Convention = Convention {
    omission: Omission::SewLine,
    figure: "the contour",
    taken_for: "a sew line around the fibre mark",
    remedy: "Put it on a layer such as SEW or, if it is a hole, on HOLES.",
    settings: &[],
};

pub(super) fn around_marks(figures: &Figures, marks: &[FibreMark]) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    if marks.is_empty() {
        return Ok(Vec::new());
    }
    let rings_around = enclosers(rings)?;
    let mut count_of_holes = vec![0; rings.len()];
    for around in &rings_around {
        if let [outline] = around[..] {
            count_of_holes[outline] += 1;
        }
    }
    let index = BoundsIndex::new(marks.iter().map(|mark| Bounds::of([mark.line.midpoint()])));
    let mut suspicions = Vec::new();
    for (number, inner) in rings.iter().enumerate() {
        let [outline] = rings_around[number][..] else { continue };
        // Contours on two layers have a doubt of their own. A washer has nowhere else to put its rosette.
        if count_of_holes[outline] > 1 || inner.layer() != rings[outline].layer() || inner.circle().is_some() {
            continue;
        }
        let mut near = index.meeting(inner.bounds).map(|mark| &marks[mark]);
        let Some(mark) = near.find(|mark| inner.tree.contains(mark.line.midpoint())) else { continue };
        if is_allowance_between(&rings[outline], inner) {
            suspicions.push(
                Suspicion::new(&SEW_LINE, Evidence::Fair, rings, number).witnessed_on(mark.layer).at(inner.start()),
            );
        }
    }
    Ok(suspicions)
}
