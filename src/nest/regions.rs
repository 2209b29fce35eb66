//! Where a part may not be. With parts as points, two no-fit polygons hold the offsets at which two of a kind are
//! too close, and the outside of an inner-fit polygon holds the positions that are off the table. Where the
//! table has obstacles, the part's `free_space` says more.

use super::field::{DistanceField, Xy, negated_if, to_xy};
use super::free_space::FreeSpace;
use super::obstacles::{MovingPart, ObstaclePolygons};
use super::shape::{SearchShape, SharedFrame};
use super::spot::Spot;
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, Circle, Point};

/// How far a no-fit field's grid reaches beyond its region, as a share of a part's size. It covers the skin of the
/// search's neighbour lists.
pub(super) const NO_FIT_GRID_MARGIN: f64 = 0.25;

/// The same for the inner-fit field. Starts put parts well over the edge.
pub(super) const INNER_FIT_GRID_MARGIN: f64 = 1.5;

/// The slack, in multiples of the shape's rounding, so that it is never lost in that.
const SLACK_IN_ROUNDINGS: f64 = 8.0;

/// The regions of one kind of part.
pub(super) struct Regions {
    pub shape: SearchShape,
    /// Covers the part, and is small enough to convolve.
    pub polygon: Vec<Point>,
    /// Forbidden offsets between two parts that face the same way.
    pub alike: DistanceField,
    /// Forbidden offsets from a part as drawn to a turned one; `None` if none is turned.
    opposite: Option<DistanceField>,
    /// Forbidden positions of a part as drawn. Negate the position of a turned one.
    pub off_table: DistanceField,
    /// `None` on a table without obstacles.
    pub free: Option<FreeSpace>,
    /// The side of a square as large as the part with its clearance. Most tuned lengths are shares of it.
    pub size: f32,
    /// How far apart along each axis two parts can be and still collide.
    pub reach: Xy,
    /// Optimisers aim this far clear, so that they become legal in a finite number of steps.
    pub slack: f32,
}

impl Regions {
    /// `None` if the part has no room to move on the table, or rounding has lost a region.
    pub fn new(
        shape: SearchShape,
        grown_area: f64,
        shared: Option<&SharedFrame>,
        obstacles: &ObstaclePolygons<'_>,
    ) -> Option<Self> {
        if !shape.has_room() {
            return None;
        }
        let size = grown_area.sqrt();
        let margin = NO_FIT_GRID_MARGIN * shared.map_or(size, |shared| shared.size);
        let Facings { shape, polygon, free_regions } = Facings::among(obstacles, shape)?;
        let build_free = || (!free_regions.is_empty()).then(|| FreeSpace::new(free_regions, size, shape.detail));
        let build_off_table = || {
            let allowed = shape.inner_fit_polygon(shape.usable_radius - shape.rounding());
            DistanceField::new(vec![allowed], INNER_FIT_GRID_MARGIN * size, shape.detail.grid)
        };
        let build_alike = || no_fit_field(&shape, &polygon, &polygon, false, margin);
        let build_opposite =
            || if shape.may_turn { no_fit_field(&shape, &polygon, &polygon, true, margin) } else { None };
        let ((off_table, free), (alike, opposite)) =
            rayon::join(|| rayon::join(build_off_table, build_free), || rayon::join(build_alike, build_opposite));
        let alike = alike?;
        if shape.may_turn && opposite.is_none() {
            return None;
        }
        let both = alike.bounds.union(opposite.as_ref().map_or(Bounds::EMPTY, |field| field.bounds));
        let slack = (SLACK_IN_ROUNDINGS * shape.rounding()) as f32;
        Some(Self { shape, polygon, alike, opposite, off_table, free, size: size as f32, reach: reach_of(both), slack })
    }

    pub fn opposite(&self) -> &DistanceField {
        self.opposite.as_ref().unwrap_or(&self.alike)
    }

    /// The forbidden offsets between two parts. Negate the offset if the first is turned.
    #[inline(always)]
    pub fn between(&self, is_first_turned: bool, is_second_turned: bool) -> &DistanceField {
        if is_first_turned == is_second_turned { &self.alike } else { self.opposite() }
    }

    pub fn collide(&self, first: Spot, second: Spot) -> bool {
        let offset = negated_if(to_xy(second.at - first.at), first.turned);
        self.between(first.turned, second.turned).probe_if_within(offset, 0.0).is_some()
    }

    /// How far a part is from reaching over the margin, or too near an obstacle; negative once it does.
    #[inline]
    pub fn room(&self, spot: Spot) -> f64 {
        let at = to_xy(spot.at);
        match &self.free {
            Some(free) => free.field(spot.turned).distance(at).into(),
            None => self.off_table.distance(negated_if(at, spot.turned)).into(),
        }
    }

    /// As [`Self::room`], to within a cell or so.
    #[inline(always)]
    pub fn rough_room(&self, at: Xy, is_turned: bool) -> f32 {
        match &self.free {
            Some(free) => free.field(is_turned).rough_distance(at),
            None => self.off_table.rough_distance(negated_if(at, is_turned)),
        }
    }

    /// No legal position lies outside it. On a table without obstacles, it has this `radius` about the centre.
    pub fn circle_of_positions(&self, radius: f64) -> Circle {
        self.free.as_ref().map_or(Circle { centre: Point::ORIGIN, radius }, |free| free.circle)
    }

    /// A legal place for a first part: the table's centre, or else the nearest to it.
    pub fn first_place(&self) -> Spot {
        let middle = Spot::default();
        let Some(free) = self.free.as_ref().filter(|_| self.room(middle) < 0.0) else { return middle };
        free.places.iter().copied().min_by(|a, b| a.at.length().total_cmp(&b.at.length())).unwrap_or(middle)
    }

    /// The corners of the inner-fit polygon: positions at which a part as drawn touches the margin.
    pub fn margin_positions(&self) -> &[Point] {
        &self.off_table.rings[0]
    }
}

/// The ways that a part can face on a table, and where it may lie for each.
struct Facings {
    shape: SearchShape,
    polygon: Vec<Point>,
    /// For the part as drawn and, if it may turn, turned. There are none without obstacles.
    free_regions: Vec<Region>,
}

impl Facings {
    /// `None` if the obstacles leave the part no room either way.
    fn among(obstacles: &ObstaclePolygons<'_>, mut shape: SearchShape) -> Option<Self> {
        let polygon = shape.coarse_polygon();
        if !obstacles.site.has_obstacles() {
            return Some(Self { shape, polygon, free_regions: Vec::new() });
        }
        let free_if =
            |is_turned: bool| obstacles.free_region(MovingPart { shape: &shape, polygon: &polygon, is_turned });
        let (as_drawn, turned) =
            rayon::join(|| free_if(false), || if shape.may_turn { free_if(true) } else { Region::new() });
        match (as_drawn.is_empty(), turned.is_empty()) {
            (false, false) => Some(Self { shape, polygon, free_regions: vec![as_drawn, turned] }),
            (false, true) => {
                shape.may_turn = false;
                Some(Self { shape, polygon, free_regions: vec![as_drawn] })
            }
            (true, false) => {
                let polygon = polygon.into_iter().map(|corner| -corner).collect();
                Some(Self { shape: shape.only_turned(), polygon, free_regions: vec![turned] })
            }
            (true, true) => None,
        }
    }
}

/// How far `bounds` reach from the origin along each axis.
pub(super) fn reach_of(bounds: Bounds) -> Xy {
    [bounds.max.x.max(-bounds.min.x) as f32, bounds.max.y.max(-bounds.min.y) as f32]
}

/// The forbidden offsets from `first`, as drawn, to `second`, as drawn or turned, under the rules of `shape`. The
/// grid reaches `margin` further. `None` if rounding has lost the region.
pub(super) fn no_fit_field(
    shape: &SearchShape,
    first: &[Point],
    second: &[Point],
    is_opposite: bool,
    margin: f64,
) -> Option<DistanceField> {
    let too_close =
        no_fit_region(first, second, is_opposite, shape.spacing + shape.rounding(), shape.detail.tolerance_mm);
    (!too_close.is_empty()).then(|| DistanceField::new(too_close, margin, shape.detail.grid))
}

/// The offsets from `first` to `second`, as drawn or turned, at which they are closer than `distance`.
pub(super) fn no_fit_region(
    first: &[Point],
    second: &[Point],
    is_turned: bool,
    distance: f64,
    tolerance: f64,
) -> Region {
    // The no-fit polygon is the Minkowski sum of the first and the negated second. Turning it negates it again.
    let negated: Vec<Point> = second.iter().map(|point| point.negated_if(!is_turned)).collect();
    no_fit::grown(&no_fit::minkowski_sum(first, &negated), distance, tolerance)
}
