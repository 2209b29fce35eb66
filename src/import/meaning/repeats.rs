//! Figures that only restate or subdivide another: duplicates, hatches and the areas between bend lines.

use super::suspicion::{Convention, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Edge, Point, Pose};
use crate::import::curves::{Curves, Role, Segment, WELD_MM};
use crate::import::join::{Figures, Ring, RingIndex, enclosers, neighbours, noise};
use crate::import::notes::Omission;

/// Hatch boundaries are often coarse copies, and may stray from the contour by this share of its size.
const HATCH_SLACK_SHARE: f64 = 0.005;

/// A figure of more lines than this is no area between bend lines.
const MOST_SIDES_BETWEEN_BENDS: usize = 16;

const BEND_AREA: Convention = Convention {
    omission: Omission::Loose,
    figure: "the figure that touches the contour",
    taken_for: "an area between bend lines",
    remedy: "Put bend lines on a layer such as BEND, and draw a notch as part of the outline.",
    settings: &[],
};

/// What a hatch means where it lies in an opening of a drawn figure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HatchInOpening {
    /// In a part's hole, it only marks the hole.
    Decorates,
    /// In a zone, it is a further figure, like a letter within a ring.
    Counts,
}

pub(super) fn drop_copies(figures: &mut Figures, in_opening: HatchInOpening) -> Result<(), Error> {
    figures.drop_rings(&decorations(&figures.rings, figures.gap, in_opening)?, Omission::Hatch);
    figures.drop_rings(&duplicates(&figures.rings, figures.gap)?, Omission::Duplicate);
    for segment in take_loose_along(&mut figures.loose, &figures.rings, figures.gap) {
        figures.notes.omit(Omission::Duplicate, segment.source.layer as usize, 1);
    }
    Ok(())
}

/// Takes out the loose segments that run along one of `rings`.
fn take_loose_along(loose: &mut Vec<Segment>, rings: &[Ring], gap: f64) -> Vec<Segment> {
    let tolerance = gap.max(WELD_MM);
    let index = RingIndex::new(rings);
    let follows_ring = |edge: &Edge| index.near(edge.start, tolerance).any(|ring| ring.tree.follows(edge, tolerance));
    loose.extract_if(.., |segment| follows_ring(&segment.edge)).collect()
}

/// A hatch's style may fill its islands, or the islands within those.
pub(super) fn drop_hatch_islands(figures: &mut Figures) -> Result<(), Error> {
    let rings = &figures.rings;
    if !rings.iter().any(|ring| matches!(ring.role, Role::Hatch { island_levels: 0 | 1, .. })) {
        return Ok(());
    }
    let is_ignored = |(ring, around): (&Ring, Vec<usize>)| {
        let depth = around.iter().filter(|&&outer| rings[outer].role == ring.role).count();
        matches!(ring.role, Role::Hatch { island_levels, .. } if depth > island_levels.into())
    };
    let is_ignored: Vec<bool> = rings.iter().zip(enclosers(rings)?).map(is_ignored).collect();
    figures.drop_rings(&is_ignored, Omission::HatchIsland);
    Ok(())
}

/// Which rings repeat an earlier one. A drawn ring is kept before a hatch boundary.
fn duplicates(rings: &[Ring], gap: f64) -> Result<Vec<bool>, Error> {
    // The corners of a copy that is offset by the gap are further apart than its sides.
    let tolerance = gap.max(WELD_MM) + noise(gap) / 2.0;
    let rank = |number: usize| (rings[number].is_hatch(), number);
    let repeats = |number: usize, other: usize| {
        let copy = &rings[number];
        let original = &rings[other];
        rank(other) < rank(number)
            && copy.bounds.matches(original.bounds, tolerance)
            && copy.tree.coincides(&original.tree, Pose::default(), tolerance)
    };
    let near = neighbours(rings, 0.0)?;
    Ok(near.iter().enumerate().map(|(number, others)| others.iter().any(|&other| repeats(number, other))).collect())
}

/// Which rings are hatch boundaries that only decorate a drawn part. A hatch that fills the whole
/// part may add holes to it.
fn decorations(rings: &[Ring], gap: f64, in_opening: HatchInOpening) -> Result<Vec<bool>, Error> {
    if !rings.iter().any(Ring::is_hatch) {
        return Ok(vec![false; rings.len()]);
    }
    let slack = |ring: &Ring| gap + HATCH_SLACK_SHARE * ring.bounds.longer_side();
    let near = neighbours(rings, 0.0)?;
    let restates = |hatch: &Ring, drawn: &Ring| hatch.bounds.matches(drawn.bounds, slack(drawn));
    let is_decoration = |(number, hatch): (usize, &Ring)| {
        let is_filled_by_it = |drawn: usize| {
            let mut same_hatch =
                near[drawn].iter().map(|&other| &rings[other]).filter(|other| other.role == hatch.role);
            same_hatch.any(|boundary| restates(boundary, &rings[drawn]))
        };
        if !hatch.is_hatch() {
            return false;
        }
        let mut drawn = near[number].iter().copied().filter(|&other| !rings[other].is_hatch());
        let lies_in = |&other: &usize| rings[other].covers(hatch, slack(hatch));
        // Inside an even number of drawn rings there is no material: the hatch is in an opening, or outside them all.
        let stands_on_its_own =
            in_opening == HatchInOpening::Counts && drawn.clone().filter(lies_in).count().is_multiple_of(2);
        drawn.any(|other| {
            restates(hatch, &rings[other]) || (!stands_on_its_own && lies_in(&other) && !is_filled_by_it(other))
        })
    };
    Ok(rings.iter().enumerate().map(is_decoration).collect())
}

/// Bend lines that box in an area: loose lines inside another ring, ending on it twice or more.
pub(super) fn bend_areas(figures: &Figures, _: &Curves) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    let tolerance = noise(figures.gap);
    let near = neighbours(rings, 0.0)?;
    let leans_on = |inner: &Ring, outer: &Ring| {
        let is_on = |edge: &&Edge| outer.tree.passes_near(edge.start, tolerance);
        let is_within = |point: Point| outer.tree.contains(point) || outer.tree.passes_near(point, tolerance);
        outer.area > inner.area
            && inner.edges().iter().filter(is_on).nth(1).is_some()
            && inner.edges().iter().all(|edge| is_within(edge.start) && is_within(edge.midpoint()))
    };
    let is_of_loose_lines =
        |ring: &Ring| ring.is_joined && ring.edges().len() <= MOST_SIDES_BETWEEN_BENDS && ring.is_polygon();
    let is_bend_area = |&ring: &usize| {
        is_of_loose_lines(&rings[ring]) && near[ring].iter().any(|&outer| leans_on(&rings[ring], &rings[outer]))
    };
    let suspicion = |ring: usize| Suspicion::new(&BEND_AREA, Evidence::Strong, rings, ring);
    Ok((0..rings.len()).filter(is_bend_area).map(suspicion).collect())
}
