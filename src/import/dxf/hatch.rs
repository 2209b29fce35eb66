//! HATCH boundaries, which the `dxf` crate drops.
//!
//! A hatch is a list of paths, and a path is either a polyline or a list of edges. Each of these begins with a group
//! of its own, so the record is cut at those groups and the counts that it also gives are not needed.

use super::codes::{self, FIRST_POINT, SECOND_POINT};
use super::pairs::{Pair, all_numbers, find_integer, find_number, find_vector};
use super::shape::Shape;
use super::space::{Transform, Vector};
use super::spline::{Spline, SplineData};
use crate::Error;
use crate::geometry::{Point, Vertex};
use crate::import::format::malformed;

/// The groups that begin a path, and an edge.
const PATH_FLAGS: i16 = 92;
const EDGE_TYPE: i16 = 72;

/// The first groups after the paths. What follows them reuses the paths' group codes.
const STYLE: i16 = 75;
const PATTERN_TYPE: i16 = 76;
const SEED_COUNT: i16 = 98;

/// Bits of a path's flags.
const POLYLINE_PATH: i32 = 2;
const TEXT_BOX_PATH: i32 = 8;

/// The types of edge.
const LINE: i32 = 1;
const CIRCULAR_ARC: i32 = 2;
const ELLIPTIC_ARC: i32 = 3;
const SPLINE: i32 = 4;

/// The groups of an arc.
const RADIUS: i16 = 40;
const AXIS_RATIO: i16 = 40;
const START_ANGLE: i16 = 50;
const END_ANGLE: i16 = 51;
const IS_COUNTER_CLOCKWISE: i16 = 73;

/// The groups of a spline.
const END_TANGENTS: [i16; 2] = [12, 13];
const KNOT: i16 = 40;
const WEIGHT: i16 = 42;
const IS_PERIODIC: i16 = 74;
const DEGREE: i16 = 94;

/// The styles that fill some islands.
const OUTERMOST_ISLANDS: i32 = 1;
const NO_ISLANDS: i32 = 2;

pub(super) fn boundaries(pairs: &[Pair<'_>]) -> Result<Vec<Shape>, Error> {
    let extrusion = find_vector(pairs, codes::EXTRUSION, Vector::Z)?;
    let plane = Transform::of_entity(extrusion, find_number(pairs, FIRST_POINT + codes::Z, 0.0)?);
    let is_after_paths = |pair: &Pair<'_>| matches!(pair.code, STYLE | PATTERN_TYPE | SEED_COUNT);
    let end_of_paths = pairs.iter().position(is_after_paths).unwrap_or(pairs.len());
    let mut shapes = Vec::new();
    for path in split_before(&pairs[..end_of_paths], PATH_FLAGS) {
        let flags = find_integer(path, PATH_FLAGS);
        if flags & TEXT_BOX_PATH != 0 {
            continue;
        }
        if flags & POLYLINE_PATH != 0 {
            let vertices = split_before(path, FIRST_POINT).map(vertex).collect::<Result<Vec<Vertex>, Error>>()?;
            shapes.push(Shape::polyline(plane, vertices, true));
        } else {
            for pairs in split_before(path, EDGE_TYPE) {
                shapes.push(edge(pairs, &plane)?);
            }
        }
    }
    Ok(shapes)
}

/// How many levels of islands the hatch's style leaves unfilled.
pub(super) fn island_levels(pairs: &[Pair<'_>]) -> u8 {
    match find_integer(pairs, STYLE) {
        OUTERMOST_ISLANDS => 1,
        NO_ISLANDS => 0,
        _ => u8::MAX,
    }
}

/// Each group of this code, with the groups up to the next one.
fn split_before<'p, 'a>(pairs: &'p [Pair<'a>], code: i16) -> impl Iterator<Item = &'p [Pair<'a>]> {
    pairs.chunk_by(move |_, next| next.code != code).filter(move |chunk| chunk[0].code == code)
}

/// In the hatch's own plane.
fn point(pairs: &[Pair<'_>], x_code: i16) -> Result<Vector, Error> {
    let y_code = x_code + codes::Y;
    let point = Point::new(find_number(pairs, x_code, f64::NAN)?, find_number(pairs, y_code, f64::NAN)?);
    if !point.is_finite() {
        return Err(malformed(format!("a hatch boundary lacks group {x_code} or {y_code}")));
    }
    Ok(Vector::flat(point))
}

fn vertex(pairs: &[Pair<'_>]) -> Result<Vertex, Error> {
    Ok(Vertex { at: point(pairs, FIRST_POINT)?.xy(), bulge: find_number(pairs, codes::BULGE, 0.0)? })
}

fn edge(pairs: &[Pair<'_>], plane: &Transform) -> Result<Shape, Error> {
    match find_integer(pairs, EDGE_TYPE) {
        LINE => {
            Ok(Shape::Path(vec![plane.point(point(pairs, FIRST_POINT)?), plane.point(point(pairs, SECOND_POINT)?)]))
        }
        CIRCULAR_ARC => arc(pairs, plane, Point::new(find_number(pairs, RADIUS, 0.0)?, 0.0), 1.0),
        ELLIPTIC_ARC => arc(pairs, plane, point(pairs, SECOND_POINT)?.xy(), find_number(pairs, AXIS_RATIO, 1.0)?),
        SPLINE => spline(pairs, plane).map(Shape::Spline),
        other => Err(malformed(format!("a hatch boundary has the unknown edge type {other}"))),
    }
}

fn arc(pairs: &[Pair<'_>], plane: &Transform, major_axis: Point, axis_ratio: f64) -> Result<Shape, Error> {
    // A clockwise edge also measures its angles clockwise.
    let is_clockwise = find_number(pairs, IS_COUNTER_CLOCKWISE, 1.0)? == 0.0;
    let minor_axis = (major_axis.left() * axis_ratio).negated_if(is_clockwise);
    // The file gives angles. Their difference from the parameter is periodic, so whole turns survive.
    let parameter = |degrees: f64| {
        let angle = degrees.to_radians();
        angle + Point::new(angle.cos() * axis_ratio, angle.sin()).unrotated(Point::from_angle(angle)).angle()
    };
    let start = parameter(find_number(pairs, START_ANGLE, 0.0)?);
    let end = parameter(find_number(pairs, END_ANGLE, 360.0)?);
    let axes = [major_axis, minor_axis].map(|axis| plane.direction(Vector::flat(axis)));
    Ok(Shape::ellipse(plane.point(point(pairs, FIRST_POINT)?), axes, start, end))
}

fn spline(pairs: &[Pair<'_>], plane: &Transform) -> Result<Spline, Error> {
    let all_points = |code: i16| -> Result<Vec<Vector>, Error> {
        split_before(pairs, code).map(|of_one_point| Ok(plane.point(point(of_one_point, code)?))).collect()
    };
    Spline::new(SplineData {
        degree: find_integer(pairs, DEGREE),
        is_closed: find_integer(pairs, IS_PERIODIC) != 0,
        knots: all_numbers(pairs, KNOT)?,
        weights: all_numbers(pairs, WEIGHT)?,
        control_points: all_points(FIRST_POINT)?,
        fit_points: all_points(SECOND_POINT)?,
        end_tangents: END_TANGENTS.map(|code| plane.direction(point(pairs, code).unwrap_or_default())),
    })
}
