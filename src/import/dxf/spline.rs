//! NURBS curves, and the cubic that CAD programs lay through fit points.

use super::space::{Frame, Vector};
use crate::Error;
use crate::geometry::Point;
use crate::import::format::malformed;
use crate::import::limits::SPLINE_DEGREE;
use crate::import::pen::Pen;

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
        let (degree, count) = (data.degree.max(0) as usize, control_points.len());
        SPLINE_DEGREE.check(degree)?;
        if weights.is_empty() {
            weights = vec![1.0; count];
        }
        if degree == 0 || count <= degree || weights.len() != count || weights.iter().any(|&weight| weight <= 0.0) {
            return Err(malformed("a spline's degree, control points and weights do not go together".into()));
        }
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
        if knots.len() != control_points.len() + degree + 1 || !knots.is_sorted_by(|a, b| a <= &(b + 1e-9)) {
            return Err(malformed("a spline's knots do not go with its control points".into()));
        }
        Ok(Self { degree, knots, weights, control_points })
    }

    /// The chord-length cubic, with natural ends where no tangent is given.
    fn through(mut points: Vec<Vector>, end_tangents: [Vector; 2], is_closed: bool) -> Result<Self, Error> {
        if is_closed {
            points.extend(points.first().copied());
        }
        points.dedup_by(|a, b| (*a - *b).length() < 1e-9);
        if points.len() < 2 {
            return Err(malformed("a spline has neither control points nor two fit points".into()));
        }
        let lengths: Vec<f64> = points.windows(2).map(|pair| (pair[1] - pair[0]).length()).collect();
        let slopes: Vec<Vector> = points.windows(2).map(|pair| (pair[1] - pair[0]).unit()).collect();
        let last = lengths.len();
        let mut tangents = vec![Vector::default(); last + 1];
        // The equations are diagonally dominant: each sweep at least halves the error.
        for _ in 0..45 {
            for i in 0..=last {
                let (before, after) = ((i + last - 1) % last, i % last);
                let pull = |span: usize, far_end: usize| (slopes[span] * 3.0 - tangents[far_end]) * 0.5;
                let given = end_tangents[usize::from(i == last)];
                tangents[i] = if is_closed || (0 < i && i < last) {
                    let share = lengths[after] / (lengths[before] + lengths[after]);
                    pull(before, before) * share + pull(after, after + 1) * (1.0 - share)
                } else if given.length() > 0.0 {
                    given.unit()
                } else if i == 0 {
                    pull(0, 1)
                } else {
                    pull(before, before)
                };
            }
        }
        let mut control_points = vec![points[0]];
        for i in 0..last {
            let third = lengths[i] / 3.0;
            control_points.extend([
                points[i] + tangents[i] * third,
                points[i + 1] - tangents[i + 1] * third,
                points[i + 1],
            ]);
        }
        let knots = (0..control_points.len() + 4).map(|i| (i.saturating_sub(1) / 3).min(last) as f64).collect();
        Ok(Self { degree: 3, knots, weights: vec![1.0; control_points.len()], control_points })
    }

    pub fn draw(&self, frame: &Frame, pen: &mut Pen) {
        let points: Vec<Point> = self.control_points.iter().map(|&point| frame.point(point).xy()).collect();
        let spans = (self.degree..points.len()).filter(|&span| self.knots[span + 1] - self.knots[span] > 1e-12);
        for (index, span) in spans.enumerate() {
            let (from, to) = (self.knots[span], self.knots[span + 1]);
            let point_at = |t: f64| self.de_boor(&points, span, from + (to - from) * t);
            if index == 0 || pen.position().distance(point_at(0.0)) > 1e-4 {
                pen.move_to(point_at(0.0));
            }
            pen.curve(&point_at, 0.0, 1.0);
        }
    }

    fn de_boor(&self, points: &[Point], span: usize, t: f64) -> Point {
        let first = span - self.degree;
        let mut work = [(Point::ORIGIN, 0.0); SPLINE_DEGREE.most + 1];
        for (slot, i) in work.iter_mut().zip(first..=span) {
            *slot = (points[i] * self.weights[i], self.weights[i]);
        }
        for level in 1..=self.degree {
            for j in (level..=self.degree).rev() {
                let (from, to) = (self.knots[first + j], self.knots[span + 1 + j - level]);
                let share = (t - from) / (to - from);
                work[j] = (work[j - 1].0.lerp(work[j].0, share), work[j - 1].1 + (work[j].1 - work[j - 1].1) * share);
            }
        }
        work[self.degree].0 / work[self.degree].1
    }
}
