//! Where a part may lie on a table with obstacles: its inner-fit polygon, less its no-fit polygon with each obstacle.
//!
//! That is one region for each way that the part faces. So however many obstacles there are, the search asks one field
//! for each part, and a part that lies on an obstacle is pushed towards the nearest place that is free.

use fastrand::Rng;
use rayon::prelude::*;

use super::field::DistanceField;
use super::regions::{INNER_FIT_GRID_MARGIN, no_fit_region};
use super::shape::{Detail, OUTPUT_ROUNDING_MM, SearchShape, coarse_polygon};
use super::site::{Obstacle, ObstacleShape, Site};
use super::spot::Spot;
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, BoundsIndex, Circle, Point, Side, polygon, simplify};

/// An area to keep out of is followed only this closely. A part that stays gets the search's own detail, since the gap
/// that a deleted part leaves has no room to spare.
const AREA_TOLERANCE_MM: f64 = 0.25;

/// With more obstacles than this, most are parts that lie among others and border no free space. A rough pass then
/// finds those that matter.
const MOST_OBSTACLES_AT_ONCE: usize = 60;

/// The corners of a no-fit polygon in that rough pass.
const ROUGH_CORNERS: usize = 20;

/// Places along the boundary for each length of a part's size. Its corners come besides.
const PLACES_PER_SIZE: f64 = 8.0;

/// Where the boundary turns by more than this, a part touches two things at once. Rounded corners turn less.
const CORNER_TURN_RAD: f64 = 0.3;

/// The polygons that cover a site's obstacles, which all kinds of part share.
pub(super) struct ObstaclePolygons<'a> {
    pub site: &'a Site,
    /// By shape, in its own coordinates.
    polygons: Vec<Vec<Point>>,
}

impl<'a> ObstaclePolygons<'a> {
    pub fn new(site: &'a Site, detail: Detail) -> Self {
        let cover = |shape: &ObstacleShape| {
            let tolerance = if shape.is_part { shape.preform.tolerance } else { AREA_TOLERANCE_MM };
            let fine = shape.preform.outline().flattened(tolerance, Side::Right);
            coarse_polygon(&fine, detail, site.distance_to_keep(shape, 0.0))
        };
        Self { site, polygons: site.shapes.par_iter().map(cover).collect() }
    }

    /// The positions at which the part is on the table and clear of every obstacle. `part` is the polygon of `shape`.
    pub fn free_region(&self, shape: &SearchShape, part: &[Point], is_turned: bool) -> Region {
        let inner_fit = shape.inner_fit_polygon(shape.usable_radius - shape.rounding());
        let on_table = vec![inner_fit.iter().rev().map(|corner| corner.negated_if(is_turned)).collect()];
        let no_fits = NoFits::new(self, shape, part, is_turned);
        let obstacles = &self.site.obstacles;
        if obstacles.len() <= MOST_OBSTACLES_AT_ONCE {
            return no_fit::without(&on_table, obstacles.iter().flat_map(|obstacle| no_fits.placed(obstacle)));
        }
        let rough = no_fits.shrunk();
        let at_most = no_fit::without(&on_table, obstacles.iter().flat_map(|obstacle| rough.placed(obstacle)));
        let sides = at_most.iter().flat_map(|ring| polygon::sides(ring));
        let boundary = BoundsIndex::new(sides.map(|(start, end)| Bounds::of([start, end])));
        let matters = |obstacle: &&Obstacle| {
            let has_vanished = rough.of(obstacle).is_empty();
            has_vanished || boundary.meeting(no_fits.bounds_of(obstacle)).next().is_some()
        };
        no_fit::without(&at_most, obstacles.iter().filter(matters).flat_map(|obstacle| no_fits.placed(obstacle)))
    }
}

/// The no-fit regions of one part, which faces one way, with each shape of obstacle.
struct NoFits<'a> {
    shape: &'a SearchShape,
    /// By the obstacle's shape, and then whether it is turned. Each is about the obstacle's origin.
    regions: Vec<[Region; 2]>,
}

impl<'a> NoFits<'a> {
    fn new(obstacles: &ObstaclePolygons<'_>, shape: &'a SearchShape, part: &[Point], is_turned: bool) -> Self {
        let site = obstacles.site;
        let mut occurs = vec![[false; 2]; site.shapes.len()];
        for obstacle in &site.obstacles {
            occurs[obstacle.shape][usize::from(obstacle.pose.turned)] = true;
        }
        let region = |index: usize, is_obstacle_turned: bool| {
            if !occurs[index][usize::from(is_obstacle_turned)] {
                return Region::new();
            }
            let obstacle = &site.shapes[index];
            let in_frame = |&corner: &Point| shape.direction(corner).negated_if(is_obstacle_turned);
            let fixed: Vec<Point> = obstacles.polygons[index].iter().map(in_frame).collect();
            let distance = site.distance_to_keep(obstacle, shape.deviation) + OUTPUT_ROUNDING_MM + shape.rounding();
            let own_tolerance = shape.detail.tolerance_mm;
            let tolerance = if obstacle.is_part { own_tolerance } else { own_tolerance.max(AREA_TOLERANCE_MM) };
            let region = no_fit_region(&fixed, part, is_turned, distance, tolerance);
            if region.is_empty() { box_around(&fixed, shape.radius + distance) } else { region }
        };
        let regions = (0..site.shapes.len()).into_par_iter().map(|index| [region(index, false), region(index, true)]);
        Self { shape, regions: regions.collect() }
    }

    /// With few corners, and nowhere larger.
    fn shrunk(&self) -> Self {
        let shrunk = |region: &Region| {
            let rings: Region = region.iter().map(|ring| simplify::leftwards(ring, ROUGH_CORNERS)).collect();
            no_fit::resolve(&rings)
        };
        Self { shape: self.shape, regions: self.regions.iter().map(|both| both.each_ref().map(shrunk)).collect() }
    }

    fn of(&self, obstacle: &Obstacle) -> &Region {
        &self.regions[obstacle.shape][usize::from(obstacle.pose.turned)]
    }

    /// Its rings, where the obstacle lies.
    fn placed(&self, obstacle: &Obstacle) -> impl Iterator<Item = Vec<Point>> + use<'_, 'a> {
        let origin = self.shape.direction(obstacle.pose.offset);
        self.of(obstacle).iter().map(move |ring| ring.iter().map(|&corner| corner + origin).collect())
    }

    fn bounds_of(&self, obstacle: &Obstacle) -> Bounds {
        Bounds::of(self.placed(obstacle).flatten())
    }
}

/// For where rounding has lost a no-fit region. It forbids all that the region would.
fn box_around(polygon: &[Point], reach: f64) -> Region {
    /// The part's polygon reaches a little beyond its enclosing circle.
    const SAFETY_FACTOR: f64 = 1.1;
    vec![Bounds::of(polygon.iter().copied()).grown(SAFETY_FACTOR * reach).corners().into()]
}

/// The free regions of one kind of part, made quick to ask.
pub(super) struct FreeSpace {
    /// For the part as drawn and, if it may turn, turned. Each is negative where the part may not lie.
    fields: Vec<DistanceField>,
    /// Along the boundaries, from the lowest up. There is at least one.
    pub places: Vec<Spot>,
    /// Around all free positions.
    pub circle: Circle,
    /// About how many parts the free space would hold if they packed without waste.
    pub room_in_parts: f64,
    /// Of all boundaries together.
    pub sides: usize,
}

impl FreeSpace {
    /// `regions` are for the part as drawn and perhaps turned, and none is empty. `size` is the part's.
    pub fn new(regions: Vec<Region>, size: f64, detail: Detail) -> Self {
        let mut places = Vec::new();
        for (region, is_turned) in regions.iter().zip([false, true]) {
            places.extend(region.iter().flat_map(|ring| places_along(ring, size)).map(|at| Spot::new(at, is_turned)));
        }
        places.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
        let corners: Vec<Point> = regions.iter().flatten().flatten().copied().collect();
        let room_in_parts = regions.iter().map(|region| room_in_parts(region, size)).fold(0.0, f64::max);
        // A field takes the positions that are forbidden, which lie on the other side of each ring.
        let field = |mut region: Region| {
            region.iter_mut().for_each(|ring| ring.reverse());
            DistanceField::new(region, INNER_FIT_GRID_MARGIN * size, detail.grid).without_rings()
        };
        let fields = regions.into_par_iter().map(field).collect();
        Self { fields, places, circle: Circle::around(&corners), room_in_parts, sides: corners.len() }
    }

    #[inline(always)]
    pub fn field(&self, is_turned: bool) -> &DistanceField {
        &self.fields[usize::from(is_turned).min(self.fields.len() - 1)]
    }

    /// A free place on the boundary, or with `is_inner` one on the way from there to another.
    pub fn random_place(&self, is_inner: bool, rng: &mut Rng) -> Spot {
        let [place, other] = [(); 2].map(|()| self.places[rng.usize(..self.places.len())]);
        if is_inner { Spot { at: place.at.lerp(other.at, rng.f64() / 2.0), ..place } } else { place }
    }
}

/// The ring's corners, and points between them at even steps. A ring that is too small for either gives its start.
fn places_along(ring: &[Point], size: f64) -> Vec<Point> {
    let step = size / PLACES_PER_SIZE;
    let mut places = vec![ring[0]];
    let mut to_next_place = step;
    for corner @ [start, end, _] in polygon::corners(ring) {
        let length = start.distance(end);
        while to_next_place < length {
            places.push(start.lerp(end, to_next_place / length));
            to_next_place += step;
        }
        to_next_place -= length;
        if polygon::turn_at(corner) > CORNER_TURN_RAD {
            places.push(end);
        }
    }
    places
}

/// By Oler's inequality for squares: parts fill the region's area, half of them stick out along its boundary, and each
/// separate piece holds one more.
fn room_in_parts(region: &Region, size: f64) -> f64 {
    let of_ring = |ring: &Vec<Point>| {
        let area = polygon::signed_area(ring);
        area / (size * size) + polygon::perimeter(ring) / (2.0 * size) + area.signum()
    };
    region.iter().map(of_ring).sum()
}
