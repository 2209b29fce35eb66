//! Where a part may lie on a table with obstacles: its inner-fit polygon, less its no-fit polygon with each obstacle.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::regions::no_fit_region;
use super::shape::{Detail, OUTPUT_ROUNDING_MM, SearchShape, coarse_polygon};
use super::site::{Obstacle, ObstacleShape, Site};
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, BoundsIndex, Point, Side, polygon, simplify};

/// An area to keep out of is followed only this closely. A part that stays gets the search's own detail, since the gap
/// that a deleted part leaves has no room to spare.
const AREA_TOLERANCE_MM: f64 = 0.25;

/// Most parts that stay lie among others, and border no free space. A rough pass finds those that do. It has polygons
/// of so many corners, and follows rounded corners this closely.
const ROUGH_CORNERS: usize = 14;
const ROUGH_TOLERANCE_MM: f64 = 1.5;

/// The polygons of a site's obstacles, which all kinds of part share.
pub(super) struct ObstaclePolygons<'a> {
    pub site: &'a Site,
    /// By shape, in its own coordinates. Each covers its shape.
    covers: Vec<Vec<Point>>,
}

/// One kind of part, facing one way.
#[derive(Clone, Copy)]
pub(super) struct MovingPart<'a> {
    pub shape: &'a SearchShape,
    /// That of `shape`, as drawn.
    pub polygon: &'a [Point],
    pub is_turned: bool,
}

impl<'a> ObstaclePolygons<'a> {
    pub fn new(site: &'a Site, detail: Detail) -> Self {
        let cover = |shape: &ObstacleShape| {
            let tolerance = if shape.is_part { shape.preform.tolerance } else { AREA_TOLERANCE_MM };
            let fine = shape.preform.outline().flattened(tolerance, Side::Right);
            coarse_polygon(&fine, detail, site.distance_to_keep(shape, 0.0))
        };
        Self { site, covers: site.shapes.par_iter().map(cover).collect() }
    }

    /// The positions at which the part is on the table and clear of every obstacle.
    pub fn free_region(&self, part: MovingPart<'_>) -> Region {
        let shape = part.shape;
        let inner_fit = shape.inner_fit_polygon(shape.usable_radius - shape.rounding());
        let mut at_most = vec![inner_fit.iter().rev().map(|corner| corner.negated_if(part.is_turned)).collect()];
        let mut obstacles: Vec<&Obstacle> = self.site.obstacles.iter().collect();
        if self.site.shapes.iter().any(|shape| shape.is_part) {
            let rough = NoFits::of(&obstacles, |obstacle| self.rough_no_fit(obstacle, part));
            at_most = no_fit::without(&at_most, rough.placed(&obstacles, shape));
            let sides = at_most.iter().flat_map(|ring| polygon::sides(ring));
            let boundary = BoundsIndex::new(sides.map(|(start, end)| Bounds::of([start, end])));
            let reach = NoFits::of(&obstacles, |obstacle| self.box_around_no_fit(obstacle, part));
            obstacles.retain(|obstacle| {
                let bounds = Bounds::of(reach.placed(&[obstacle], shape).flatten());
                rough.about(obstacle).is_empty() || boundary.meeting(bounds).next().is_some()
            });
        }
        let exact = NoFits::of(&obstacles, |obstacle| self.no_fit(obstacle, part));
        no_fit::without(&at_most, exact.placed(&obstacles, shape))
    }

    /// About the obstacle's origin, in the search's frame.
    fn cover_of(&self, obstacle: &Obstacle, shape: &SearchShape) -> Vec<Point> {
        let in_frame = |&corner: &Point| shape.direction(corner).negated_if(obstacle.pose.turned);
        self.covers[obstacle.shape].iter().map(in_frame).collect()
    }

    fn distance_to(&self, obstacle: &Obstacle, shape: &SearchShape) -> f64 {
        let by_the_rules = self.site.distance_to_keep(&self.site.shapes[obstacle.shape], shape.deviation);
        by_the_rules + OUTPUT_ROUNDING_MM + shape.rounding()
    }

    fn no_fit(&self, obstacle: &Obstacle, part: MovingPart<'_>) -> Region {
        let own_tolerance = part.shape.detail.tolerance_mm;
        let is_part = self.site.shapes[obstacle.shape].is_part;
        let tolerance = if is_part { own_tolerance } else { own_tolerance.max(AREA_TOLERANCE_MM) };
        let cover = self.cover_of(obstacle, part.shape);
        let region =
            no_fit_region(&cover, part.polygon, part.is_turned, self.distance_to(obstacle, part.shape), tolerance);
        // Where rounding has lost the region, a box around it forbids all that it would.
        if region.is_empty() { self.box_around_no_fit(obstacle, part) } else { region }
    }

    /// It lies within the true one. It is empty if a shape is too thin to keep anything.
    fn rough_no_fit(&self, obstacle: &Obstacle, part: MovingPart<'_>) -> Region {
        let distance = self.distance_to(obstacle, part.shape);
        let distance = distance - no_fit::excess_of_growing(distance, ROUGH_TOLERANCE_MM);
        let (Some(fixed), Some(moving)) = (core_of(&self.cover_of(obstacle, part.shape)), core_of(part.polygon)) else {
            return Region::new();
        };
        no_fit_region(&fixed, &moving, part.is_turned, distance.max(part.shape.rounding()), ROUGH_TOLERANCE_MM)
    }

    fn box_around_no_fit(&self, obstacle: &Obstacle, part: MovingPart<'_>) -> Region {
        let fixed = Bounds::of(self.cover_of(obstacle, part.shape));
        let moving = Bounds::of(part.polygon.iter().map(|corner| corner.negated_if(!part.is_turned)));
        let distance = self.distance_to(obstacle, part.shape);
        let reach = distance + no_fit::excess_of_growing(distance, part.shape.detail.tolerance_mm + AREA_TOLERANCE_MM);
        vec![Bounds { min: fixed.min + moving.min, max: fixed.max + moving.max }.grown(reach).corners().into()]
    }
}

/// A simple polygon of few corners within `polygon`.
fn core_of(polygon: &[Point]) -> Option<Vec<Point>> {
    let pieces = no_fit::resolve(&[simplify::leftwards(polygon, ROUGH_CORNERS)]).into_iter();
    let outlines = pieces.filter(|ring| polygon::signed_area(ring) > 0.0);
    outlines.max_by(|a, b| polygon::signed_area(a).total_cmp(&polygon::signed_area(b)))
}

/// A region for each shape of obstacle and each way that it faces, about the obstacle's origin.
struct NoFits(BTreeMap<(usize, bool), Region>);

impl NoFits {
    /// `region_of` is asked once for all `obstacles` that are alike.
    fn of(obstacles: &[&Obstacle], region_of: impl Fn(&Obstacle) -> Region + Sync) -> Self {
        let distinct: BTreeMap<(usize, bool), &Obstacle> =
            obstacles.iter().map(|&obstacle| ((obstacle.shape, obstacle.pose.turned), obstacle)).collect();
        Self(distinct.into_par_iter().map(|(key, obstacle)| (key, region_of(obstacle))).collect())
    }

    fn about(&self, obstacle: &Obstacle) -> &Region {
        &self.0[&(obstacle.shape, obstacle.pose.turned)]
    }

    /// The rings of each obstacle's region, where that obstacle lies in the frame of `shape`.
    fn placed(&self, obstacles: &[&Obstacle], shape: &SearchShape) -> impl Iterator<Item = Vec<Point>> {
        obstacles.iter().flat_map(|obstacle| {
            let origin = shape.direction(obstacle.pose.offset);
            self.about(obstacle).iter().map(move |ring| ring.iter().map(|&corner| corner + origin).collect())
        })
    }
}
