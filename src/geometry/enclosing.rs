//! The smallest convex polygon and the smallest rectangle around a set of points.

use super::{Bounds, Point};

/// Counter-clockwise, without corners that lie on a side, by Andrew's monotone chain.
pub(crate) fn convex_hull(points: &[Point]) -> Vec<Point> {
    // Adding zero turns -0 into 0, which would otherwise sort apart from it.
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
    sorted.dedup();
    if sorted.len() < 2 {
        return sorted;
    }
    let mut hull = half_hull(sorted.iter().copied());
    hull.extend(half_hull(sorted.iter().rev().copied()));
    // Which corner comes first decides ties and last bits in the search. Any other would give layouts that are
    // as good, but not those that shops have on file for the same drawing.
    let corners_before_first = if points.len() > 3 { 2 } else { 1 };
    hull.rotate_left(corners_before_first);
    hull
}

/// The corners on the right of a sweep through the `sorted` points, without the last.
fn half_hull(sorted: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut chain: Vec<Point> = Vec::new();
    for point in sorted {
        while let [.., before, corner] = chain[..]
            && !turns_left(before, corner, point)
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

/// Exact, since rounding could otherwise make a hull that is not convex.
fn turns_left(before: Point, corner: Point, after: Point) -> bool {
    let [before, corner, after] = [before, corner, after].map(|Point { x, y }| robust::Coord { x, y });
    robust::orient2d(before, corner, after) > 0.0
}

/// The direction of the longer side of the rectangle of least area around `points`. That rectangle is flush with
/// a side of their convex hull, so each side is tried.
pub(crate) fn box_direction(points: &[Point]) -> Point {
    let hull = convex_hull(points);
    let Some(&origin) = hull.last() else { return Point::X_AXIS };
    let mut smallest: Option<TurnedBox> = None;
    let mut side_start = origin;
    for &side_end in &hull {
        let side = side_end - side_start;
        side_start = side_end;
        if side == Point::ORIGIN {
            continue;
        }
        let axis = side / side.x.hypot(side.y);
        let bounds = Bounds::of(hull.iter().map(|&corner| (corner - origin).unrotated(axis)));
        if smallest.as_ref().is_none_or(|smallest| bounds.area() < smallest.bounds.area()) {
            smallest = Some(TurnedBox { axis, bounds });
        }
    }
    let Some(TurnedBox { axis, bounds }) = smallest else { return Point::X_AXIS };
    let [_, lower_right, upper_right, upper_left] = bounds.corners().map(|corner| corner.rotated(axis) + origin);
    let along = upper_right - upper_left;
    let across = lower_right - upper_right;
    if along.length() >= across.length() { along.unit() } else { across.unit() }
}

/// A rectangle, as its bounds in coordinates whose x runs along `axis`.
struct TurnedBox {
    axis: Point,
    bounds: Bounds,
}

#[cfg(test)]
mod tests {
    use super::super::Circle;
    use super::*;

    #[test]
    fn collinear_and_repeated_points_change_nothing() {
        let turn = Point::from_angle(0.4);
        let points = [(0, 0), (40, 0), (40, 0), (80, 0), (80, 30), (80, 60), (30, 30), (0, 60), (0, 0)];
        let points = points.map(|(x, y)| Point::new(x.into(), y.into()).rotated(turn));
        assert!((super::super::polygon::signed_area(&convex_hull(&points)) - 4800.0).abs() < 1e-6);
        assert!(box_direction(&points).cross(turn).abs() < 1e-9);
        assert!((Circle::around(&points).radius - 50.0).abs() < 1e-6);
    }

    #[test]
    fn a_hull_is_convex_and_holds_every_point() {
        let mut rng = fastrand::Rng::with_seed(19);
        for count in 3..200 {
            // A coarse grid gives many repeated and collinear points.
            let points: Vec<_> = (0..count).map(|_| Point::new(rng.i8(-6..6).into(), rng.i8(-6..6).into())).collect();
            let hull = convex_hull(&points);
            assert!(hull.iter().all(|corner| points.contains(corner)));
            for (start, end) in super::super::polygon::sides(&hull) {
                assert!(points.iter().all(|&point| (end - start).cross(point - start) >= 0.0), "{points:?}");
                let on_side = hull.iter().filter(|&&corner| (end - start).cross(corner - start) == 0.0);
                assert_eq!(on_side.count(), 2, "{points:?}");
            }
        }
    }
}
