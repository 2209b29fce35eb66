//! HATCH boundaries, which the `dxf` crate drops.

use super::pairs::{Pair, all_numbers, find_integer, find_number};
use super::shape::Shape;
use super::space::{Frame, Vector};
use super::spline::{Spline, SplineData};
use crate::Error;
use crate::geometry::Point;
use crate::import::format::malformed;

const POLYLINE_PATH: i32 = 2;
const TEXT_BOX_PATH: i32 = 8;

pub(super) fn boundaries(pairs: &[Pair<'_>]) -> Result<Vec<Shape>, Error> {
    let extrusion =
        Vector([find_number(pairs, 210, 0.0)?, find_number(pairs, 220, 0.0)?, find_number(pairs, 230, 1.0)?]);
    let plane = Frame::of_entity(extrusion, find_number(pairs, 30, 0.0)?);
    // The pattern and seed points that follow the paths reuse their group codes.
    let end = pairs.iter().position(|pair| matches!(pair.code, 75 | 76 | 98)).unwrap_or(pairs.len());
    let mut shapes = Vec::new();
    for path in split_before(&pairs[..end], 92) {
        let flags = find_integer(path, 92);
        if flags & TEXT_BOX_PATH != 0 {
            continue;
        }
        if flags & POLYLINE_PATH != 0 {
            let corner = |corner: &[Pair<'_>]| Ok((point(corner, 10)?.xy(), find_number(corner, 42, 0.0)?));
            let corners = split_before(path, 10).map(corner).collect::<Result<Vec<(Point, f64)>, Error>>()?;
            shapes.push(Shape::polyline(plane, corners, true));
        } else {
            for pairs in split_before(path, 72) {
                shapes.push(edge(pairs, &plane)?);
            }
        }
    }
    Ok(shapes)
}

fn split_before<'p, 'a>(pairs: &'p [Pair<'a>], code: i16) -> impl Iterator<Item = &'p [Pair<'a>]> {
    pairs.chunk_by(move |_, next| next.code != code).filter(move |chunk| chunk[0].code == code)
}

fn point(pairs: &[Pair<'_>], code: i16) -> Result<Vector, Error> {
    let point = Point::new(find_number(pairs, code, f64::NAN)?, find_number(pairs, code + 10, f64::NAN)?);
    let missing = || malformed(format!("a hatch boundary lacks group {code} or {}", code + 10));
    point.is_finite().then(|| Vector::flat(point)).ok_or_else(missing)
}

fn edge(pairs: &[Pair<'_>], plane: &Frame) -> Result<Shape, Error> {
    let points = |code: i16| {
        split_before(pairs, code).map(|p| Ok(plane.point(point(p, code)?))).collect::<Result<Vec<_>, Error>>()
    };
    let elliptic = |major: Point, ratio: f64| {
        // A clockwise edge also measures its angles clockwise.
        let minor = major.left() * ratio * if find_number(pairs, 73, 1.0)? == 0.0 { -1.0 } else { 1.0 };
        let (start, end) = (find_number(pairs, 50, 0.0)?.to_radians(), find_number(pairs, 51, 360.0)?.to_radians());
        // The file gives angles. Their difference from the parameter is periodic, so whole turns survive.
        let parameter = |angle: f64| {
            angle + Point::new(angle.cos() * ratio, angle.sin()).unrotated(Point::from_angle(angle)).angle()
        };
        let axes = [major, minor].map(|axis| plane.direction(Vector::flat(axis)));
        Ok(Shape::ellipse(plane.point(point(pairs, 10)?), axes, parameter(start), parameter(end)))
    };
    match find_integer(pairs, 72) {
        1 => Ok(Shape::Path(vec![plane.point(point(pairs, 10)?), plane.point(point(pairs, 11)?)])),
        2 => elliptic(Point::new(find_number(pairs, 40, 0.0)?, 0.0), 1.0),
        3 => elliptic(point(pairs, 11)?.xy(), find_number(pairs, 40, 1.0)?),
        4 => Ok(Shape::Spline(Spline::new(SplineData {
            degree: find_integer(pairs, 94),
            is_closed: find_integer(pairs, 74) != 0,
            knots: all_numbers(pairs, 40)?,
            weights: all_numbers(pairs, 42)?,
            control_points: points(10)?,
            fit_points: points(11)?,
            end_tangents: [12, 13].map(|code| plane.direction(point(pairs, code).unwrap_or_default())),
        })?)),
        other => Err(malformed(format!("a hatch boundary has the unknown edge type {other}"))),
    }
}

/// How many levels of islands the hatch's style heeds: all, the outermost, or none.
pub(super) fn island_levels(pairs: &[Pair<'_>]) -> u8 {
    match find_integer(pairs, 75) {
        1 => 1,
        2 => 0,
        _ => u8::MAX,
    }
}
