//! The problem as the search sees it: parts are points, and three regions say where they may not be.
//!
//! A part's point is the centre of its enclosing circle, and the axes are turned to its smallest
//! rectangle, x along the longer side. The table is round, so that changes nothing but the speed.

use std::f64::consts::TAU;

use super::field::{Field, Xy, to_xy};
use crate::geometry::enclosing::{self, Circle};
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, Point, Side, polygon, simplify};
use crate::{Placement, Preform, Rotation, Table};

/// How far the regions' polygons may lie beyond the true rounded boundaries.
const CORNER_TOLERANCE_MM: f64 = 0.03;
const WALL_TOLERANCE_MM: f64 = 0.015;

const MOST_CORNERS: usize = 256;

/// Caps corners times total turning, which is about half the number of segments in a convolution.
const MOST_CONVOLUTION: f64 = 700.0;

/// A part's place in the search's frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub at: Point,
    pub turned: bool,
}

/// The part's convex measures in the search's frame, and the rules with every safety margin added.
pub(super) struct Outline {
    /// The frame's origin and x axis, in the part's coordinates.
    centre: Point,
    axis: Point,
    /// Covers the part.
    polygon: Vec<Point>,
    pub hull: Vec<Point>,
    pub bounds: Bounds,
    pub radius: f64,
    pub spacing: f64,
    pub usable_radius: f64,
    pub may_turn: bool,
}

impl Outline {
    pub fn new(preform: &Preform, table: &Table) -> Self {
        // Covers the rounding of placements and of the DXF's digits.
        const ROUNDING_MM: f64 = 2e-5;
        let polygon = preform.outline().flattened(preform.tolerance, Side::Right);
        let fine = enclosing::convex_hull(&preform.outline().flattened(preform.tolerance / 20.0, Side::Right));
        let (Circle { centre, radius }, axis) = (Circle::around(&fine), enclosing::box_direction(&fine));
        let to_frame =
            |points: &[Point]| points.iter().map(|&point| (point - centre).unrotated(axis)).collect::<Vec<Point>>();
        let fine = to_frame(&fine);
        Self {
            centre,
            axis,
            polygon: to_frame(&polygon),
            hull: simplify::rightwards(&fine, MOST_CORNERS),
            bounds: Bounds::of(fine),
            radius,

            spacing: table.spacing_mm() + 2.0 * preform.deviation + ROUNDING_MM,
            usable_radius: table.usable_radius() - preform.deviation - ROUNDING_MM,
            may_turn: table.rotation() == Rotation::HalfTurn && !preform.has_symmetric_outline(),
        }
    }

    pub fn placement(&self, spot: Spot) -> Placement {
        Placement::new(spot.at.rotated(self.axis) - self.centre.negated_if(spot.turned), spot.turned)
    }

    /// A direction of the part's drawing, in the search's frame.
    pub fn direction(&self, drawn: Point) -> Point {
        drawn.unrotated(self.axis)
    }

    /// A simple polygon that covers the part and is small enough to convolve.
    fn coarse_polygon(&self) -> Vec<Point> {
        let reduce = |polygon: &[Point], most: usize| simplify::rightwards_under_clearance(polygon, most, self.spacing);
        let mut polygon = reduce(&self.polygon, MOST_CORNERS);
        while polygon.len() > 32 && polygon.len() as f64 * no_fit::total_turning(&polygon) > MOST_CONVOLUTION {
            let fewer = reduce(&polygon, polygon.len() * 9 / 10);
            if fewer.len() == polygon.len() {
                break;
            }
            polygon = fewer;
        }
        // The pieces of a polygon pinched by rounding must not be lost.
        let mut outlines = no_fit::resolve(&[polygon]).into_iter().filter(|ring| polygon::signed_area(ring) > 0.0);
        match (outlines.next(), outlines.next()) {
            (Some(only), None) => only,
            _ => self.hull.clone(),
        }
    }

    /// The positions at which the part is on the table: a convex polygon, here clockwise.
    fn allowed_positions(&self, usable_radius: f64) -> Vec<Point> {
        let boundary = |angle: f64| {
            let direction = Point::from_angle(angle);
            let exit = |corner: &Point| {
                (usable_radius.powi(2) - corner.cross(direction).powi(2)).sqrt() - corner.dot(direction)
            };
            direction * self.hull.iter().map(exit).fold(f64::MAX, f64::min)
        };
        let mut ring = vec![boundary(TAU)];
        let mut pending: Vec<(f64, Point)> =
            (0..16).map(|i| TAU * f64::from(i) / 16.0).map(|angle| (angle, boundary(angle))).collect();
        let mut from = (TAU, ring[0]);
        while let Some(&to) = pending.last() {
            let middle = ((from.0 + to.0) / 2.0, boundary((from.0 + to.0) / 2.0));
            let bulges =
                (to.1 - from.1).unit().cross(middle.1 - from.1).abs() > WALL_TOLERANCE_MM.max(1e-5 * usable_radius);
            if bulges && from.0 - to.0 > 1e-7 {
                pending.push(middle);
            } else {
                ring.push(to.1);
                from = to;
                pending.pop();
            }
        }
        ring.pop();
        ring
    }
}

pub(super) struct Space {
    pub outline: Outline,
    /// Forbidden offsets between two parts that face the same way.
    pub same: Field,
    /// Forbidden offsets from a part as drawn to a turned one; `same` again if none is turned.
    opposite: Option<Field>,
    /// Forbidden positions of a part as drawn; negate for a turned one.
    pub wall: Field,
    /// The side of a square as large as the part with its clearance.
    pub size: f32,
    /// How far apart along each axis two parts can be and still collide.
    pub reach: Xy,
    /// Optimisers aim this far clear, so that they become legal in a finite number of steps.
    pub slack: f32,
}

impl Space {
    /// `None` if the part has no room to move on the table.
    pub fn new(outline: Outline, grown_area: f64) -> Option<Self> {
        // Covers single-precision rounding anywhere on the table.
        let rounding = (1.5e-6 * outline.usable_radius).max(1e-3);
        if outline.hull.iter().any(|corner| corner.length() > outline.usable_radius - 10.0 * rounding) {
            return None;
        }
        let size = grown_area.sqrt();
        let polygon = outline.coarse_polygon();
        let no_fit = |other: &[Point]| {
            let region: Region =
                no_fit::grown(&no_fit::minkowski_sum(&polygon, other), outline.spacing + rounding, CORNER_TOLERANCE_MM);
            (!region.is_empty()).then(|| Field::new(region, 0.25 * size))
        };
        let (wall, (same, opposite)) = rayon::join(
            || Field::new(vec![outline.allowed_positions(outline.usable_radius - rounding)], 1.5 * size),
            || {
                rayon::join(
                    || no_fit(&polygon.iter().map(|&p| -p).collect::<Vec<Point>>()),
                    || outline.may_turn.then(|| no_fit(&polygon)),
                )
            },
        );
        let (same, opposite) = (same?, opposite.map_or(Some(None), |field| field.map(Some))?);
        let both = same.bounds.union(opposite.as_ref().map_or(Bounds::EMPTY, |field| field.bounds));
        let reach = [both.max.x.max(-both.min.x) as f32, both.max.y.max(-both.min.y) as f32];
        Some(Self { outline, same, opposite, wall, size: size as f32, reach, slack: (8.0 * rounding) as f32 })
    }

    pub fn opposite(&self) -> &Field {
        self.opposite.as_ref().unwrap_or(&self.same)
    }

    /// The field and the point in it that decide about two parts `offset` apart.
    #[inline(always)]
    pub fn pair(&self, offset: Xy, turned: [bool; 2]) -> (&Field, Xy) {
        (if turned[0] == turned[1] { &self.same } else { self.opposite() }, facing(offset, turned[0]))
    }

    pub fn collide(&self, a: Spot, b: Spot) -> bool {
        let (field, at) = self.pair(to_xy(b.at - a.at), [a.turned, b.turned]);
        field.within(at, 0.0).is_some()
    }

    /// How far a part is from reaching over the margin; negative once it does.
    pub fn room(&self, spot: Spot) -> f64 {
        self.wall.distance(facing(to_xy(spot.at), spot.turned)).into()
    }
}

#[inline(always)]
pub(super) fn facing([x, y]: Xy, turned: bool) -> Xy {
    if turned { [-x, -y] } else { [x, y] }
}
