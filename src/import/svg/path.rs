//! The commands of a path's `d` attribute, as steps with absolute coordinates.

use std::ops::Range;

use roxmltree::Node;
use svgtypes::{PathParser, PathSegment};

use super::shapes::{SAME_POINT, Step};
use super::xml::PlainAttributes;
use crate::geometry::Point;
use crate::import::limits::VERTICES;
use crate::import::pen::EllipseArc;

/// kurbo asserts on radii whose squares overflow. An arc with a length outside this range is a line anyway.
const ARC_LENGTHS: Range<f64> = 1e-12..1e15;

/// The segments of all paths, counted without storing them, and no further than the limit.
pub(super) fn count_vertices(root: Node<'_, '_>) -> usize {
    let all_data = root.descendants().filter_map(|node| node.plain("d"));
    let segments = all_data.flat_map(|data| PathParser::from(data).map_while(Result::ok));
    segments.filter(|segment| !matches!(segment, PathSegment::MoveTo { .. })).take(VERTICES.most + 1).count()
}

/// Stops just past the vertex limit, which the caller checks.
pub(super) fn steps(data: &str) -> Result<Vec<Step>, String> {
    let mut path = Path::default();
    for segment in PathParser::from(data).take(VERTICES.most + 2) {
        path.add(segment.map_err(|error| format!("its path data cannot be read: {error}"))?);
    }
    Ok(path.steps)
}

#[derive(Default)]
struct Path {
    steps: Vec<Step>,
    at: Point,
    /// Where the current subpath began.
    start: Point,
    /// The last control point of the last command, if that was such a curve. A smooth command mirrors it.
    cubic_handle: Option<Point>,
    quadratic_handle: Option<Point>,
}

impl Path {
    fn add(&mut self, segment: PathSegment) {
        let from = self.at;
        let point = |abs: bool, x: f64, y: f64| Point::new(x, y) + if abs { Point::ORIGIN } else { from };
        let mirrored = |handle: Option<Point>| handle.map_or(from, |handle| from * 2.0 - handle);
        let smooth_cubic_handle = mirrored(self.cubic_handle.take());
        let smooth_quadratic_handle = mirrored(self.quadratic_handle.take());
        match segment {
            PathSegment::MoveTo { abs, x, y } => self.move_to(point(abs, x, y)),
            PathSegment::LineTo { abs, x, y } => self.line_to(point(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => self.line_to(Point::new(point(abs, x, 0.0).x, from.y)),
            PathSegment::VerticalLineTo { abs, y } => self.line_to(Point::new(from.x, point(abs, 0.0, y).y)),
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                self.cubic_to(point(abs, x1, y1), point(abs, x2, y2), point(abs, x, y));
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                self.cubic_to(smooth_cubic_handle, point(abs, x2, y2), point(abs, x, y));
            }
            PathSegment::Quadratic { abs, x1, y1, x, y } => self.quadratic_to(point(abs, x1, y1), point(abs, x, y)),
            PathSegment::SmoothQuadratic { abs, x, y } => self.quadratic_to(smooth_quadratic_handle, point(abs, x, y)),
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                let end = point(abs, x, y);
                let arc = kurbo::SvgArc {
                    from: kurbo::Point::new(from.x, from.y),
                    to: kurbo::Point::new(end.x, end.y),
                    radii: kurbo::Vec2::new(rx, ry),
                    x_rotation: x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                };
                self.push(centred(&arc).map_or(Step::Line(end), Step::Arc), end);
            }
            PathSegment::ClosePath { .. } => {
                if from.distance(self.start) > SAME_POINT {
                    self.line_to(self.start);
                }
                self.move_to(self.start);
            }
        }
    }

    fn push(&mut self, step: Step, end: Point) {
        self.steps.push(step);
        self.at = end;
    }

    fn move_to(&mut self, start: Point) {
        self.start = start;
        self.push(Step::Move(start), start);
    }

    fn line_to(&mut self, end: Point) {
        self.push(Step::Line(end), end);
    }

    fn cubic_to(&mut self, first_handle: Point, second_handle: Point, end: Point) {
        self.cubic_handle = Some(second_handle);
        self.push(Step::Cubic([first_handle, second_handle, end]), end);
    }

    /// A quadratic curve is the cubic whose handles lie two thirds of the way to its own.
    fn quadratic_to(&mut self, handle: Point, end: Point) {
        self.quadratic_handle = Some(handle);
        self.push(Step::Cubic([self.at.lerp(handle, 2.0 / 3.0), end.lerp(handle, 2.0 / 3.0), end]), end);
    }
}

/// The arc by its centre; `None` if it is a line.
fn centred(arc: &kurbo::SvgArc) -> Option<EllipseArc> {
    let lengths = [arc.radii.x, arc.radii.y, arc.from.distance(arc.to)];
    if !lengths.iter().all(|length| ARC_LENGTHS.contains(&length.abs())) {
        return None;
    }
    let arc = kurbo::Arc::from_svg_arc(arc)?;
    let along = Point::from_angle(arc.x_rotation);
    Some(EllipseArc {
        centre: Point::new(arc.center.x, arc.center.y),
        axes: [along * arc.radii.x, along.left() * arc.radii.y],
        start: arc.start_angle,
        sweep: arc.sweep_angle,
    })
}
