//! Plain rows of pairs, each a part and a turned one that face each other along a side of their hull.
//!
//! This is the floor for long, thin parts. The search works in single precision and keeps a safety margin at each
//! contact, and its steps and grids are sized by the part's area; all that is coarse beside a needle's width.

use super::published;
use super::space::{SearchShape, Spot};
use crate::geometry::{Bounds, Point, enclosing, polygon};

/// So many of the longest sides are tried.
const SIDES: usize = 3;

/// A pair must save this share of two rectangles to be worth laying out.
const LEAST_SAVING: f64 = 0.02;

pub(super) fn pair_rows(outline: &SearchShape) -> Vec<Spot> {
    let mut sides: Vec<(Point, Point)> = polygon::sides(&outline.hull).filter(|_| outline.may_turn).collect();
    sides.sort_by(|a, b| b.0.distance(b.1).total_cmp(&a.0.distance(a.1)));
    let room = |bounds: Bounds| bounds.grown(outline.spacing / 2.0).area();
    let pair = |&(start, end): &(Point, Point)| {
        let partner = start + end - (end - start).unit().left() * outline.spacing;
        let both: Vec<Point> = outline.hull.iter().flat_map(|&corner| [corner, partner - corner]).collect();
        let axis = enclosing::box_direction(&enclosing::convex_hull(&both));
        (partner, axis, Bounds::of(both.iter().map(|corner| corner.unrotated(axis))))
    };
    let tightest = sides.iter().take(SIDES).map(pair).min_by(|a, b| room(a.2).total_cmp(&room(b.2)));
    let Some((partner, axis, bounds)) =
        tightest.filter(|pair| room(pair.2) < 2.0 * (1.0 - LEAST_SAVING) * room(outline.bounds))
    else {
        return Vec::new();
    };
    let both = |centre: Point| {
        let at = (centre - bounds.centre()).rotated(axis);
        [Spot::new(at, false), Spot::new(at + partner, true)]
    };
    published::rectangles(bounds.size(), outline.usable_radius, outline.spacing).into_iter().flat_map(both).collect()
}
