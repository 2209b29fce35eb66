//! NURBS curves, and the cubic that CAD programs lay through fit points.

use super::space::{Transform, Vector};
use crate::Error;
use crate::geometry::Point;
use crate::import::format::malformed;
use crate::import::limits::SPLINE_DEGREE;
use crate::import::pen::Pen;

/// Knots may fall by this much, and fit points be this close, through rounding alone.
const ROUNDING: f64 = 1e-9;

/// A shorter span between two knots is a repeated knot, and draws nothing.
const SHORTEST_SPAN: f64 = 1e-12;

/// A span that begins further from the end of the last one is a break in the spline.
const BREAK_MM: f64 = 1e-4;

/// The equations for the tangents are diagonally dominant, so each sweep at least halves their error. This many
/// leave only rounding.
const TANGENT_SWEEPS: usize = 45;

const CUBIC: usize = 3;

/// A spline as the file gives it.
pub(super) struct SplineData {
    pub degree: i32,
    pub is_closed: bool,
    pub knots: Vec<f64>,
    pub weights: Vec<f64>,
    pub control_points: Vec<Vector>,
    pub fit_points: Vec<Vector>,
    /// Zero where not given.
    pub end_tangents: [Vector; 2],
}

pub(super) struct Spline {
    degree: usize,
    knots: Vec<f64>,
    weights: Vec<f64>,
    pub control_points: Vec<Vector>,
}

impl Spline {
    pub fn new(data: SplineData) -> Result<Self, Error> {
        let SplineData { mut knots, mut weights, mut control_points, .. } = data;
        if control_points.is_empty() {
            return Self::through(data.fit_points, data.end_tangents, data.is_closed);
        }
        let degree = data.degree.max(0) as usize;
        let count = control_points.len();
        SPLINE_DEGREE.check(degree)?;
        if weights.is_empty() {
            weights = vec![1.0; count];
        }
        if degree == 0 || count <= degree || weights.len() != count || weights.iter().any(|&weight| weight <= 0.0) {
            return Err(malformed("a spline's degree, control points and weights do not go together".into()));
        }
        // Missing knots are evenly spaced; those of an open spline are repeated so that it ends in its end points.
        if knots.is_empty() && data.is_closed {
            knots = (0..=count).map(|i| i as f64).collect();
        } else if knots.is_empty() {
            knots = (0..=count + degree).map(|i| i.clamp(degree, count) as f64).collect();
        }
        if data.is_closed && knots.len() == count + 1 {
            // One period only: repeat it on both sides.
            let period = knots[count] - knots[0];
            let knot = |i: usize| knots[i % count] + period * ((i / count) as f64 - 1.0);
            knots = (count - degree..=2 * count + degree).map(knot).collect();
            control_points.extend_from_within(..degree);
            weights.extend_from_within(..degree);
        }
        if knots.len() != control_points.len() + degree + 1
            || !knots.is_sorted_by(|&knot, &next| knot <= next + ROUNDING)
        {
            return Err(malformed("a spline's knots do not go with its control points".into()));
        }
        Ok(Self { degree, knots, weights, control_points })
    }

    /// The chord-length cubic, with natural ends where no tangent is given.
    fn through(mut points: Vec<Vector>, end_tangents: [Vector; 2], is_closed: bool) -> Result<Self, Error> {
        if is_closed {
            points.extend(points.first().copied());
        }
        points.dedup_by(|a, b| (*a - *b).length() < ROUNDING);
        if points.len() < 2 {
            return Err(malformed("a spline has neither control points nor two fit points".into()));
        }
        let lengths: Vec<f64> = points.windows(2).map(|pair| (pair[1] - pair[0]).length()).collect();
        let tangents = tangents_at(&points, &lengths, end_tangents, is_closed);
        // Each span becomes a Bézier curve, whose handles reach a third of the way along the tangents.
        let mut control_points = vec![points[0]];
        for (span, length) in lengths.iter().enumerate() {
            let third = length / 3.0;
            let end = points[span + 1];
            control_points.extend([points[span] + tangents[span] * third, end - tangents[span + 1] * third, end]);
        }
        // Three equal knots part the spans, and four stand at each end.
        let knot = |index: usize| (index.saturating_sub(1) / CUBIC).min(lengths.len()) as f64;
        let knots = (0..=control_points.len() + CUBIC).map(knot).collect();
        Ok(Self { degree: CUBIC, knots, weights: vec![1.0; control_points.len()], control_points })
    }

    pub fn draw(&self, transform: &Transform, pen: &mut Pen) {
        let points: Vec<Point> = self.control_points.iter().map(|&point| transform.point(point).xy()).collect();
        let spans = (self.degree..points.len()).filter(|&span| self.knots[span + 1] - self.knots[span] > SHORTEST_SPAN);
        for (index, span) in spans.enumerate() {
            let from = self.knots[span];
            let to = self.knots[span + 1];
            let point_at = |fraction: f64| self.de_boor(&points, span, from + (to - from) * fraction);
            if index == 0 || pen.position().distance(point_at(0.0)) > BREAK_MM {
                pen.move_to(point_at(0.0));
            }
            pen.curve(&point_at, 0.0, 1.0);
        }
    }

    /// The point at `parameter`, which lies in `span`, by de Boor's repeated blending of the control points.
    fn de_boor(&self, points: &[Point], span: usize, parameter: f64) -> Point {
        let first = span - self.degree;
        let mut blended = [Weighted::default(); SPLINE_DEGREE.most + 1];
        for (slot, index) in blended.iter_mut().zip(first..=span) {
            *slot = Weighted { point: points[index] * self.weights[index], weight: self.weights[index] };
        }
        for level in 1..=self.degree {
            for slot in (level..=self.degree).rev() {
                let from = self.knots[first + slot];
                let to = self.knots[span + 1 + slot - level];
                blended[slot] = blended[slot - 1].lerp(blended[slot], (parameter - from) / (to - from));
            }
        }
        blended[self.degree].point / blended[self.degree].weight
    }
}

/// A control point times its weight, and that weight.
#[derive(Clone, Copy, Default)]
struct Weighted {
    point: Point,
    weight: f64,
}

impl Weighted {
    fn lerp(self, other: Self, share: f64) -> Self {
        Self { point: self.point.lerp(other.point, share), weight: self.weight + (other.weight - self.weight) * share }
    }
}

/// The tangent at each point that makes the curvature continuous, by Gauss-Seidel sweeps. `lengths` are those of the
/// spans between the points.
fn tangents_at(points: &[Vector], lengths: &[f64], end_tangents: [Vector; 2], is_closed: bool) -> Vec<Vector> {
    let directions: Vec<Vector> = points.windows(2).map(|pair| (pair[1] - pair[0]).unit()).collect();
    let last = lengths.len();
    let mut tangents = vec![Vector::ZERO; last + 1];
    for _ in 0..TANGENT_SWEEPS {
        for point in 0..=last {
            let span_before = (point + last - 1) % last;
            let span_after = point % last;
            // The tangent with which a span would end here without curvature, given that at its far end.
            let natural = |span: usize, far_end: usize| (directions[span] * 3.0 - tangents[far_end]) * 0.5;
            let from_before = natural(span_before, span_before);
            let from_after = natural(span_after, span_after + 1);
            let given = end_tangents[usize::from(point == last)];
            tangents[point] = if is_closed || (0 < point && point < last) {
                let share = lengths[span_after] / (lengths[span_before] + lengths[span_after]);
                from_before * share + from_after * (1.0 - share)
            } else if given.length() > 0.0 {
                given.unit()
            } else if point == 0 {
                from_after
            } else {
                from_before
            };
        }
    }
    tangents
}
