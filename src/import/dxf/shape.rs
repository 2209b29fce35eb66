//! The four kinds of curve that all DXF geometry comes down to.

use std::f64::consts::TAU;

use super::space::{Frame, Vector};
use super::spline::Spline;
use crate::geometry::Circle;
use crate::geometry::{Edge, Point};
use crate::import::pen::{EllipseArc, Pen, keep_circles_round};

pub(super) enum Shape {
    /// Straight lines through points in space.
    Path(Vec<Vector>),
    /// Corners in a plane, each with the bulge of the edge that leaves it.
    Polyline(Box<Frame>, Vec<(Point, f64)>),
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
        points.extend(points.first().copied().filter(|_| is_closed));
        Self::Path(points)
    }

    pub fn polyline(plane: Frame, mut corners: Vec<(Point, f64)>, is_closed: bool) -> Self {
        corners.extend(corners.first().copied().filter(|_| is_closed));
        Self::Polyline(Box::new(plane), corners)
    }

    /// From `start` to `end` in radians, from the first axis towards the second.
    pub fn ellipse(centre: Vector, axes: [Vector; 2], start: f64, end: f64) -> Self {
        Self::Ellipse { centre, axes, start, sweep: sweep(start, end, 1e-5) }
    }

    pub fn arc(plane: &Frame, centre: Vector, radius: f64, start_deg: f64, end_deg: f64) -> Self {
        let axes = [plane.axes[0] * radius.abs(), plane.axes[1] * radius.abs()];
        let (start, end) = (start_deg.to_radians(), end_deg.to_radians());
        Self::Ellipse { centre: plane.point(centre), axes, start, sweep: sweep(start, end, 1e-12) }
    }

    pub fn vertex_count(&self) -> usize {
        match self {
            Self::Path(points) => points.len().saturating_sub(1),
            Self::Polyline(_, corners) => corners.len().saturating_sub(1),
            Self::Ellipse { .. } => 1,
            Self::Spline(spline) => spline.control_points.len(),
        }
    }

    /// Adds points that span the plane of the shape.
    pub fn sample(&self, frame: &Frame, samples: &mut Vec<Vector>) {
        let mut add = |point: Vector| samples.push(frame.point(point));
        match self {
            Self::Path(points) | Self::Spline(Spline { control_points: points, .. }) => {
                points.iter().copied().for_each(add)
            }
            Self::Polyline(plane, corners) => {
                let edges = corners.windows(2).map(|pair| Edge::arc(pair[0].0, pair[1].0, pair[0].1));
                edges.flat_map(|edge| [edge.start, edge.midpoint()]).for_each(|p| add(plane.point(Vector::flat(p))));
            }
            Self::Ellipse { centre, axes, start, sweep } => {
                let angles = [0.0, 0.3, 0.7].map(|share| start + sweep * share);
                angles.into_iter().for_each(|t| add(*centre + axes[0] * t.cos() + axes[1] * t.sin()));
            }
        }
    }

    /// `frame` maps to millimetres in the XY plane.
    pub fn draw(&self, frame: &Frame, pen: &mut Pen) {
        match self {
            Self::Path(points) => {
                let mut points = points.iter().map(|&point| frame.point(point).xy());
                pen.move_to(points.next().unwrap_or_default());
                points.for_each(|point| pen.line_to(point));
            }
            Self::Polyline(plane, corners) => draw_polyline(corners, &frame.after(plane), pen),
            &Self::Ellipse { centre, axes, start, sweep } => {
                let axes = axes.map(|axis| frame.direction(axis).xy());
                let ellipse = EllipseArc { centre: frame.point(centre).xy(), axes, start, sweep };
                pen.move_to(ellipse.point_at(start));
                pen.ellipse(&ellipse);
            }
            Self::Spline(spline) => spline.draw(frame, pen),
        }
    }
}

/// Files round 2π in all sorts of ways. An end that lies nearly a turn *before* the start makes a short
/// arc across 0°, unless it misses the turn by no more than `rounding`.
fn sweep(start: f64, end: f64, rounding: f64) -> f64 {
    let is_whole = (end - start - TAU).abs() < 1e-4 || (start - end - TAU).abs() < rounding;
    if is_whole { TAU } else { (end - start).rem_euclid(TAU) }
}

fn draw_polyline(corners: &[(Point, f64)], frame: &Frame, pen: &mut Pen) {
    let place = |point: Point| frame.point(Vector::flat(point)).xy();
    let (u, v) = (frame.axes[0].xy(), frame.axes[1].xy());
    pen.move_to(corners.first().map_or(Point::ORIGIN, |corner| place(corner.0)));
    for pair in corners.windows(2) {
        let edge = Edge::arc(pair[0].0, pair[1].0, pair[0].1);
        if edge.is_line() || keep_circles_round(u, v) {
            pen.arc_to(place(edge.end), edge.bulge * u.cross(v).signum());
        } else {
            let Circle { centre, radius } = edge.circle();
            let start = (edge.start - centre).angle();
            pen.ellipse(&EllipseArc {
                centre: place(centre),
                axes: [u * radius, v * radius],
                start,
                sweep: edge.sweep(),
            });
        }
    }
}
