//! Plain rows of pairs, each a part and a turned one that face each other along a side of their hull.
//!
//! This is the floor for long, thin parts. The search works in single precision and keeps a safety margin at each
//! contact, and its steps and grids are sized by the part's area; all that is coarse beside a needle's width.

use super::published;
use super::shape::SearchShape;
use super::spot::Spot;
use crate::geometry::{Bounds, Edge, Point, enclosing, polygon};

/// So many of the longest sides are tried: all that a triangle has.
const SIDES_TRIED: usize = 3;

/// A pair must save this share of two rectangles to be worth laying out.
const LEAST_SAVING: f64 = 0.02;

/// A part at the origin with its turned partner, in their smallest rectangle.
struct Pair {
    partner: Point,
    /// The direction of the rectangle's longer side.
    axis: Point,
    /// In coordinates along `axis`.
    bounds: Bounds,
}

impl Pair {
    fn along(side: &Edge, shape: &SearchShape) -> Self {
        // A half turn about the side's middle lays that side on itself, and the spacing then moves it outwards.
        let partner = side.start + side.end - side.chord().unit().left() * shape.spacing;
        let both: Vec<Point> = shape.hull.iter().flat_map(|&corner| [corner, partner - corner]).collect();
        let axis = enclosing::box_direction(&enclosing::convex_hull(&both));
        Self { partner, axis, bounds: Bounds::of(both.iter().map(|corner| corner.unrotated(axis))) }
    }
}

pub(super) fn pair_rows(shape: &SearchShape) -> Vec<Spot> {
    if !shape.may_turn {
        return Vec::new();
    }
    let mut sides: Vec<Edge> = polygon::sides(&shape.hull).map(|(start, end)| Edge::line(start, end)).collect();
    sides.sort_by(|a, b| b.chord().length().total_cmp(&a.chord().length()));
    let room = |bounds: Bounds| bounds.grown(shape.spacing / 2.0).area();
    let pairs = sides.iter().take(SIDES_TRIED).map(|side| Pair::along(side, shape));
    let tightest = pairs.min_by(|a, b| room(a.bounds).total_cmp(&room(b.bounds)));
    let saves_room = |pair: &Pair| room(pair.bounds) < 2.0 * (1.0 - LEAST_SAVING) * room(shape.bounds);
    let Some(pair) = tightest.filter(saves_room) else { return Vec::new() };

    let mut spots = Vec::new();
    for centre in published::rectangles(pair.bounds.size(), shape.usable_radius, shape.spacing) {
        // The table is round, so the rows can be turned to suit the pair, while the parts keep their direction.
        let at = (centre - pair.bounds.centre()).rotated(pair.axis);
        spots.extend([Spot::new(at, false), Spot::new(at + pair.partner, true)]);
    }
    spots
}
