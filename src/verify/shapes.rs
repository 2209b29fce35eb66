//! Whether each part has a shape that the file records, at 0° or 180°.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::contours::Findings;
use super::parts::Part;
use super::violation::{Violation, ViolationKind};
use crate::geometry::{Contour, EdgeTree, Point, Pose};
use crate::layout_dxf::settings_line::Fingerprint;
use crate::layout_dxf::shape_lines::Recorded;
use crate::{Preform, Rotation};

/// Allows for a CAD program that saves three decimals.
const TOLERANCE_MM: f64 = 0.01;

/// How many different shapes are considered for the reference, in a file that records none.
const MOST_CANDIDATES: usize = 8;

/// A contour that runs round twice, or back and forth, passes through the same points.
fn are_as_long(a: &Contour, b: &Contour) -> bool {
    (a.length() - b.length()).abs() <= 8.0 * TOLERANCE_MM + 0.0015 * a.edges().len().max(b.edges().len()) as f64
}

fn have_same_outline(a: &Preform, b: &Preform) -> bool {
    a.size().distance(b.size()) <= 2.0 * TOLERANCE_MM
        && are_as_long(a.outline(), b.outline())
        && a.outline_tree().coincides(b.outline_tree(), Pose::default(), TOLERANCE_MM)
}

fn are_same(a: &Preform, b: &Preform) -> bool {
    if a.holes().len() != b.holes().len() || !have_same_outline(a, b) {
        return false;
    }
    let is_same_hole = |mine: &Contour, theirs: &Contour| {
        mine.bounds().matches(theirs.bounds(), TOLERANCE_MM)
            && are_as_long(mine, theirs)
            && EdgeTree::new(mine.clone()).coincides(&EdgeTree::new(theirs.clone()), Pose::default(), TOLERANCE_MM)
    };
    // Holes are sorted, so the match is at the same index or, after rounding, near it.
    let has_match = |(index, hole): (usize, &Contour)| {
        let nearby = (0..b.holes().len()).flat_map(|step| [index.checked_add(step), index.checked_sub(step + 1)]);
        nearby.filter_map(|other| b.holes().get(other?)).any(|other| is_same_hole(hole, other))
    };
    a.holes().iter().enumerate().all(has_match)
}

/// What parts are compared with. Its images are made when they are first needed.
pub(super) struct Model {
    pub item: usize,
    /// How many parts of it the file was written with.
    count: Option<usize>,
    pub drawn: Preform,
    images: [OnceLock<Preform>; 5],
}

#[derive(Clone, Copy)]
enum Image {
    Turned,
    Flipped,
    Flopped,
    Left,
    Right,
}

impl Model {
    fn new(drawn: Preform) -> Self {
        Self { item: 1, count: None, drawn, images: Default::default() }
    }

    pub fn recorded(recorded: Recorded) -> Self {
        Self { item: recorded.item, count: Some(recorded.count), ..Self::new(recorded.shape) }
    }

    fn image(&self, image: Image) -> &Preform {
        let map: fn(Point) -> Point = match image {
            Image::Turned => |point| -point,
            Image::Flipped => |point| Point::new(-point.x, point.y),
            Image::Flopped => |point| Point::new(point.x, -point.y),
            Image::Left => Point::left,
            Image::Right => |point| -point.left(),
        };
        self.images[image as usize].get_or_init(|| self.drawn.transformed(map))
    }

    /// Whether `shape` is this one turned by 180°; `None` if it is neither that nor as drawn.
    fn facing(&self, shape: &Preform) -> Option<bool> {
        if shape.size().distance(self.drawn.size()) > 2.0 * TOLERANCE_MM {
            return None;
        }
        if are_same(&self.drawn, shape) {
            Some(false)
        } else {
            are_same(self.image(Image::Turned), shape).then_some(true)
        }
    }

    /// How `shape`, which does not fit, differs.
    fn difference(&self, shape: &Preform) -> (ViolationKind, String) {
        let is_image = |images: [Image; 2], test: fn(&Preform, &Preform) -> bool| {
            images.into_iter().any(|image| test(self.image(image), shape))
        };
        let (mirrors, quarters) = ([Image::Flipped, Image::Flopped], [Image::Left, Image::Right]);
        let (mirrored, sideways) = (
            (ViolationKind::Orientation, "is mirrored".into()),
            (ViolationKind::Orientation, "is turned by 90°".into()),
        );
        if is_image(mirrors, are_same) {
            mirrored
        } else if is_image(quarters, are_same) {
            sideways
        } else if have_same_outline(&self.drawn, shape) || have_same_outline(self.image(Image::Turned), shape) {
            let (found, wanted) = (shape.holes().len(), self.drawn.holes().len());
            (
                ViolationKind::Shape,
                format!("has other holes than it should: {found} against {wanted}, or moved or changed"),
            )
        } else if is_image(quarters, have_same_outline) {
            sideways
        } else if is_image(mirrors, have_same_outline) {
            mirrored
        } else {
            (
                ViolationKind::Shape,
                format!(
                    "is not the same shape at 0° or 180°: it is {}, and should be {}",
                    size(shape),
                    size(&self.drawn)
                ),
            )
        }
    }
}

fn size(shape: &Preform) -> String {
    format!("{:.2} x {:.2} mm with {} holes", shape.width_mm(), shape.height_mm(), shape.holes().len())
}

/// For a file without shape lines: the commonest shape among those that its fingerprint describes, or
/// among all if it has none. If there is none such, every part is at fault.
pub(super) fn commonest(parts: &[Part<'_>], recorded: Option<Fingerprint>, findings: &mut Findings) -> Option<Model> {
    let is_recorded =
        |shape: &Preform| recorded.is_none_or(|recorded| recorded.matches(&Fingerprint::of(shape), 2.0 * TOLERANCE_MM));
    let mut candidates: Vec<(Model, [usize; 2])> = Vec::new();
    for shape in parts.iter().map(Part::shape) {
        if let Some((is_turned, votes)) =
            candidates.iter_mut().find_map(|(model, votes)| Some((model.facing(&shape)?, votes)))
        {
            votes[usize::from(is_turned)] += 1;
        } else if candidates.len() < MOST_CANDIDATES {
            let model = Model::new(shape);
            if is_recorded(&model.drawn) || is_recorded(model.image(Image::Turned)) {
                candidates.push((model, [1, 0]));
            }
        }
    }
    let Some((model, votes)) = candidates.into_iter().rev().max_by_key(|(_, votes)| votes[0] + votes[1]) else {
        let [width, height, .., holes] = recorded.map_or([0.0; 6], |recorded| recorded.0);
        for part in parts {
            let message = format!(
                "{part} is turned, mirrored or changed: it is {}, and the file records {width:.2} x {height:.2} mm with {holes} holes",
                size(&part.shape())
            );
            findings.violations.push(Violation::new(ViolationKind::Shape, vec![part.number], None, message));
        }
        return None;
    };
    let turned = model.image(Image::Turned);
    Some(if (is_recorded(turned), votes[1]) > (is_recorded(&model.drawn), votes[0]) {
        Model::new(turned.clone())
    } else {
        model
    })
}

/// There must be a model.
pub(super) fn check(parts: &[Part<'_>], models: &[Model], rotation: Rotation, findings: &mut Findings) {
    let verdicts: Vec<Result<usize, (ViolationKind, String)>> =
        parts.par_iter().map(|part| judge(part, models, rotation)).collect();
    let mut counts = vec![0; models.len()];
    for (part, verdict) in parts.iter().zip(verdicts) {
        match verdict {
            Ok(model) => counts[model] += 1,
            Err((kind, what)) => {
                findings.violations.push(Violation::new(kind, vec![part.number], None, format!("{part} {what}")))
            }
        }
    }
    if counts.iter().sum::<usize>() < parts.len() {
        return;
    }
    for (model, found) in models.iter().zip(counts) {
        if let Some(written) = model.count.filter(|&written| written != found) {
            let of = if models.len() > 1 { format!(" of item {}", model.item) } else { String::new() };
            findings.warn(format!("the number of parts{of} is {found}, but was {written} when the layout was written"));
        }
    }
}

/// Which model the part is. One that is marked as an item must be that item.
fn judge(part: &Part<'_>, models: &[Model], rotation: Rotation) -> Result<usize, (ViolationKind, String)> {
    let shape = part.shape();
    let is_marked = |model: &Model| part.items.contains(&model.item);
    let has_mark = models.iter().any(is_marked);
    let mut is_turned_unduly = false;
    for (index, model) in models.iter().enumerate().filter(|(_, model)| !has_mark || is_marked(model)) {
        match model.facing(&shape) {
            Some(true) if rotation == Rotation::None => is_turned_unduly = true,
            Some(_) => return Ok(index),
            None => {}
        }
    }
    if is_turned_unduly {
        return Err((ViolationKind::Orientation, "is turned by 180°, which this table forbids".into()));
    }
    let unlikeness = |model: &&Model| {
        (!is_marked(model), (model.drawn.outline().signed_area() - shape.outline().signed_area()).abs() as u64)
    };
    let nearest = models.iter().min_by_key(unlikeness).unwrap_or(&models[0]);
    let (kind, what) = nearest.difference(&shape);
    Err((kind, if models.len() > 1 { format!("{what}, for item {}", nearest.item) } else { what }))
}
