//! Minkowski sums and offsets. Each builds closed paths whose winding number is positive exactly
//! on the result, and leaves the clean-up to `i_overlay`.

use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::{PI, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::{Point, polygon};

/// Rings with the inside on their left: outlines counter-clockwise, holes clockwise.
pub(crate) type Region = Vec<Vec<Point>>;

/// Where the winding number of `paths` is positive.
pub(crate) fn resolve(paths: &[Vec<Point>]) -> Region {
    let paths: Vec<Vec<[f64; 2]>> = paths.iter().map(|path| path.iter().map(|p| [p.x, p.y]).collect()).collect();
    let rings = paths.simplify_shape(FillRule::Positive).into_iter().flatten();
    rings.map(|ring| ring.into_iter().map(|[x, y]| Point::new(x, y)).collect()).collect()
}

/// How many full turns the direction of travel makes, left and right added up: 1 for a convex
/// polygon. The cost of a Minkowski sum grows with it.
pub(crate) fn total_turning(points: &[Point]) -> f64 {
    polygon::corners(points).map(|[a, b, c]| (c - b).unrotated(b - a).angle().abs()).sum::<f64>() / TAU
}

/// The sum of two simple counter-clockwise polygons, holes included.
///
/// Their convolution pairs each side of one with each corner of the other that turns through the
/// side's direction. Its winding number at x counts the pieces in which `a` and x − `b` overlap.
pub(crate) fn minkowski_sum(a: &[Point], b: &[Point]) -> Region {
    let directions = |points: &[Point]| polygon::sides(points).map(|(p, q)| (q - p).angle()).collect::<Vec<f64>>();
    let (of_a, of_b) = (directions(a), directions(b));
    let mut exits: BTreeMap<[usize; 2], Vec<[usize; 2]>> = BTreeMap::new();
    // Of two parallel sides, a's counts as coming first, so that the paths close.
    for_each_swept_side(
        &of_a,
        &of_b,
        |side, corner| side <= corner,
        |from, to, j| {
            exits.entry([from, j]).or_default().push([to, j]);
        },
    );
    for_each_swept_side(
        &of_b,
        &of_a,
        |side, corner| side < corner,
        |from, to, i| {
            exits.entry([i, from]).or_default().push([i, to]);
        },
    );
    let mut paths = Vec::new();
    for mut at in exits.keys().copied().collect::<Vec<_>>() {
        let mut path = Vec::new();
        while let Some(next) = exits.get_mut(&at).and_then(Vec::pop) {
            path.push(a[at[0]] + b[at[1]]);
            at = next;
        }
        if path.len() > 2 {
            paths.push(path);
        }
    }
    resolve(&paths)
}

/// Calls `emit(from, to, corner)` for each side whose direction a corner of the other polygon turns
/// through; backwards where that corner is concave.
fn for_each_swept_side(
    sides: &[f64],
    others: &[f64],
    precedes: impl Fn(f64, f64) -> bool,
    mut emit: impl FnMut(usize, usize, usize),
) {
    for (corner, &leaving) in others.iter().enumerate() {
        let entering = others[(corner + others.len() - 1) % others.len()];
        let wraps = (leaving - entering).abs() > PI;
        let convex = (leaving > entering) != wraps;
        for (side, &direction) in sides.iter().enumerate() {
            if (precedes(direction, entering) != precedes(direction, leaving)) != wraps {
                let next = (side + 1) % sides.len();
                if convex { emit(side, next, corner) } else { emit(next, side, corner) }
            }
        }
    }
}

/// A corner is rounded in steps of no less than this, so that a wide clearance does not give thousands of them.
const SMALLEST_STEP_RAD: f64 = 0.02;

/// How much further than `distance` the result of [`grown`] can reach.
pub(crate) fn excess_of_growing(distance: f64, tolerance: f64) -> f64 {
    // Tangents that are `SMALLEST_STEP_RAD` apart meet half this share of the radius outside their circle.
    const SHARE_AT_SMALLEST_STEP: f64 = 1e-4;
    tolerance.max(SHARE_AT_SMALLEST_STEP * distance)
}

/// `region` grown by at least `distance`, and at corners by at most [`excess_of_growing`] more.
pub(crate) fn grown(region: &[Vec<Point>], distance: f64, tolerance: f64) -> Region {
    let largest_step = (2.0 * (distance / (distance + tolerance)).acos()).clamp(SMALLEST_STEP_RAD, 1.0);
    let offset_ring = |ring: &Vec<Point>| {
        let mut path = Vec::new();
        for [a, b, c] in polygon::corners(ring) {
            let (entering, leaving) = (-(b - a).unit().left(), -(c - b).unit().left());
            let turn = leaving.unrotated(entering).angle();
            if turn > 0.0 {
                let steps = (turn / largest_step).ceil();
                let reach = distance / (turn / steps / 2.0).cos();
                let angles = (0..steps as u32).map(|step| turn * (f64::from(step) + 0.5) / steps);
                path.extend(angles.map(|angle| b + entering.rotated(Point::from_angle(angle)) * reach));
            } else if distance * (-turn / 2.0).tan() < a.distance(b).min(b.distance(c)) / 2.0 && turn > -1.0 {
                path.push(b + (entering + leaving) * (distance / (1.0 + turn.cos())));
            } else {
                path.extend([b + entering * distance, b, b + leaving * distance]);
            }
        }
        path
    };
    // A hole too small for the disc closes anyway. Rounding leaves hundreds of them where sides
    // coincide, and offsetting them all takes seconds.
    let is_kept = |ring: &&Vec<Point>| !(-PI * distance * distance..0.0).contains(&polygon::signed_area(ring));
    let rings = resolve(&region.iter().filter(is_kept).map(offset_ring).collect::<Vec<_>>());
    rings.into_iter().map(without_cracks).filter(|ring| ring.len() > 2).collect()
}

/// Fills the hairline cracks and holes that rounding leaves between paths that meet exactly. Seen
/// from nearby, such a crack would make the inside look like the outside.
fn without_cracks(ring: Vec<Point>) -> Vec<Point> {
    const HAIRLINE_MM: f64 = 1e-4;
    let is_crack = |a: Point, b: Point, c: Point| {
        let (entering, leaving) = (b - a, c - b);
        let width = entering.cross(leaving).abs() / entering.length().max(leaving.length());
        entering.length() < HAIRLINE_MM / 10.0 || (entering.dot(leaving) < 0.0 && width < HAIRLINE_MM)
    };
    let mut kept = VecDeque::from(ring);
    let mut sound = 0;
    while kept.len() > 2 && sound < kept.len() {
        if is_crack(kept[0], kept[1], kept[2]) {
            kept.remove(1);
            kept.rotate_right(1);
            sound = sound.saturating_sub(3);
        } else {
            kept.rotate_left(1);
            sound += 1;
        }
    }
    kept.into()
}

#[cfg(test)]
mod tests {
    use super::super::{Contour, EdgeTree, Pose};
    use super::*;

    fn inside(region: &Region, point: Point) -> bool {
        region.iter().filter(|ring| EdgeTree::new(Contour::polygon(ring)).contains(point)).count() % 2 == 1
    }

    #[test]
    fn the_grown_sum_holds_exactly_the_offsets_that_are_too_close() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..40 {
            let count = rng.u32(4..25);
            let corner = |i| Point::from_angle(f64::from(i) * TAU / f64::from(count));
            let part: Vec<_> = (0..count).map(|i| corner(i) * (10.0 + 90.0 * rng.f64())).collect();
            let tree = EdgeTree::new(Contour::polygon(&part));
            for turned in [false, true] {
                let other: Vec<_> = part.iter().map(|p| p.negated_if(!turned)).collect();
                let region = grown(&minkowski_sum(&part, &other), 12.0, 0.02);
                for _ in 0..100 {
                    let offset = Point::new(rng.f64() - 0.5, rng.f64() - 0.5) * 400.0;
                    let gap = tree.closest(&tree, Pose { offset, turned }, f64::INFINITY).unwrap().distance;
                    assert!((12.0..12.03).contains(&gap) || inside(&region, offset) == (gap < 12.0));
                }
            }
        }
    }

    #[test]
    fn hairline_cracks_and_holes_are_filled() {
        let points = |list: &[(f64, f64)]| list.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
        let cracked =
            points(&[(5.0, 5.0), (5.000002, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.0), (5.0, 0.0)]);
        assert!(without_cracks(cracked).iter().all(|corner| corner.y != 5.0));
        assert!(without_cracks(points(&[(0.0, 0.0), (2.0, 3.0), (2.000001, 3.0)])).len() < 3);
    }

    #[test]
    fn a_hole_survives_growing_only_if_the_disc_fits() {
        let square = |side: f64| super::super::Bounds::of([Point::ORIGIN]).grown(side / 2.0).corners().to_vec();
        let with_hole = |side: f64| grown(&[square(100.0), square(side).into_iter().rev().collect()], 10.0, 0.02);
        assert_eq!([1e-5, 19.0].map(|side| with_hole(side).len()), [1, 1]);
        assert!((polygon::signed_area(&with_hole(21.0)[1]) + 1.0).abs() < 1e-4);
    }

    #[test]
    fn an_interlocking_position_is_a_hole() {
        let points =
            |list: &[(i32, i32)]| list.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect::<Vec<_>>();
        let jar =
            points(&[(0, 0), (9, 0), (9, 9), (5, 9), (5, 8), (8, 8), (8, 1), (1, 1), (1, 8), (4, 8), (4, 9), (0, 9)]);
        let sum = minkowski_sum(&jar, &points(&[(0, 0), (2, 0), (2, 2), (0, 2)]));
        assert_eq!(sum.len(), 2);
        assert!((sum.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>() - (121.0 - 25.0)).abs() < 1e-4);
    }
}
