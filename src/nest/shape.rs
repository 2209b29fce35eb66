//! A part as the search sees it: a polygon that covers it, in the search's frame.
//!
//! A part's reference point is the centre of its enclosing circle, and the frame's axes are those of its smallest
//! rectangle, with x along the longer side. The table is round, so turning the axes changes nothing but the speed.

use std::f64::consts::TAU;

use super::field::Grid;
use super::site::Site;
use super::spot::Spot;
use crate::geometry::no_fit;
use crate::geometry::{Bounds, Point, Side, polygon, simplify};
use crate::geometry::{Circle, enclosing};
use crate::{Placement, Preform, Rotation};

/// Covers the rounding of placements and of the DXF's digits.
pub(super) const OUTPUT_ROUNDING_MM: f64 = 2e-5;

/// The convex hull follows arcs this many times more closely than the polygon. It decides whether a part that is
/// nearly as large as the table fits at all.
const HULL_REFINEMENT: f64 = 20.0;

/// How closely the regions follow the true shapes. Less detail only ever forbids more.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// The most corners of a part's polygon.
    pub corners: usize,
    /// Caps corners times total turning, which is about half the number of segments in a convolution.
    pub convolution: f64,
    /// How far a region's polygon may lie beyond a true rounded corner.
    pub tolerance_mm: f64,
    pub grid: Grid,
}

impl Detail {
    /// So many cells keep the lists short and a field within the processor's cache.
    pub const FINE: Self =
        Self { corners: 256, convolution: 700.0, tolerance_mm: 0.03, grid: Grid::quickest(16_000.0) };

    /// For kinds that are prepared after time is up. No search will use their regions, which need only be safe.
    pub const HURRIED: Self = Self { corners: 6, convolution: 120.0, tolerance_mm: 5.0, grid: Grid::smallest(4.0) };
}

/// What all kinds on a mixed table must have in common.
#[derive(Clone, Copy)]
pub(super) struct SharedFrame {
    /// The frame's x axis, in the parts' coordinates.
    pub axis: Point,
    /// The most that any outline strays from its drawing.
    pub deviation: f64,
    /// The side of a square as large as an average part with its clearance.
    pub size: f64,
    pub detail: Detail,
}

/// The part's measures in the search's frame, and the table's rules with every safety margin added.
pub(super) struct SearchShape {
    /// The frame's origin and x axis, in the part's coordinates.
    centre: Point,
    axis: Point,
    /// Whether what the search takes for the part as drawn is the turned part.
    is_turned_round: bool,
    /// Covers the part.
    polygon: Vec<Point>,
    /// Convex, and covers the part.
    pub hull: Vec<Point>,
    pub bounds: Bounds,
    /// Of the enclosing circle.
    pub radius: f64,
    /// The most that any part on the table strays from its drawing.
    pub deviation: f64,
    pub spacing: f64,
    pub usable_radius: f64,
    /// False also where turning the part would change nothing.
    pub may_turn: bool,
    pub detail: Detail,
}

impl SearchShape {
    /// `shared` is `None` for a part that has the table to itself.
    pub fn new(preform: &Preform, site: &Site, shared: Option<&SharedFrame>) -> Self {
        let table = &site.table;
        let polygon = preform.outline().flattened(preform.tolerance, Side::Right);
        let fine_hull =
            enclosing::convex_hull(&preform.outline().flattened(preform.tolerance / HULL_REFINEMENT, Side::Right));
        let Circle { centre, radius } = Circle::around(&fine_hull);
        let axis = shared.map_or_else(|| enclosing::box_direction(&fine_hull), |shared| shared.axis);
        let deviation = shared.map_or(preform.deviation, |shared| shared.deviation).max(site.deviation);
        let to_frame =
            |points: &[Point]| -> Vec<Point> { points.iter().map(|&point| (point - centre).unrotated(axis)).collect() };
        let fine_hull = to_frame(&fine_hull);
        Self {
            centre,
            axis,
            is_turned_round: false,
            polygon: to_frame(&polygon),
            hull: simplify::rightwards(&fine_hull, Detail::FINE.corners),
            bounds: Bounds::of(fine_hull),
            radius,
            deviation,
            spacing: table.spacing_mm() + 2.0 * deviation + OUTPUT_ROUNDING_MM,
            usable_radius: table.usable_radius() - deviation - OUTPUT_ROUNDING_MM,
            may_turn: table.rotation() == Rotation::HalfTurn && !preform.has_symmetric_outline(),
            detail: shared.map_or(Detail::FINE, |shared| shared.detail),
        }
    }

    /// For a part that has room among the obstacles only when it is turned. The search knows parts that may not turn,
    /// but none that must.
    pub fn only_turned(self) -> Self {
        let negated = |points: &[Point]| points.iter().map(|&point| -point).collect();
        Self {
            is_turned_round: true,
            polygon: negated(&self.polygon),
            hull: negated(&self.hull),
            bounds: Bounds::of([-self.bounds.min, -self.bounds.max]),
            may_turn: false,
            ..self
        }
    }

    /// Whether a spot means the same for both.
    pub fn faces_like(&self, other: &Self) -> bool {
        self.is_turned_round == other.is_turned_round && self.may_turn == other.may_turn
    }

    /// From the search's frame back to the table.
    pub fn placement(&self, spot: Spot) -> Placement {
        let turned = spot.turned != self.is_turned_round;
        let offset = spot.at.rotated(self.axis) - self.centre.negated_if(turned);
        Placement { kind: spot.kind.into(), ..Placement::new(offset, turned) }
    }

    /// From the table to the search's frame.
    pub fn spot(&self, placement: &Placement, kind: u16) -> Spot {
        let at = (placement.offset_mm + self.centre.negated_if(placement.turned)).unrotated(self.axis);
        Spot { at, turned: placement.turned != self.is_turned_round, kind }
    }

    /// A point of the part, in the search's frame.
    pub fn in_frame(&self, point: Point) -> Point {
        (point - self.centre).unrotated(self.axis)
    }

    /// A direction of the part's drawing, or a place on the table, in the search's frame.
    pub fn direction(&self, drawn: Point) -> Point {
        drawn.unrotated(self.axis)
    }

    /// A length that covers the search's single-precision rounding anywhere on the table.
    pub fn rounding(&self) -> f64 {
        /// About a dozen units in the last place of an `f32`.
        const RELATIVE: f64 = 1.5e-6;
        const LEAST_MM: f64 = 1e-3;
        (RELATIVE * self.usable_radius).max(LEAST_MM)
    }

    /// Whether the part can move on the table by clearly more than rounding.
    pub fn has_room(&self) -> bool {
        const LEAST_PLAY_IN_ROUNDINGS: f64 = 10.0;
        let reach = self.usable_radius - LEAST_PLAY_IN_ROUNDINGS * self.rounding();
        self.hull.iter().all(|corner| corner.length() <= reach)
    }

    /// A simple polygon that covers the part and is small enough to convolve.
    pub fn coarse_polygon(&self) -> Vec<Point> {
        coarse_polygon(&self.polygon, self.detail, self.spacing)
    }

    /// The inner-fit polygon: the positions at which the part, as drawn, lies within `radius` of the table's
    /// centre. It is convex and clockwise. Its corners lie on the true boundary, so its sides err inwards.
    pub fn inner_fit_polygon(&self, radius: f64) -> Vec<Point> {
        /// Evenly spread, so that halving cannot miss a bulge.
        const FIRST_SAMPLES: u32 = 16;
        /// In radians. It ends the halving at a sharp corner.
        const SMALLEST_STEP: f64 = 1e-7;
        /// On a huge table, it keeps the number of corners in bounds.
        const LEAST_RELATIVE_TOLERANCE: f64 = 1e-5;
        let tolerance = (self.detail.tolerance_mm / 2.0).max(LEAST_RELATIVE_TOLERANCE * radius);
        let sample = |angle: f64| BoundarySample { angle, point: self.furthest_position(angle, radius) };

        let mut ring = Vec::new();
        let mut from = sample(TAU);
        // A stack, so that the angles fall from a full turn to zero.
        let mut pending: Vec<BoundarySample> =
            (0..FIRST_SAMPLES).map(|step| sample(TAU * f64::from(step) / f64::from(FIRST_SAMPLES))).collect();
        while let Some(&to) = pending.last() {
            let middle = sample((from.angle + to.angle) / 2.0);
            let bulge = (to.point - from.point).unit().cross(middle.point - from.point).abs();
            if bulge > tolerance && from.angle - to.angle > SMALLEST_STEP {
                pending.push(middle);
            } else {
                ring.push(from.point);
                from = to;
                pending.pop();
            }
        }
        ring
    }

    /// Where the part is once it has slid from the centre at this angle until a corner reaches `radius`.
    fn furthest_position(&self, angle: f64, radius: f64) -> Point {
        let direction = Point::from_angle(angle);
        let travel = |corner: &Point| (radius.powi(2) - corner.cross(direction).powi(2)).sqrt() - corner.dot(direction);
        direction * self.hull.iter().map(travel).fold(f64::MAX, f64::min)
    }
}

/// A simple polygon that covers `fine` and is small enough to convolve. It is going to be grown by `clearance`.
pub(super) fn coarse_polygon(fine: &[Point], detail: Detail, clearance: f64) -> Vec<Point> {
    /// A polygon of this many corners convolves quickly, however much it winds.
    const FEW_CORNERS: usize = 32;
    let reduce = |polygon: &[Point], most: usize| simplify::rightwards_under_clearance(polygon, most, clearance);
    let is_too_intricate = |polygon: &[Point]| {
        polygon.len() > FEW_CORNERS && polygon.len() as f64 * no_fit::total_turning(polygon) > detail.convolution
    };
    let mut polygon = reduce(fine, detail.corners);
    while is_too_intricate(&polygon) {
        let a_tenth_fewer = reduce(&polygon, polygon.len() * 9 / 10);
        if a_tenth_fewer.len() == polygon.len() {
            break;
        }
        polygon = a_tenth_fewer;
    }
    // The pieces of a polygon that rounding has pinched apart must not be lost.
    let mut outlines = no_fit::resolve(&[polygon]).into_iter().filter(|ring| polygon::signed_area(ring) > 0.0);
    match (outlines.next(), outlines.next()) {
        (Some(only), None) => only,
        _ => simplify::rightwards(&enclosing::convex_hull(fine), Detail::FINE.corners),
    }
}

#[derive(Clone, Copy)]
struct BoundarySample {
    angle: f64,
    point: Point,
}
