//! Minkowski sums and offsets. Each builds closed paths whose winding number is positive exactly
//! on the result, and leaves the clean-up to `i_overlay`.

use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::{PI, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::{Point, polygon};

/// A corner is rounded in steps of no less than this, so that a wide clearance does not give thousands of them.
const SMALLEST_STEP_RAD: f64 = 0.02;

/// A corner is rounded in steps of no more than this, so that it does not become a spike when the clearance is below
/// the tolerance.
const LARGEST_STEP_RAD: f64 = 1.0;

/// The offset sides of a concave corner are joined where they cross only up to this turn. Beyond it, that point
/// runs far into the figure.
const SHARPEST_MITRE_RAD: f64 = 1.0;

/// A crack that is narrower comes from rounding, not from the drawing.
const HAIRLINE_MM: f64 = 1e-4;

/// A side that is shorter has no direction to rely on.
const SHORTEST_SIDE_MM: f64 = HAIRLINE_MM / 10.0;

/// Rings with the inside on their left: outlines counter-clockwise, holes clockwise.
pub(crate) type Region = Vec<Vec<Point>>;

/// Where the winding number of `paths` is positive.
pub(crate) fn resolve(paths: &[Vec<Point>]) -> Region {
    from_pairs(as_pairs(paths).simplify_shape(FillRule::Positive).into_iter().flatten())
}

/// What is left of `region` once the regions with these rings are taken away. Those may overlap each other.
pub(crate) fn without(region: &[Vec<Point>], taken: impl Iterator<Item = Vec<Point>>) -> Region {
    let reversed = taken.map(|ring| ring.into_iter().rev().collect());
    let paths: Region = region.iter().cloned().chain(reversed).collect();
    resolve(&paths).into_iter().map(without_cracks).filter(|ring| ring.len() > 2).collect()
}

/// The form in which `i_overlay` takes rings.
pub(super) fn as_pairs(rings: &[Vec<Point>]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().map(|point| [point.x, point.y]).collect()).collect()
}

/// For the rings that `i_overlay` returns.
pub(super) fn from_pairs(rings: impl IntoIterator<Item = Vec<[f64; 2]>>) -> Region {
    rings.into_iter().map(|ring| ring.into_iter().map(|[x, y]| Point::new(x, y)).collect()).collect()
}

/// How many full turns the direction of travel makes, left and right added up: 1 for a convex
/// polygon. The cost of a Minkowski sum grows with it.
pub(crate) fn total_turning(points: &[Point]) -> f64 {
    polygon::corners(points).map(|corner| polygon::turn_at(corner).abs()).sum::<f64>() / TAU
}

/// The sum of two simple counter-clockwise polygons, holes included, by the convolution of Guibas, Ramshaw and
/// Stolfi.
///
/// The convolution moves each side of one polygon to each corner of the other that turns through the side's
/// direction. These sides join into closed paths, whose winding number at x counts the pieces in which `a` and
/// x − `b` overlap.
pub(crate) fn minkowski_sum(a: &[Point], b: &[Point]) -> Region {
    let directions_of_a = side_directions(a);
    let directions_of_b = side_directions(b);
    let mut exits: BTreeMap<CornerPair, Vec<CornerPair>> = BTreeMap::new();
    // Of two parallel sides, a's counts as coming first, so that the paths close.
    let a_comes_first = |side: f64, other: f64| side <= other;
    let b_comes_first = |side: f64, other: f64| side < other;
    for_each_swept_side(&directions_of_a, &directions_of_b, a_comes_first, |SweptSide { from, to, corner }| {
        exits.entry(CornerPair { of_a: from, of_b: corner }).or_default().push(CornerPair { of_a: to, of_b: corner });
    });
    for_each_swept_side(&directions_of_b, &directions_of_a, b_comes_first, |SweptSide { from, to, corner }| {
        exits.entry(CornerPair { of_a: corner, of_b: from }).or_default().push(CornerPair { of_a: corner, of_b: to });
    });
    // As many sides leave each pair as enter it, so a walk can only end where it began.
    let starts: Vec<CornerPair> = exits.keys().copied().collect();
    let mut paths = Vec::new();
    for mut at in starts {
        let mut path = Vec::new();
        while let Some(next) = exits.get_mut(&at).and_then(Vec::pop) {
            path.push(a[at.of_a] + b[at.of_b]);
            at = next;
        }
        if path.len() > 2 {
            paths.push(path);
        }
    }
    resolve(&paths)
}

/// A vertex of the convolution, which is the sum of a corner of each polygon.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CornerPair {
    of_a: usize,
    of_b: usize,
}

/// The side between two corners of one polygon, moved to a corner of the other.
struct SweptSide {
    from: usize,
    to: usize,
    corner: usize,
}

fn side_directions(points: &[Point]) -> Vec<f64> {
    polygon::sides(points).map(|(start, end)| (end - start).angle()).collect()
}

/// Emits each side whose direction a corner of the other polygon turns through; backwards where that corner is
/// concave. Directions are angles from -π to π.
fn for_each_swept_side(
    directions: &[f64],
    other_directions: &[f64],
    comes_first: impl Fn(f64, f64) -> bool,
    mut emit: impl FnMut(SweptSide),
) {
    for (corner, &leaving) in other_directions.iter().enumerate() {
        let entering = other_directions[(corner + other_directions.len() - 1) % other_directions.len()];
        // A corner that turns through the angle π sweeps what is outside its two angles, not what is between.
        let wraps = (leaving - entering).abs() > PI;
        let is_convex = (leaving > entering) != wraps;
        for (start, &direction) in directions.iter().enumerate() {
            let is_between = comes_first(direction, entering) != comes_first(direction, leaving);
            if is_between != wraps {
                let end = (start + 1) % directions.len();
                let [from, to] = if is_convex { [start, end] } else { [end, start] };
                emit(SweptSide { from, to, corner });
            }
        }
    }
}

/// How much further than `distance` the result of [`grown`] can reach.
pub(crate) fn excess_of_growing(distance: f64, tolerance: f64) -> f64 {
    // Tangents that are `SMALLEST_STEP_RAD` apart meet half this share of the radius outside their circle.
    const SHARE_AT_SMALLEST_STEP: f64 = 1e-4;
    tolerance.max(SHARE_AT_SMALLEST_STEP * distance)
}

/// `region` grown by at least `distance`, and at corners by at most [`excess_of_growing`] more.
pub(crate) fn grown(region: &[Vec<Point>], distance: f64, tolerance: f64) -> Region {
    let step_within_tolerance = 2.0 * (distance / (distance + tolerance)).acos();
    let step_angle = step_within_tolerance.clamp(SMALLEST_STEP_RAD, LARGEST_STEP_RAD);
    // A hole too small for the disc closes anyway. Rounding leaves hundreds of them where sides
    // coincide, and offsetting them all takes seconds.
    let disc_area = PI * distance * distance;
    let is_small_hole = |ring: &[Point]| (-disc_area..0.0).contains(&polygon::signed_area(ring));
    let kept = region.iter().filter(|ring| !is_small_hole(ring));
    let paths: Vec<_> = kept.map(|ring| offset_path(ring, distance, step_angle)).collect();
    resolve(&paths).into_iter().map(without_cracks).filter(|ring| ring.len() > 2).collect()
}

/// The sides of `ring`, moved `distance` to their right and joined. The path may cross itself.
fn offset_path(ring: &[Point], distance: f64, step_angle: f64) -> Vec<Point> {
    let mut path = Vec::new();
    for [before, corner, after] in polygon::corners(ring) {
        let normal_before = -(corner - before).unit().left();
        let normal_after = -(after - corner).unit().left();
        let turn = normal_after.unrotated(normal_before).angle();
        if turn > 0.0 {
            // A convex corner is rounded with tangents, which stay outside the true arc.
            let steps = (turn / step_angle).ceil();
            let reach = distance / (turn / steps / 2.0).cos();
            let angles = (0..steps as u32).map(|step| turn * (f64::from(step) + 0.5) / steps);
            path.extend(angles.map(|angle| corner + normal_before.rotated(Point::from_angle(angle)) * reach));
            continue;
        }
        let cut_from_each_side = distance * (-turn / 2.0).tan();
        let shorter_side = before.distance(corner).min(corner.distance(after));
        if cut_from_each_side < shorter_side / 2.0 && turn > -SHARPEST_MITRE_RAD {
            path.push(corner + (normal_before + normal_after) * (distance / (1.0 + turn.cos())));
        } else {
            // The way back through the corner makes a loop that is always right, and that `resolve` removes.
            path.extend([corner + normal_before * distance, corner, corner + normal_after * distance]);
        }
    }
    path
}

/// Fills the hairline cracks and holes that rounding leaves between paths that meet exactly. Seen
/// from nearby, such a crack would make the inside look like the outside.
fn without_cracks(ring: Vec<Point>) -> Vec<Point> {
    // Removing a corner changes those on both sides of it, so the last few have to be looked at again.
    const CORNERS_TO_REVISIT: usize = 3;
    let mut kept = VecDeque::from(ring);
    let mut sound_in_a_row = 0;
    while kept.len() > 2 && sound_in_a_row < kept.len() {
        if is_crack(kept[0], kept[1], kept[2]) {
            kept.remove(1);
            kept.rotate_right(1);
            sound_in_a_row = sound_in_a_row.saturating_sub(CORNERS_TO_REVISIT);
        } else {
            kept.rotate_left(1);
            sound_in_a_row += 1;
        }
    }
    kept.into()
}

fn is_crack(before: Point, corner: Point, after: Point) -> bool {
    let entering = corner - before;
    let leaving = after - corner;
    let doubles_back = entering.dot(leaving) < 0.0;
    let width = entering.cross(leaving).abs() / entering.length().max(leaving.length());
    entering.length() < SHORTEST_SIDE_MM || (doubles_back && width < HAIRLINE_MM)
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
