//! The four kinds of curve that all DXF geometry comes down to.

use std::f64::consts::TAU;

use super::space::{Transform, Vector};
use super::spline::Spline;
use crate::geometry::{Circle, Edge, Point, Vertex};
use crate::import::pen::{EllipseArc, Pen, keep_circles_round};

/// Files round 2π in all sorts of ways. An end that misses a whole turn after the start by less has made one.
const WHOLE_TURN_RAD: f64 = 1e-4;

/// An end that lies nearly a turn *before* the start makes a short arc across 0°, unless it misses the turn by no
/// more than rounding. An ellipse gives radians, which are always rounded. An arc's 360° is exact.
const ELLIPSE_ROUNDING_RAD: f64 = 1e-5;
const ARC_ROUNDING_RAD: f64 = 1e-12;

/// Three points at these shares of an ellipse's sweep never lie in a line, so they span its plane.
const PLANE_SAMPLES: [f64; 3] = [0.0, 0.3, 0.7];

pub(super) enum Shape {
    /// Straight lines through points in space.
    Path(Vec<Vector>),
    Polyline {
        plane: Box<Transform>,
        vertices: Vec<Vertex>,
    },
    Ellipse {
        centre: Vector,
        axes: [Vector; 2],
        start: f64,
        sweep: f64,
    },
    Spline(Spline),
}

impl Shape {
    pub fn path(mut points: Vec<Vector>, is_closed: bool) -> Self {
        if is_closed {
            points.extend(points.first().copied());
        }
        Self::Path(points)
    }

    pub fn polyline(plane: Transform, mut vertices: Vec<Vertex>, is_closed: bool) -> Self {
        if is_closed {
            vertices.extend(vertices.first().copied());
        }
        Self::Polyline { plane: Box::new(plane), vertices }
    }

    /// From `start` to `end` in radians, from the first axis towards the second.
    pub fn ellipse(centre: Vector, axes: [Vector; 2], start: f64, end: f64) -> Self {
        Self::Ellipse { centre, axes, start, sweep: sweep(start, end, ELLIPSE_ROUNDING_RAD) }
    }

    pub fn arc(plane: &Transform, centre: Vector, radius: f64, start_deg: f64, end_deg: f64) -> Self {
        let axes = [plane.x_axis * radius.abs(), plane.y_axis * radius.abs()];
        let start = start_deg.to_radians();
        let sweep = sweep(start, end_deg.to_radians(), ARC_ROUNDING_RAD);
        Self::Ellipse { centre: plane.point(centre), axes, start, sweep }
    }

    pub fn vertex_count(&self) -> usize {
        match self {
            Self::Path(points) => points.len().saturating_sub(1),
            Self::Polyline { vertices, .. } => vertices.len().saturating_sub(1),
            Self::Ellipse { .. } => 1,
            Self::Spline(spline) => spline.control_points.len(),
        }
    }

    /// Adds points that span the plane of the shape.
    pub fn sample(&self, transform: &Transform, samples: &mut Vec<Vector>) {
        match self {
            Self::Path(points) | Self::Spline(Spline { control_points: points, .. }) => {
                samples.extend(points.iter().map(|&point| transform.point(point)));
            }
            Self::Polyline { plane, vertices } => {
                let in_plane = edges(vertices).flat_map(|edge| [edge.start, edge.midpoint()]);
                samples.extend(in_plane.map(|point| transform.point(plane.point(Vector::flat(point)))));
            }
            &Self::Ellipse { centre, axes, start, sweep } => {
                let angles = PLANE_SAMPLES.map(|share| start + sweep * share);
                samples.extend(
                    angles.map(|angle| transform.point(centre + axes[0] * angle.cos() + axes[1] * angle.sin())),
                );
            }
        }
    }

    /// `transform` maps to millimetres in the XY plane.
    pub fn draw(&self, transform: &Transform, pen: &mut Pen) {
        match self {
            Self::Path(points) => {
                let mut points = points.iter().map(|&point| transform.point(point).xy());
                pen.move_to(points.next().unwrap_or_default());
                points.for_each(|point| pen.line_to(point));
            }
            Self::Polyline { plane, vertices } => draw_polyline(vertices, &transform.after(plane), pen),
            &Self::Ellipse { centre, axes, start, sweep } => {
                let axes = axes.map(|axis| transform.direction(axis).xy());
                let ellipse = EllipseArc { centre: transform.point(centre).xy(), axes, start, sweep };
                pen.move_to(ellipse.point_at(start));
                pen.ellipse(&ellipse);
            }
            Self::Spline(spline) => spline.draw(transform, pen),
        }
    }
}

fn sweep(start: f64, end: f64, rounding: f64) -> f64 {
    let is_whole = (end - start - TAU).abs() < WHOLE_TURN_RAD || (start - end - TAU).abs() < rounding;
    if is_whole { TAU } else { (end - start).rem_euclid(TAU) }
}

fn edges(vertices: &[Vertex]) -> impl Iterator<Item = Edge> + '_ {
    vertices.windows(2).map(|pair| Edge::arc(pair[0].at, pair[1].at, pair[0].bulge))
}

/// Its arcs become ellipses in a block that is stretched.
fn draw_polyline(vertices: &[Vertex], transform: &Transform, pen: &mut Pen) {
    let place = |point: Point| transform.point(Vector::flat(point)).xy();
    let x_image = transform.x_axis.xy();
    let y_image = transform.y_axis.xy();
    let handedness = x_image.cross(y_image).signum();
    pen.move_to(vertices.first().map_or(Point::ORIGIN, |vertex| place(vertex.at)));
    for edge in edges(vertices) {
        if edge.is_line() || keep_circles_round(x_image, y_image) {
            pen.arc_to(place(edge.end), edge.bulge * handedness);
        } else {
            let Circle { centre, radius } = edge.circle();
            let axes = [x_image * radius, y_image * radius];
            let start = (edge.start - centre).angle();
            pen.ellipse(&EllipseArc { centre: place(centre), axes, start, sweep: edge.sweep() });
        }
    }
}
