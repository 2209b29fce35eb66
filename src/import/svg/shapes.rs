//! The geometry of shape elements, in double precision and with arcs kept as arcs.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::Affine;
use roxmltree::Node;
use svgtypes::{Length, LengthListParser, LengthUnit, NumberListParser, PathParser, PathSegment};

use super::cascade::Cascade;
use super::css;
use super::page::{Page, pixels};
use super::xml::PlainAttributes;
use crate::geometry::{Bounds, Point};
use crate::import::format::quoted;
use crate::import::limits::VERTICES;
use crate::import::pen::{EllipseArc, Pen};

/// One step of an outline, in user units.
pub(super) enum Step {
    Move(Point),
    Line(Point),
    Cubic([Point; 3]),
    Arc(EllipseArc),
}

pub(super) fn apply(transform: Affine, point: Point) -> Point {
    let mapped = transform * kurbo::Point::new(point.x, point.y);
    Point::new(mapped.x, mapped.y)
}

pub(super) fn draw(steps: &[Step], transform: Affine, pen: &mut Pen) {
    let place = |point: Point| apply(transform, point);
    for step in steps {
        match step {
            Step::Move(point) => pen.move_to(place(*point)),
            Step::Line(point) => pen.line_to(place(*point)),
            Step::Cubic(points) => pen.cubic_to(points.map(place)),
            Step::Arc(arc) => {
                let axes = arc.axes.map(|axis| apply(transform.with_translation(kurbo::Vec2::ZERO), axis));
                pen.ellipse(&EllipseArc { centre: place(arc.centre), axes, ..*arc });
            }
        }
    }
}

/// The segments of all paths, counted without storing them, and no further than the limit.
pub(super) fn count_vertices(root: Node<'_, '_>) -> usize {
    let segments = root
        .descendants()
        .filter_map(|node| node.plain("d"))
        .flat_map(|data| PathParser::from(data).map_while(Result::ok));
    segments.filter(|segment| !matches!(segment, PathSegment::MoveTo { .. })).take(VERTICES.most + 1).count()
}

/// Where a text begins.
pub(super) fn anchor(node: Node<'_, '_>, page: &Page) -> Point {
    let first = |name: &str| {
        let text = node.descendants().find_map(|node| node.plain(name))?;
        pixels(LengthListParser::from(text).next()?.ok()?, page.dpi)
    };
    Point::new(first("x").unwrap_or(0.0), first("y").unwrap_or(0.0))
}

/// As the element or one around it gives it; 0 if only a style sheet does.
pub(super) fn font_size(node: Node<'_, '_>, page: &Page) -> f64 {
    let stated = node.ancestors().find_map(|above| {
        above.plain("style").and_then(|style| css::property(style, "font-size")).or(above.plain("font-size"))
    });
    stated.and_then(|size| pixels(size.trim().parse().ok()?, page.dpi)).unwrap_or(0.0)
}

/// The outline of a shape element, or what is wrong with it.
pub(super) fn steps(node: Node<'_, '_>, page: &Page, cascade: &Cascade<'_>) -> Result<Vec<Step>, String> {
    let size = page.size();
    let length = |name: &str, whole: f64| {
        let value = cascade.value(node, name);
        let Some(text) = value.as_deref().map(str::trim).filter(|text| !matches!(*text, "" | "auto")) else {
            return Ok(None);
        };
        let resolve = |length: Length| match length.unit {
            // Only the page's own size is known here.
            LengthUnit::Percent => {
                (node.ancestors().filter(|above| matches!(above.tag_name().name(), "svg" | "symbol")).count() == 1)
                    .then_some(length.number / 100.0 * whole)
            }
            _ => pixels(length, page.dpi),
        };
        let is_size = matches!(name, "width" | "height" | "r" | "rx" | "ry");
        let value = text.parse().ok().and_then(resolve).filter(|&value| !is_size || value >= 0.0);
        value.map(Some).ok_or_else(|| format!("{name}={} is not a usable length", quoted(text)))
    };
    let point = |x: &str, y: &str| {
        Ok::<_, String>(Point::new(length(x, size.x)?.unwrap_or(0.0), length(y, size.y)?.unwrap_or(0.0)))
    };
    let radii = || {
        let (x, y) = (length("rx", size.x)?, length("ry", size.y)?);
        Ok::<_, String>(Point::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    };
    match node.tag_name().name() {
        "line" => Ok(vec![Step::Move(point("x1", "y1")?), Step::Line(point("x2", "y2")?)]),
        "rect" => Ok(rectangle(point("x", "y")?, point("width", "height")?, radii()?)),
        "circle" => {
            let radius = length("r", size.length() / 2_f64.sqrt())?.unwrap_or(0.0);
            Ok(ellipse(point("cx", "cy")?, Point::new(radius, radius)))
        }
        "ellipse" => Ok(ellipse(point("cx", "cy")?, radii()?)),
        "path" => path(node.plain("d").filter(|data| data.trim() != "none").unwrap_or_default()),
        name => polyline(node.plain("points").unwrap_or_default(), name == "polygon"),
    }
}

fn upright_arc(centre: Point, radii: Point, start: f64, sweep: f64) -> EllipseArc {
    EllipseArc { centre, axes: [Point::new(radii.x, 0.0), Point::new(0.0, radii.y)], start, sweep }
}

fn ellipse(centre: Point, radii: Point) -> Vec<Step> {
    let arc = upright_arc(centre, radii, 0.0, TAU);
    if radii.x * radii.y > 0.0 { vec![Step::Move(arc.point_at(0.0)), Step::Arc(arc)] } else { Vec::new() }
}

fn rectangle(corner: Point, size: Point, radii: Point) -> Vec<Step> {
    if size.x * size.y == 0.0 {
        return Vec::new();
    }
    let is_round = radii.x * radii.y > 0.0;
    let radii = if is_round { Point::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0)) } else { Point::ORIGIN };
    let centres = Bounds { min: corner + radii, max: corner + size - radii }.corners();
    let arcs = [0, 1, 2, 3].map(|i| upright_arc(centres[i], radii, FRAC_PI_2 * (i + 2) as f64, FRAC_PI_2));
    let mut at = arcs[3].point_at(arcs[3].start + FRAC_PI_2);
    let mut steps = vec![Step::Move(at)];
    for arc in arcs {
        steps.extend(Some(arc.point_at(arc.start)).filter(|next| next.distance(at) > 1e-9).map(Step::Line));
        steps.extend(is_round.then_some(Step::Arc(arc)));
        at = arc.point_at(arc.start + FRAC_PI_2);
    }
    steps
}

fn polyline(text: &str, is_closed: bool) -> Result<Vec<Step>, String> {
    let numbers = NumberListParser::from(text.trim()).take(2 * VERTICES.most + 4).collect::<Result<Vec<f64>, _>>();
    let numbers = numbers.map_err(|error| format!("its points cannot be read: {error}"))?;
    if numbers.len() % 2 == 1 {
        return Err("its last point is incomplete".into());
    }
    let mut points: Vec<Point> = numbers.chunks_exact(2).map(|pair| Point::new(pair[0], pair[1])).collect();
    if is_closed && points.first() != points.last() {
        points.push(points[0]);
    }
    Ok(points
        .into_iter()
        .enumerate()
        .map(|(i, point)| if i == 0 { Step::Move(point) } else { Step::Line(point) })
        .collect())
}

/// Stops just past the vertex limit, which the caller checks.
fn path(data: &str) -> Result<Vec<Step>, String> {
    let mut steps = Vec::new();
    let (mut at, mut start) = (Point::ORIGIN, Point::ORIGIN);
    // The last control point, for the smooth commands to mirror.
    let (mut cubic_handle, mut quadratic_handle): (Option<Point>, Option<Point>) = (None, None);
    for segment in PathParser::from(data).take(VERTICES.most + 2) {
        let segment = segment.map_err(|error| format!("its path data cannot be read: {error}"))?;
        let from = at;
        let point = |abs: bool, x: f64, y: f64| Point::new(x, y) + if abs { Point::ORIGIN } else { from };
        let mirrored = |handle: Option<Point>| handle.map_or(from, |handle| from * 2.0 - handle);
        let (last_cubic, last_quadratic) = (cubic_handle.take(), quadratic_handle.take());
        let mut cubic = |points: [Point; 3]| {
            cubic_handle = Some(points[1]);
            (Step::Cubic(points), points[2])
        };
        let mut quadratic = |handle: Point, end: Point| {
            quadratic_handle = Some(handle);
            (Step::Cubic([from.lerp(handle, 2.0 / 3.0), end.lerp(handle, 2.0 / 3.0), end]), end)
        };
        let line = |end: Point| (Step::Line(end), end);
        let step;
        (step, at) = match segment {
            PathSegment::MoveTo { abs, x, y } => {
                start = point(abs, x, y);
                (Step::Move(start), start)
            }
            PathSegment::LineTo { abs, x, y } => line(point(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => line(Point::new(point(abs, x, 0.0).x, from.y)),
            PathSegment::VerticalLineTo { abs, y } => line(Point::new(from.x, point(abs, 0.0, y).y)),
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                cubic([point(abs, x1, y1), point(abs, x2, y2), point(abs, x, y)])
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                cubic([mirrored(last_cubic), point(abs, x2, y2), point(abs, x, y)])
            }
            PathSegment::Quadratic { abs, x1, y1, x, y } => quadratic(point(abs, x1, y1), point(abs, x, y)),
            PathSegment::SmoothQuadratic { abs, x, y } => quadratic(mirrored(last_quadratic), point(abs, x, y)),
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                let end = point(abs, x, y);
                let (from, to) = ((from.x, from.y).into(), (end.x, end.y).into());
                let arc = kurbo::SvgArc {
                    from,
                    to,
                    radii: (rx, ry).into(),
                    x_rotation: x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                };
                (centred(&arc).map_or(Step::Line(end), Step::Arc), end)
            }
            PathSegment::ClosePath { .. } => {
                steps.extend((from.distance(start) > 1e-9).then_some(Step::Line(start)));
                (Step::Move(start), start)
            }
        };
        steps.push(step);
    }
    Ok(steps)
}

fn centred(arc: &kurbo::SvgArc) -> Option<EllipseArc> {
    // kurbo asserts on radii whose squares overflow, and such an arc is a line anyway.
    let is_tame =
        [arc.radii.x, arc.radii.y, arc.from.distance(arc.to)].iter().all(|value| (1e-12..1e15).contains(&value.abs()));
    let arc = is_tame.then(|| kurbo::Arc::from_svg_arc(arc))??;
    let along = Point::from_angle(arc.x_rotation);
    let axes = [along * arc.radii.x, along.left() * arc.radii.y];
    Some(EllipseArc {
        centre: Point::new(arc.center.x, arc.center.y),
        axes,
        start: arc.start_angle,
        sweep: arc.sweep_angle,
    })
}
