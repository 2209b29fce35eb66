//! What the readers draw with. It turns every kind of curve into lines and arcs.
//!
//! Circles stay true arcs. Any other curve is halved until a line, or the arc through its ends and its middle, stays
//! close enough to it.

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

/// The error of a fit is only sampled, so the fit aims at this share of what is promised.
const SAMPLING_MARGIN: f64 = 0.8;

/// A curve is compared with its fit where it divides into this many equal steps.
const SAMPLING_STEPS: usize = 12;

/// A line must fit this many times as closely as an arc, or gentle curves would come out as polygons.
const LINE_STRICTNESS: f64 = 4.0;

/// A fitted arc turns by about 106° at most. The samples of a longer one would be too far apart to trust.
const LARGEST_FITTED_BULGE: f64 = 0.5;

/// A fit that is this close is the curve itself: a spline that was exported from a line or an arc.
const EXACT_MM: f64 = 1e-6;

/// Relative differences below this are rounding.
const ROUNDING: f64 = 1e-9;

/// Axes that differ by this share of their length still draw a circle. Files give them to about six digits.
const ROUND_SHARE: f64 = 1e-6;

/// What the strokes that are being drawn have in common. See [`Stroke`] and [`Source`].
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    pub place: u32,
    pub role: Role,
    pub layer: usize,
    pub insert: Option<usize>,
    pub has_marker: [bool; 2],
    pub omission: Option<Omission>,
}

pub(super) struct Pen {
    pub curves: Curves,
    attributes: Attributes,
    at: Point,
    /// What was drawn since the pen was last lifted.
    stroke: Vec<Segment>,
    edges_drawn: usize,
    edge_limit: Limit,
    /// Whether the current entity has a coordinate that cannot be used.
    is_out_of_range: bool,
    fit_tolerance: f64,
}

impl Pen {
    pub fn new(unit: DrawingUnit, locator: Locator, notes: Notes, options: &ImportOptions, edge_limit: Limit) -> Self {
        Self {
            curves: Curves::new(unit, locator, notes),
            attributes: Attributes::default(),
            at: Point::ORIGIN,
            stroke: Vec::new(),
            edges_drawn: 0,
            edge_limit,
            is_out_of_range: false,
            fit_tolerance: SAMPLING_MARGIN * FIT_SHARE * options.tolerance_mm,
        }
    }

    /// Draws one entity. A coordinate that is out of range is a fault only if the entity is to be read.
    pub fn draw(&mut self, attributes: Attributes, entity: impl FnOnce(&mut Self)) -> Result<(), Error> {
        self.attributes = attributes;
        self.is_out_of_range = false;
        let first_stroke = self.curves.strokes.len();
        entity(self);
        self.lift();
        if self.is_out_of_range && attributes.omission.is_none() {
            let place = self.curves.locator.place(attributes.place);
            return Err(malformed(format!("a coordinate at {place} is not finite, or is over {COORDINATE_MM:e} mm")));
        }
        if self.is_out_of_range {
            self.curves.strokes.truncate(first_stroke);
        }
        if let Some(omission) = attributes.omission.filter(|omission| !omission.is_counted_later()) {
            self.curves.notes.omit(omission, attributes.layer, 1);
        }
        self.edge_limit.check(self.edges_drawn)
    }

    /// The strokes of `entity`, which are not added to the drawing.
    pub fn draw_aside(&mut self, attributes: Attributes, entity: impl FnOnce(&mut Self)) -> Result<Vec<Stroke>, Error> {
        let first_stroke = self.curves.strokes.len();
        self.draw(attributes, entity)?;
        Ok(self.curves.strokes.split_off(first_stroke))
    }

    fn lift(&mut self) {
        if !self.stroke.is_empty() {
            let Attributes { role, layer, insert, has_marker, omission, .. } = self.attributes;
            let segments = self.stroke.drain(..).collect();
            self.curves.strokes.push(Stroke { segments, role, layer, insert, has_marker, omission });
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
        self.push_exact(Edge::line(self.at, point));
    }

    pub fn arc_to(&mut self, point: Point, bulge: f64) {
        let arc = Edge::arc(self.at, point, bulge);
        let is_over_half_turn = bulge.abs() > 1.0 + ROUNDING;
        if is_over_half_turn {
            for half in arc.halves() {
                self.push_exact(half);
            }
        } else {
            self.push_exact(arc);
        }
    }

    fn push_exact(&mut self, edge: Edge) {
        self.push(edge, false);
    }

    fn push(&mut self, edge: Edge, is_fitted: bool) {
        if is_in_range(edge.start) && is_in_range(edge.end) && edge.bulge.is_finite() {
            let source = Source { place: self.attributes.place, layer: self.attributes.layer as u32, is_fitted };
            self.stroke.push(Segment { edge, source });
        } else {
            self.is_out_of_range = true;
        }
        self.edges_drawn += 1;
        self.at = edge.end;
    }

    /// Goes on along `ellipse`; as true arcs if it is a circle.
    pub fn ellipse(&mut self, ellipse: &EllipseArc) {
        let EllipseArc { axes: [first_axis, second_axis], start, sweep, .. } = *ellipse;
        let is_circle = keep_circles_round(first_axis, second_axis);
        let longest_step = if is_circle { PI } else { FRAC_PI_2 };
        let steps = (sweep.abs() / longest_step - ROUNDING).ceil().clamp(1.0, 4.0);
        for step in 0..steps as u32 {
            let [from, to] = [step, step + 1].map(|boundary| start + sweep * f64::from(boundary) / steps);
            if is_circle {
                let handedness = first_axis.cross(second_axis).signum();
                self.arc_to(ellipse.point_at(to), ((to - from) / 4.0).tan() * handedness);
            } else {
                self.curve(&|angle| ellipse.point_at(angle), from, to);
            }
        }
    }

    /// Goes on along a cubic Bézier curve, evaluated by de Casteljau's rule.
    pub fn cubic_to(&mut self, [first_handle, second_handle, end]: [Point; 3]) {
        let start = self.at;
        let quadratic =
            |from: Point, handle: Point, to: Point, t: f64| from.lerp(handle, t).lerp(handle.lerp(to, t), t);
        let cubic = |t: f64| {
            let early = quadratic(start, first_handle, second_handle, t);
            let late = quadratic(first_handle, second_handle, end, t);
            early.lerp(late, t)
        };
        self.curve(&cubic, 0.0, 1.0);
    }

    /// Goes on along a smooth curve, between two values of its parameter.
    pub fn curve(&mut self, point_at: &dyn Fn(f64) -> Point, from: f64, to: f64) {
        let sample = |index: usize| point_at(from + (to - from) * (index + 1) as f64 / SAMPLING_STEPS as f64);
        let samples: [Point; SAMPLING_STEPS - 1] = std::array::from_fn(sample);
        let start = self.at;
        let middle = samples[samples.len() / 2];
        let end = point_at(to);
        if !samples.into_iter().chain([start, end]).all(is_in_range) {
            self.is_out_of_range = true;
            return;
        }
        let fits = |edge: &Edge, tolerance: f64| samples.iter().all(|&point| edge.distance_to(point) <= tolerance);

        let line = Edge::line(start, end);
        let is_too_short_to_halve = (to - from).abs() <= ROUNDING * from.abs().max(to.abs());
        let is_over_limit = self.edges_drawn > self.edge_limit.most;
        if fits(&line, self.fit_tolerance / LINE_STRICTNESS) || is_too_short_to_halve || is_over_limit {
            self.push(line, !fits(&line, EXACT_MM));
            return;
        }
        // The chords to and from any point of an arc differ in direction by half its sweep.
        let half_sweep = (end - middle).unrotated(middle - start).angle();
        let arc = Edge::arc(start, end, (half_sweep / 2.0).tan());
        if arc.bulge.abs() <= LARGEST_FITTED_BULGE && fits(&arc, self.fit_tolerance) {
            self.push(arc, !fits(&arc, EXACT_MM));
            return;
        }
        let halfway = (from + to) / 2.0;
        self.curve(point_at, from, halfway);
        self.curve(point_at, halfway, to);
    }
}

/// False for a point that is not a number, too.
fn is_in_range(point: Point) -> bool {
    point.length() < COORDINATE_MM
}

/// The points `centre + axes[0] cos t + axes[1] sin t`, for t from `start` over `sweep`.
#[derive(Clone, Copy)]
pub(super) struct EllipseArc {
    pub centre: Point,
    pub axes: [Point; 2],
    pub start: f64,
    pub sweep: f64,
}

impl EllipseArc {
    pub fn point_at(&self, angle: f64) -> Point {
        self.centre + self.axes[0] * angle.cos() + self.axes[1] * angle.sin()
    }
}

/// Whether these images of the x and the y axis are equally long and at a right angle.
pub(super) fn keep_circles_round(x_image: Point, y_image: Point) -> bool {
    let mismatch = x_image.left().distance(y_image).min(x_image.left().distance(-y_image));
    mismatch <= ROUND_SHARE * x_image.length()
}
