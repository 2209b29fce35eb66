//! The exact measurements behind every layout: distances between the real lines and arcs. Nothing
//! here is used by the search, so a fault there cannot hide itself.

use rayon::prelude::*;

use crate::Preform;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point, Pose};

/// A layout DXF may fall short of a rule by this much, which allows for a CAD program that saves three decimals.
pub(crate) const ROUNDING_MM: f64 = 0.002;

/// An outline where it lies on the table.
#[derive(Clone, Copy)]
pub(crate) struct PlacedOutline<'a> {
    tree: &'a EdgeTree,
    pose: Pose,
    pub bounds: Bounds,
}

impl<'a> PlacedOutline<'a> {
    /// `bounds` are those of the outline before it is placed.
    pub fn new(tree: &'a EdgeTree, bounds: Bounds, pose: Pose) -> Self {
        Self { tree, pose, bounds: Bounds::of([pose.apply(bounds.min), pose.apply(bounds.max)]) }
    }

    pub fn of(preform: &'a Preform, pose: Pose) -> Self {
        Self::new(preform.outline_tree(), Bounds::of([Point::ORIGIN, preform.size()]), pose)
    }

    /// The point that is nearest to the table's edge, or furthest over it.
    pub fn outermost_point(&self) -> Point {
        self.pose.apply(self.tree.furthest_from(self.pose.undo(Point::ORIGIN)))
    }

    /// The nearest points of two outlines if they are closer than `limit`; one point twice if they overlap.
    pub fn nearest_points(&self, other: &Self, limit: f64) -> Option<[Point; 2]> {
        // An outline that lies wholly within another crosses none of its edges.
        for [outer, inner] in [[self, other], [other, self]] {
            let point = inner.pose.apply(inner.tree.contour().start());
            if outer.bounds.encloses(inner.bounds) && outer.tree.contains(outer.pose.undo(point)) {
                return Some([point; 2]);
            }
        }
        let relative =
            Pose { offset: self.pose.undo(other.pose.offset), turned: self.pose.turned != other.pose.turned };
        self.tree.closest(other.tree, relative, limit).map(|contact| contact.points.map(|point| self.pose.apply(point)))
    }
}

/// The distance between two parts, or from a part to an area to keep out of, and where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub parts: [usize; 2],
    pub points: [Point; 2],
    pub width: f64,
}

/// Every pair of parts that is closer than `limit`, in order of their numbers.
pub(crate) fn gaps_below(parts: &[PlacedOutline<'_>], limit: f64) -> Vec<Gap> {
    let index = BoundsIndex::new(parts.iter().map(|part| part.bounds));
    let gaps_of = |first: usize| {
        let mut later: Vec<usize> =
            index.meeting(parts[first].bounds.grown(limit)).filter(|&other| other > first).collect();
        later.sort_unstable();
        later.into_iter().filter_map(move |second| {
            let points = parts[first].nearest_points(&parts[second], limit)?;
            Some(Gap { parts: [first, second], points, width: points[0].distance(points[1]) })
        })
    };
    (0..parts.len()).into_par_iter().flat_map_iter(gaps_of).collect()
}

/// The narrowest gap, if there are two parts. The search for it starts at `expected`.
pub(crate) fn tightest_gap(parts: &[PlacedOutline<'_>], expected: f64) -> Option<Gap> {
    if parts.len() < 2 {
        return None;
    }
    let extent = Bounds::around(parts.iter().map(|part| part.bounds));
    widening_limits(expected, extent).find_map(|limit| narrowest(gaps_below(parts, limit)))
}

/// Every part that is closer than `limit` to one of `areas`, in order of their numbers. Each gap names the part, and
/// then the area.
pub(crate) fn gaps_to_areas_below(parts: &[PlacedOutline<'_>], areas: &[PlacedOutline<'_>], limit: f64) -> Vec<Gap> {
    let index = BoundsIndex::new(areas.iter().map(|area| area.bounds));
    let gaps_of = |part: usize| {
        let mut near: Vec<usize> = index.meeting(parts[part].bounds.grown(limit)).collect();
        near.sort_unstable();
        near.into_iter().filter_map(move |area| {
            let points = parts[part].nearest_points(&areas[area], limit)?;
            Some(Gap { parts: [part, area], points, width: points[0].distance(points[1]) })
        })
    };
    (0..parts.len()).into_par_iter().flat_map_iter(gaps_of).collect()
}

/// The narrowest gap from a part to one of `areas`, if there are any. The search for it starts at `expected`.
pub(crate) fn tightest_gap_to_areas(
    parts: &[PlacedOutline<'_>],
    areas: &[PlacedOutline<'_>],
    expected: f64,
) -> Option<Gap> {
    if areas.is_empty() {
        return None;
    }
    let extent = Bounds::around(parts.iter().chain(areas).map(|outline| outline.bounds));
    widening_limits(expected, extent).find_map(|limit| narrowest(gaps_to_areas_below(parts, areas, limit)))
}

fn narrowest(gaps: Vec<Gap>) -> Option<Gap> {
    gaps.into_iter().min_by(|a, b| a.width.total_cmp(&b.width))
}

/// Ever larger distances within which to look for a gap, until one spans all that is in `extent`. In a dense layout
/// the first is enough, and looks only at parts that are neighbours.
pub(crate) fn widening_limits(expected: f64, extent: Bounds) -> impl Iterator<Item = f64> {
    const FIRST_EXCESS_MM: f64 = 1.0;
    const WIDENING: f64 = 4.0;
    let widest_possible = 2.0 * extent.longer_side();
    std::iter::successors(Some(FIRST_EXCESS_MM), |excess| Some(excess * WIDENING))
        .take_while(move |&excess| excess <= WIDENING * widest_possible + FIRST_EXCESS_MM)
        .map(move |excess| expected + excess)
}
