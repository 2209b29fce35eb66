//! Whether all parts of a layout are the same shape, at 0° or 180°.

use super::parts::Part;
use super::{Violation, ViolationKind};
use crate::geometry::{Contour, Edge, EdgeTree, Point, Pose};
use crate::layout_dxf::settings_line::Fingerprint;
use crate::{Preform, Rotation};

/// Allows for a CAD program that saves three decimals.
const TOLERANCE_MM: f64 = 0.01;

/// How many different shapes are considered for the reference.
const MOST_CANDIDATES: usize = 8;

fn transformed(shape: &Preform, map: fn(Point) -> Point) -> Preform {
    let handedness = map(Point::new(1.0, 0.0)).cross(map(Point::new(0.0, 1.0)));
    let edge = |edge: &Edge| Edge::arc(map(edge.start), map(edge.end), edge.bulge * handedness);
    let contour = |contour: &Contour| Contour::new(contour.edges().iter().map(edge).collect());
    Preform::new(contour(shape.outline()), shape.holes().iter().map(contour).collect(), shape.tolerance, 0.0)
}

fn mirror(point: Point) -> Point {
    Point::new(-point.x, point.y)
}

fn have_same_outline(a: &Preform, b: &Preform) -> bool {
    a.size().distance(b.size()) <= 2.0 * TOLERANCE_MM
        && a.outline_tree().coincides(b.outline_tree(), Pose::default(), TOLERANCE_MM)
}

fn are_same(a: &Preform, b: &Preform) -> bool {
    let is_same_hole = |mine: &Contour, theirs: &Contour| {
        mine.bounds().matches(theirs.bounds(), TOLERANCE_MM)
            && EdgeTree::new(mine.clone()).coincides(&EdgeTree::new(theirs.clone()), Pose::default(), TOLERANCE_MM)
    };
    // Holes are sorted, so the match is nearly always at the same index.
    let has_match = |(index, hole): (usize, &Contour)| {
        b.holes()[index..].iter().chain(&b.holes()[..index]).any(|other| is_same_hole(hole, other))
    };
    a.holes().len() == b.holes().len() && have_same_outline(a, b) && a.holes().iter().enumerate().all(has_match)
}

/// A shape as drawn, and turned by 180°.
struct Model([Preform; 2]);

impl Model {
    fn of(shape: &Preform) -> Self {
        Self([shape.clone(), transformed(shape, |point| -point)])
    }

    fn fits(&self, shape: &Preform) -> bool {
        self.0.iter().any(|model| are_same(model, shape))
    }
}

/// The commonest shape among those that the file's note describes, or among all if it has no note.
fn reference(parts: &[Part], recorded: Option<Fingerprint>) -> Option<Model> {
    let is_recorded =
        |shape: &Preform| recorded.is_none_or(|recorded| recorded.matches(&Fingerprint::of(shape), 2.0 * TOLERANCE_MM));
    let mut candidates: Vec<(Model, [usize; 2])> = Vec::new();
    for shape in parts.iter().map(|part| &part.shape) {
        if let Some((model, votes)) = candidates.iter_mut().find(|(model, _)| model.fits(shape)) {
            votes[usize::from(!are_same(&model.0[0], shape))] += 1;
        } else if candidates.len() < MOST_CANDIDATES {
            candidates.extend(
                Some(Model::of(shape)).filter(|model| model.0.iter().any(is_recorded)).map(|model| (model, [1, 0])),
            );
        }
    }
    let (mut model, votes) = candidates.into_iter().rev().max_by_key(|(_, votes)| votes[0] + votes[1])?;
    if (is_recorded(&model.0[1]), votes[1]) > (is_recorded(&model.0[0]), votes[0]) {
        model.0.swap(0, 1);
    }
    Some(model)
}

pub(super) fn violations(parts: &[Part], recorded: Option<Fingerprint>, rotation: Rotation) -> Vec<Violation> {
    let violation = |part: &Part, kind: ViolationKind, what: &str| {
        Violation::new(kind, vec![part.number], None, format!("{part} {what}"))
    };
    let size = |shape: &Preform| {
        format!("{:.2} x {:.2} mm with {} holes", shape.width_mm(), shape.height_mm(), shape.holes().len())
    };
    let Some(model) = reference(parts, recorded) else {
        let [width, height, .., holes] = recorded.map_or([0.0; 6], |recorded| recorded.0);
        let what = |part: &Part| {
            format!(
                "is turned, mirrored or changed: it is {}, and the file records {width:.2} x {height:.2} mm with {holes} holes",
                size(&part.shape)
            )
        };
        return parts.iter().map(|part| violation(part, ViolationKind::Shape, &what(part))).collect();
    };
    let drawn = &model.0[0];
    let judge = |part: &Part| {
        let shape = &part.shape;
        let is_image = |map: fn(Point) -> Point| {
            Model::of(&transformed(drawn, map)).0.iter().any(|image| have_same_outline(image, shape))
        };
        let (kind, what) = if are_same(drawn, shape) {
            return None;
        } else if are_same(&model.0[1], shape) {
            return (rotation == Rotation::None)
                .then(|| violation(part, ViolationKind::Orientation, "is turned by 180°, which this table forbids"));
        } else if Model::of(&transformed(drawn, mirror)).fits(shape) {
            (ViolationKind::Orientation, "is mirrored".into())
        } else if Model::of(&transformed(drawn, Point::left)).fits(shape) {
            (ViolationKind::Orientation, "is turned by 90°".into())
        } else if model.0.iter().any(|model| have_same_outline(model, shape)) {
            (
                ViolationKind::Shape,
                format!(
                    "has other holes than the rest: {} against {}, or moved",
                    shape.holes().len(),
                    drawn.holes().len()
                ),
            )
        } else if is_image(Point::left) {
            (ViolationKind::Orientation, "is turned by 90°".into())
        } else if is_image(mirror) {
            (ViolationKind::Orientation, "is mirrored".into())
        } else {
            (
                ViolationKind::Shape,
                format!("is not the same shape at 0° or 180°: it is {}, the rest {}", size(shape), size(drawn)),
            )
        };
        Some(violation(part, kind, &what))
    };
    parts.iter().filter_map(judge).collect()
}
