//! The problem as the search sees it: parts are points, and for each kind three regions say where they may not be.
//!
//! A part's point is the centre of its enclosing circle, and the axes are turned to its smallest
//! rectangle, x along the longer side. The table is round, so that changes nothing but the speed.

use std::f64::consts::TAU;

use super::field::{DistanceField, Xy, to_xy};
use crate::geometry::enclosing::{self, Circle};
use crate::geometry::no_fit::{self, Region};
use crate::geometry::{Bounds, Point, Side, polygon, simplify};
use crate::{Placement, Preform, Rotation, Table};

/// How closely the regions follow the true shapes. Less detail only ever forbids more.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub corners: usize,
    /// Caps corners times total turning, which is about half the number of segments in a convolution.
    pub convolution: f64,
    /// How far a region's polygon may lie beyond a true rounded corner.
    pub tolerance_mm: f64,
    /// Of a field's grid.
    pub cells: f64,
}

impl Detail {
    /// Its cells keep the lists short and a field within the processor's cache.
    pub const FINE: Self = Self { corners: 256, convolution: 700.0, tolerance_mm: 0.03, cells: 16_000.0 };

    /// For kinds that are prepared after time is up. No search will use their regions, which need only be safe.
    pub const HURRIED: Self = Self { corners: 6, convolution: 120.0, tolerance_mm: 5.0, cells: 4.0 };
}

/// What the kinds on one table have in common.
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

/// A part's place in the search's frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub at: Point,
    pub turned: bool,
    pub kind: u16,
}

impl Spot {
    /// Of the first kind, or the only one.
    pub fn new(at: Point, turned: bool) -> Self {
        Self { at, turned, kind: 0 }
    }
}

/// The part's convex measures in the search's frame, and the rules with every safety margin added.
pub(super) struct SearchShape {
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
    detail: Detail,
}

impl SearchShape {
    /// `shared` is `None` for a part that has the table to itself.
    pub fn new(preform: &Preform, table: &Table, shared: Option<&SharedFrame>) -> Self {
        // Covers the rounding of placements and of the DXF's digits.
        const ROUNDING_MM: f64 = 2e-5;
        let polygon = preform.outline().flattened(preform.tolerance, Side::Right);
        let fine = enclosing::convex_hull(&preform.outline().flattened(preform.tolerance / 20.0, Side::Right));
        let Circle { centre, radius } = Circle::around(&fine);
        let (axis, deviation, detail) = match shared {
            Some(shared) => (shared.axis, shared.deviation, shared.detail),
            None => (enclosing::box_direction(&fine), preform.deviation, Detail::FINE),
        };
        let to_frame =
            |points: &[Point]| points.iter().map(|&point| (point - centre).unrotated(axis)).collect::<Vec<Point>>();
        let fine = to_frame(&fine);
        Self {
            centre,
            axis,
            polygon: to_frame(&polygon),
            hull: simplify::rightwards(&fine, Detail::FINE.corners),
            bounds: Bounds::of(fine),
            radius,
            detail,
            spacing: table.spacing_mm() + 2.0 * deviation + ROUNDING_MM,
            usable_radius: table.usable_radius() - deviation - ROUNDING_MM,
            may_turn: table.rotation() == Rotation::HalfTurn && !preform.has_symmetric_outline(),
        }
    }

    pub fn placement(&self, spot: Spot) -> Placement {
        let offset = spot.at.rotated(self.axis) - self.centre.negated_if(spot.turned);
        Placement { kind: spot.kind.into(), ..Placement::new(offset, spot.turned) }
    }

    /// A point of the part, in the search's frame.
    pub fn in_frame(&self, point: Point) -> Point {
        (point - self.centre).unrotated(self.axis)
    }

    /// A direction of the part's drawing, in the search's frame.
    pub fn direction(&self, drawn: Point) -> Point {
        drawn.unrotated(self.axis)
    }

    /// Covers single-precision rounding anywhere on the table.
    fn rounding(&self) -> f64 {
        (1.5e-6 * self.usable_radius).max(1e-3)
    }

    /// Whether the part can move on the table.
    pub fn has_room(&self) -> bool {
        self.hull.iter().all(|corner| corner.length() <= self.usable_radius - 10.0 * self.rounding())
    }

    /// The forbidden offsets from `first`, as drawn, to `second`, as drawn or turned. The grid reaches `margin` further.
    pub fn no_fit(&self, first: &[Point], second: &[Point], is_opposite: bool, margin: f64) -> Option<DistanceField> {
        let second: Vec<Point> = second.iter().map(|point| point.negated_if(!is_opposite)).collect();
        let region: Region = no_fit::grown(
            &no_fit::minkowski_sum(first, &second),
            self.spacing + self.rounding(),
            self.detail.tolerance_mm,
        );
        (!region.is_empty()).then(|| DistanceField::new(region, margin, self.detail.cells))
    }

    /// A simple polygon that covers the part and is small enough to convolve.
    fn coarse_polygon(&self) -> Vec<Point> {
        let reduce = |polygon: &[Point], most: usize| simplify::rightwards_under_clearance(polygon, most, self.spacing);
        let mut polygon = reduce(&self.polygon, self.detail.corners);
        while polygon.len() > 32 && polygon.len() as f64 * no_fit::total_turning(&polygon) > self.detail.convolution {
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
            let bulges = (to.1 - from.1).unit().cross(middle.1 - from.1).abs()
                > (self.detail.tolerance_mm / 2.0).max(1e-5 * usable_radius);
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

pub(super) struct Regions {
    pub outline: SearchShape,
    /// Covers the part, and is small enough to convolve.
    pub polygon: Vec<Point>,
    /// Forbidden offsets between two parts that face the same way.
    pub same: DistanceField,
    /// Forbidden offsets from a part as drawn to a turned one; `same` again if none is turned.
    opposite: Option<DistanceField>,
    /// Forbidden positions of a part as drawn; negate for a turned one.
    pub wall: DistanceField,
    /// The side of a square as large as the part with its clearance.
    pub size: f32,
    /// How far apart along each axis two parts can be and still collide.
    pub reach: Xy,
    /// Optimisers aim this far clear, so that they become legal in a finite number of steps.
    pub slack: f32,
}

impl Regions {
    /// `None` if the part has no room to move on the table.
    pub fn new(outline: SearchShape, grown_area: f64, shared: Option<&SharedFrame>) -> Option<Self> {
        if !outline.has_room() {
            return None;
        }
        let (size, rounding) = (grown_area.sqrt(), outline.rounding());
        let margin = 0.25 * shared.map_or(size, |shared| shared.size);
        let polygon = outline.coarse_polygon();
        let no_fit = |is_opposite: bool| outline.no_fit(&polygon, &polygon, is_opposite, margin);
        let (wall, (same, opposite)) = rayon::join(
            || {
                DistanceField::new(
                    vec![outline.allowed_positions(outline.usable_radius - rounding)],
                    1.5 * size,
                    outline.detail.cells,
                )
            },
            || rayon::join(|| no_fit(false), || outline.may_turn.then(|| no_fit(true))),
        );
        let (same, opposite) = (same?, opposite.map_or(Some(None), |field| field.map(Some))?);
        let both = same.bounds.union(opposite.as_ref().map_or(Bounds::EMPTY, |field| field.bounds));
        let reach = [both.max.x.max(-both.min.x) as f32, both.max.y.max(-both.min.y) as f32];
        Some(Self { outline, polygon, same, opposite, wall, size: size as f32, reach, slack: (8.0 * rounding) as f32 })
    }

    pub fn opposite(&self) -> &DistanceField {
        self.opposite.as_ref().unwrap_or(&self.same)
    }

    /// The field and the point in it that decide about two parts `offset` apart.
    #[inline(always)]
    pub fn pair(&self, offset: Xy, turned: [bool; 2]) -> (&DistanceField, Xy) {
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
