//! Finds the plane that a drawing lies in. A face that was exported from a model may lie in any.

use super::space::{Transform, Vector};
use crate::model::Remedy;
use crate::{Notice, NoticeKind};

/// A drawing that is not flat is read in a main plane that holds at least this share of its points.
const MOSTLY_SHARE: f64 = 0.75;

/// A plane whose normal rises less than this is vertical, and is seen from the front instead of from above.
const VERTICAL_PLANE: f64 = 1e-6;

/// The x axis is to the right in a tilted plane, unless its cosine with the normal reaches this. Then y is.
const NEARLY_ALONG_NORMAL: f64 = 0.9;

/// From where a drawing is seen.
#[derive(Clone, Copy)]
pub(super) enum View {
    Top,
    Front,
    Right,
    /// These three flatten a drawing that lies in no plane.
    MostlyTop,
    MostlyFront,
    MostlyRight,
    Tilted {
        normal: Vector,
    },
}

impl View {
    /// `points` span the drawing. They are in its own unit.
    pub fn of(points: &[Vector], mm_per_unit: f64, tolerance_mm: f64) -> Self {
        let cloud = Cloud { points, mm_per_unit, tolerance_mm };
        if cloud.is_flat_along(Vector::Z) {
            return Self::Top;
        }
        if cloud.is_flat_along(Vector::Y) {
            return Self::Front;
        }
        if cloud.is_flat_along(Vector::X) {
            return Self::Right;
        }
        let normal = cloud.likeliest_normal();
        if cloud.is_flat_along(normal) {
            let towards_viewer = if normal.z.abs() > VERTICAL_PLANE { normal.z } else { -normal.y };
            Self::Tilted { normal: normal * towards_viewer.signum() }
        } else if cloud.mostly_shares(|point| point.z) {
            Self::MostlyTop
        } else if cloud.mostly_shares(|point| point.y) {
            Self::MostlyFront
        } else if cloud.mostly_shares(|point| point.x) {
            Self::MostlyRight
        } else {
            Self::MostlyTop
        }
    }

    /// The map to millimetres in the XY plane.
    pub fn projection(self, mm_per_unit: f64) -> Transform {
        let [right, up] = match self {
            Self::Top | Self::MostlyTop => [Vector::X, Vector::Y],
            Self::Front | Self::MostlyFront => [Vector::X, Vector::Z],
            Self::Right | Self::MostlyRight => [Vector::Y, Vector::Z],
            Self::Tilted { normal } => {
                let reference = if normal.x.abs() < NEARLY_ALONG_NORMAL { Vector::X } else { Vector::Y };
                let right = (reference - normal * reference.dot(normal)).unit();
                [right, normal.cross(right)]
            }
        };
        Transform {
            x_axis: Vector::new(right.x, up.x, 0.0) * mm_per_unit,
            y_axis: Vector::new(right.y, up.y, 0.0) * mm_per_unit,
            z_axis: Vector::new(right.z, up.z, 0.0) * mm_per_unit,
            origin: Vector::ZERO,
        }
    }

    /// What the user should know about it.
    pub fn notice(self, is_fibre_angle_given: bool) -> Option<Notice> {
        let cause = match self {
            Self::Top => return None,
            Self::Front => "drawn in the XZ plane; read as seen from the front, X right and Z up",
            Self::Right => "drawn in the YZ plane; read as seen from the right, Y right and Z up",
            Self::MostlyTop => "the drawing is not flat; read as seen from above, heights ignored",
            Self::MostlyFront => "the drawing is not flat but mostly in XZ; read as seen from the front",
            Self::MostlyRight => "the drawing is not flat but mostly in YZ; read as seen from the right",
            Self::Tilted { .. } => return Some(tilted_notice(is_fibre_angle_given)),
        };
        Some(Notice::note(NoticeKind::Plane, cause))
    }
}

/// A tilted plane has no x axis of its own for the fibre to follow.
fn tilted_notice(is_fibre_angle_given: bool) -> Notice {
    let cause = "drawn in a tilted plane and read square to it";
    if is_fibre_angle_given {
        return Notice::note(NoticeKind::Plane, cause).with_remedy("Check the fibre direction.");
    }
    let remedy = Remedy::new("Check the fibre direction, and give its angle.")
        .by(&["fibre-angle"])
        .with_flags("Check the fibre direction, and give it with --fibre-angle.");
    Notice::doubt(NoticeKind::Plane, cause, remedy)
}

struct Cloud<'a> {
    points: &'a [Vector],
    mm_per_unit: f64,
    tolerance_mm: f64,
}

impl Cloud<'_> {
    fn is_negligible(&self, length: f64) -> bool {
        length.abs() * self.mm_per_unit <= self.tolerance_mm
    }

    /// Each point's offset from the first.
    fn offsets(&self) -> impl Iterator<Item = Vector> {
        self.points.iter().map(|&point| point - self.points[0])
    }

    fn is_flat_along(&self, normal: Vector) -> bool {
        self.offsets().all(|offset| self.is_negligible(offset.dot(normal)))
    }

    /// That of a large triangle: the first point, the furthest from it, and the furthest from the line through both.
    fn likeliest_normal(&self) -> Vector {
        let along = longest(self.offsets()).unit();
        longest(self.offsets().map(|offset| along.cross(offset))).unit()
    }

    /// Whether most points have the same value of this coordinate. There must be a point.
    fn mostly_shares(&self, coordinate: fn(&Vector) -> f64) -> bool {
        let mut values: Vec<f64> = self.points.iter().map(coordinate).collect();
        let (_, &mut median, _) = values.select_nth_unstable_by(self.points.len() / 2, f64::total_cmp);
        let at_median = values.iter().filter(|&&value| self.is_negligible(value - median)).count();
        at_median as f64 >= MOSTLY_SHARE * values.len() as f64
    }
}

fn longest(vectors: impl Iterator<Item = Vector>) -> Vector {
    vectors.max_by(|a, b| a.dot(*a).total_cmp(&b.dot(*b))).unwrap_or_default()
}
