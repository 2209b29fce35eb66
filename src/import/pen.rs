//! What the readers draw with. It turns every kind of curve into lines and arcs.

use std::f64::consts::{FRAC_PI_2, PI};

use super::curves::{Curves, Locator, Role, Segment, Source, Stroke};
use super::format::malformed;
use super::limits::{COORDINATE_MM, Limit};
use super::notes::{Notes, Omission};
use super::{DrawingUnit, ImportOptions};
use crate::Error;
use crate::geometry::{Edge, Point};

/// The share of the tolerance by which arcs may stray from a spline or an ellipse.
pub(super) const FIT_SHARE: f64 = 0.2;

/// How the strokes being drawn are to be filed.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    pub place: u32,
    pub role: Role,
    pub layer: usize,
    pub insert: Option<usize>,
    pub omission: Option<Omission>,
}

pub(super) struct Pen {
    pub curves: Curves,
    attributes: Attributes,
    at: Point,
    stroke: Vec<Segment>,
    drawn: usize,
    most_drawn: Limit,
    out_of_range: bool,
    fit_tolerance: f64,
}

impl Pen {
    pub fn new(unit: DrawingUnit, locator: Locator, notes: Notes, options: &ImportOptions, most_drawn: Limit) -> Self {
        let (strokes, labels, clipped, layers, inserts) = Default::default();
        Self {
            curves: Curves { strokes, labels, clipped, layers, inserts, notes, unit, locator },
            attributes: Attributes::default(),
            at: Point::ORIGIN,
            stroke: Vec::new(),
            drawn: 0,
            most_drawn,
            out_of_range: false,
            // The error is only sampled, so aim below what is promised.
            fit_tolerance: 0.8 * FIT_SHARE * options.tolerance_mm,
        }
    }

    /// Draws one entity.
    pub fn draw(&mut self, attributes: Attributes, entity: impl FnOnce(&mut Self)) -> Result<(), Error> {
        (self.attributes, self.out_of_range) = (attributes, false);
        let first = self.curves.strokes.len();
        entity(self);
        self.lift();
        if self.out_of_range && attributes.omission.is_none() {
            let place = self.curves.locator.place(attributes.place);
            return Err(malformed(format!("a coordinate at {place} is not finite, or is over {COORDINATE_MM:e} mm")));
        }
        if self.out_of_range {
            self.curves.strokes.truncate(first);
        }
        if let Some(omission) = attributes.omission.filter(|omission| !omission.is_provisional()) {
            self.curves.notes.omit(omission, attributes.layer, 1);
        }
        self.most_drawn.check(self.drawn)
    }

    /// The strokes of `entity`, which are not added to the drawing.
    pub fn draw_aside(&mut self, attributes: Attributes, entity: impl FnOnce(&mut Self)) -> Result<Vec<Stroke>, Error> {
        let first = self.curves.strokes.len();
        self.draw(attributes, entity)?;
        Ok(self.curves.strokes.split_off(first))
    }

    fn lift(&mut self) {
        if !self.stroke.is_empty() {
            let Attributes { role, layer, insert, omission, .. } = self.attributes;
            self.curves.strokes.push(Stroke {
                segments: self.stroke.drain(..).collect(),
                role,
                layer,
                insert,
                omission,
            });
        }
    }

    pub fn position(&self) -> Point {
        self.at
    }

    pub fn move_to(&mut self, point: Point) {
        self.lift();
        self.at = point;
    }

    pub fn line_to(&mut self, point: Point) {
        self.push(Edge::line(self.at, point), false);
    }

    pub fn arc_to(&mut self, point: Point, bulge: f64) {
        let arc = Edge::arc(self.at, point, bulge);
        if bulge.abs() > 1.0 + 1e-9 {
            arc.halves().into_iter().for_each(|half| self.push(half, false));
        } else {
            self.push(arc, false);
        }
    }

    fn push(&mut self, edge: Edge, fitted: bool) {
        if [edge.start, edge.end].iter().all(|point| point.length() < COORDINATE_MM) && edge.bulge.is_finite() {
            self.stroke.push(Segment {
                edge,
                source: Source { place: self.attributes.place, layer: self.attributes.layer as u32, fitted },
            });
        } else {
            self.out_of_range = true;
        }
        self.drawn += 1;
        self.at = edge.end;
    }

    /// Goes on along `ellipse`; as true arcs if it is a circle.
    pub fn ellipse(&mut self, ellipse: &EllipseArc) {
        let EllipseArc { axes: [u, v], start, sweep, .. } = *ellipse;
        let is_circle = are_conformal(u, v);
        let segments = (sweep.abs() / if is_circle { PI } else { FRAC_PI_2 } - 1e-9).ceil().clamp(1.0, 4.0);
        for segment in 0..segments as u32 {
            let [from, to] = [segment, segment + 1].map(|i| start + sweep * f64::from(i) / segments);
            if is_circle {
                self.arc_to(ellipse.point_at(to), ((to - from) / 4.0).tan() * u.cross(v).signum());
            } else {
                self.curve(&|t| ellipse.point_at(t), from, to);
            }
        }
    }

    /// Goes on along a cubic Bézier curve.
    pub fn cubic_to(&mut self, [b, c, d]: [Point; 3]) {
        let a = self.at;
        let quadratic = |p: Point, q: Point, r: Point, t: f64| p.lerp(q, t).lerp(q.lerp(r, t), t);
        self.curve(&|t| quadratic(a, b, c, t).lerp(quadratic(b, c, d, t), t), 0.0, 1.0);
    }

    /// Goes on along a smooth curve, halving it until an arc fits each piece.
    pub fn curve(&mut self, point_at: &dyn Fn(f64) -> Point, from: f64, to: f64) {
        let samples: [Point; 11] = std::array::from_fn(|i| point_at(from + (to - from) * (i + 1) as f64 / 12.0));
        let (start, middle, end) = (self.at, samples[5], point_at(to));
        let fits = |edge: &Edge, tolerance: f64| samples.iter().all(|&point| edge.distance_to(point) <= tolerance);
        let line = Edge::line(start, end);
        let arc = Edge::arc(start, end, ((end - middle).unrotated(middle - start).angle() / 2.0).tan());
        let cannot_halve = (to - from).abs() <= 1e-9 * from.abs().max(to.abs()) || self.drawn > self.most_drawn.most;
        if !samples.iter().chain([&start, &end]).all(|point| point.length() < COORDINATE_MM) {
            self.out_of_range = true;
        } else if fits(&line, self.fit_tolerance / 4.0) || cannot_halve {
            self.push(line, !fits(&line, 1e-6));
        } else if arc.bulge.abs() <= 0.5 && fits(&arc, self.fit_tolerance) {
            self.push(arc, !fits(&arc, 1e-6));
        } else {
            self.curve(point_at, from, (from + to) / 2.0);
            self.curve(point_at, (from + to) / 2.0, to);
        }
    }
}

/// The points centre + axes[0] cos t + axes[1] sin t, for t from `start` over `sweep`.
#[derive(Clone, Copy)]
pub(super) struct EllipseArc {
    pub centre: Point,
    pub axes: [Point; 2],
    pub start: f64,
    pub sweep: f64,
}

impl EllipseArc {
    pub fn point_at(&self, t: f64) -> Point {
        self.centre + self.axes[0] * t.cos() + self.axes[1] * t.sin()
    }
}

/// Whether a map with these images of the axes keeps circles round.
pub(super) fn are_conformal(u: Point, v: Point) -> bool {
    u.left().distance(v).min(u.left().distance(-v)) <= 1e-6 * u.length()
}
