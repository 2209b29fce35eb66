//! Checks that closed contours are apart, and finds which lies in which.

use super::fault::Fault;
use crate::geometry::{Contact, Pose};
use crate::import::curves::Locator;
use crate::import::join::{Ring, neighbours};
use crate::model::Remedy;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Containment {
    /// For each ring, the smallest one around it.
    parents: Vec<Option<usize>>,
}

impl Containment {
    /// Refuses rings that cross or touch.
    pub fn of(rings: &[Ring], locator: Locator) -> Result<Self, Fault> {
        let mut parents = Vec::with_capacity(rings.len());
        for (number, near) in neighbours(rings, TOUCH_MM)?.into_iter().enumerate() {
            let ring = &rings[number];
            for &later in near.iter().filter(|&&other| other > number) {
                require_apart(ring, &rings[later], locator)?;
            }
            let is_around = |&other: &usize| rings[other].surrounds(ring);
            parents.push(near.into_iter().filter(is_around).min_by(|&a, &b| rings[a].area.total_cmp(&rings[b].area)));
        }
        Ok(Self { parents })
    }

    pub fn parent(&self, ring: usize) -> Option<usize> {
        self.parents[ring]
    }

    /// The rings around this one, from the inside out.
    pub fn ancestors(&self, ring: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.parent(ring), |&parent| self.parent(parent))
    }
}

fn require_apart(ring: &Ring, other: &Ring, locator: Locator) -> Result<(), Fault> {
    let Some(Contact { points: [point, _], edges, .. }) = ring.tree.closest(&other.tree, Pose::default(), TOUCH_MM)
    else {
        return Ok(());
    };
    let first = locator.place(ring.sources[edges[0]].place);
    let second = locator.place(other.sources[edges[1]].place);
    let cause = format!("two contours cross or touch at {} ({first} and {second})", locator.point(point));
    let remedy = Remedy::new("Keep each hole inside its outline and all contours apart, or choose the part's layer.")
        .by(&["layer"])
        .with_flags("Keep each hole inside its outline and all contours apart, or pick the part's layer with --layer.");
    let error = Error::new(ErrorKind::CrossingContours, cause, remedy);
    Err(Fault { error, at: vec![point], contours: vec![ring.tree.contour().clone(), other.tree.contour().clone()] })
}
