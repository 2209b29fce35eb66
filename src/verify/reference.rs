//! The shape that a part should have, and how another differs from it.

use std::sync::OnceLock;

use super::violation::ViolationKind;
use crate::Preform;
use crate::geometry::{Contour, EdgeTree, Point, Pose};
use crate::layout_dxf::record::RecordedItem;

/// Allows for a CAD program that saves three decimals, which moves an arc further than its ends.
const TOLERANCE_MM: f64 = 0.01;

/// For a measure that has two ends.
pub(super) const SIZE_TOLERANCE_MM: f64 = 2.0 * TOLERANCE_MM;

/// A contour's length changes by this much when it grows by the tolerance all round.
const LENGTH_TOLERANCE_MM: f64 = 8.0 * TOLERANCE_MM;

/// A contour's length changes by up to this much for each edge whose ends are rounded to three decimals.
const LENGTH_TOLERANCE_PER_EDGE_MM: f64 = 0.0015;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Facing {
    AsDrawn,
    Turned,
}

/// What is wrong with a part.
pub(super) struct Difference {
    pub kind: ViolationKind,
    /// Follows the part's name in a sentence.
    pub description: String,
}

impl Difference {
    pub fn in_orientation(description: &str) -> Self {
        Self { kind: ViolationKind::Orientation, description: description.into() }
    }
}

/// What parts are compared with. Its images are made when they are first needed.
pub(super) struct Reference {
    /// Counting from 1.
    pub item: usize,
    pub name: Option<String>,
    /// How many parts of it the file was written with.
    pub count: Option<usize>,
    /// How many of those were turned, if it has zones.
    pub turned_count: Option<usize>,
    pub drawn: Preform,
    /// By [`Image`].
    images: [OnceLock<Preform>; 5],
}

#[derive(Clone, Copy)]
enum Image {
    HalfTurn,
    LeftRightMirror,
    UpDownMirror,
    LeftTurn,
    RightTurn,
}

const MIRRORS: [Image; 2] = [Image::LeftRightMirror, Image::UpDownMirror];
const QUARTER_TURNS: [Image; 2] = [Image::LeftTurn, Image::RightTurn];

impl Reference {
    pub fn new(drawn: Preform) -> Self {
        Self { item: 1, name: None, count: None, turned_count: None, drawn, images: Default::default() }
    }

    pub fn recorded(item: &RecordedItem) -> Self {
        Self {
            item: item.number,
            name: item.name.clone(),
            count: Some(item.count),
            turned_count: item.turned,
            ..Self::new(item.shape.clone())
        }
    }

    pub fn turned(&self) -> &Preform {
        self.image(Image::HalfTurn)
    }

    /// Whether its outline and its holes look the same turned.
    pub fn is_symmetric(&self) -> bool {
        are_same(&self.drawn, self.turned())
    }

    fn image(&self, image: Image) -> &Preform {
        let map: fn(Point) -> Point = match image {
            Image::HalfTurn => |point| -point,
            Image::LeftRightMirror => |point| Point::new(-point.x, point.y),
            Image::UpDownMirror => |point| Point::new(point.x, -point.y),
            Image::LeftTurn => Point::left,
            Image::RightTurn => |point| -point.left(),
        };
        self.images[image as usize].get_or_init(|| self.drawn.transformed(map))
    }

    /// `None` if `shape` is this one neither as drawn nor turned by 180°.
    pub fn facing_of(&self, shape: &Preform) -> Option<Facing> {
        if shape.size().distance(self.drawn.size()) > SIZE_TOLERANCE_MM {
            return None;
        }
        if are_same(&self.drawn, shape) {
            return Some(Facing::AsDrawn);
        }
        are_same(self.turned(), shape).then_some(Facing::Turned)
    }

    /// As [`Self::facing_of`], for a contour that begins at `start` within its bounds. A symmetric part fits both ways,
    /// though its zones may not. Turning it in CAD takes its first corner along, which then tells the two apart.
    pub fn facing_by_start(&self, shape: &Preform, start: Point) -> Option<Facing> {
        let facing = self.facing_of(shape)?;
        let start_when_turned = self.drawn.size() - self.drawn.outline().start();
        let is_turned = facing == Facing::AsDrawn
            && start.distance(start_when_turned) <= SIZE_TOLERANCE_MM
            && are_same(self.turned(), shape);
        Some(if is_turned { Facing::Turned } else { facing })
    }

    /// How `shape`, which does not fit, differs. An image that fits with its holes is the better explanation.
    pub fn difference(&self, shape: &Preform) -> Difference {
        let is_one_of = |images: [Image; 2]| images.into_iter().any(|image| are_same(self.image(image), shape));
        let has_outline_of =
            |images: [Image; 2]| images.into_iter().any(|image| have_same_outline(self.image(image), shape));
        if is_one_of(MIRRORS) {
            return Difference::in_orientation("is mirrored");
        }
        if is_one_of(QUARTER_TURNS) {
            return Difference::in_orientation("is turned by 90°");
        }
        if have_same_outline(&self.drawn, shape) || have_same_outline(self.turned(), shape) {
            let found = shape.holes().len();
            let wanted = self.drawn.holes().len();
            let description = format!("has other holes than it should: {found} against {wanted}, or moved or changed");
            return Difference { kind: ViolationKind::Shape, description };
        }
        if has_outline_of(QUARTER_TURNS) {
            return Difference::in_orientation("is turned by 90°");
        }
        if has_outline_of(MIRRORS) {
            return Difference::in_orientation("is mirrored");
        }
        let [found, wanted] = [shape, &self.drawn].map(measures);
        let description = format!("is not the same shape at 0° or 180°: it is {found}, and should be {wanted}");
        Difference { kind: ViolationKind::Shape, description }
    }
}

pub(super) fn measures(shape: &Preform) -> String {
    in_words(shape.size(), shape.holes().len())
}

pub(super) fn in_words(size: Point, holes: usize) -> String {
    format!("{:.2} x {:.2} mm with {holes} {}", size.x, size.y, if holes == 1 { "hole" } else { "holes" })
}

/// A contour that runs round twice, or back and forth, passes through the same points.
fn are_as_long(one: &Contour, other: &Contour) -> bool {
    let edges = one.edges().len().max(other.edges().len());
    (one.length() - other.length()).abs() <= LENGTH_TOLERANCE_MM + LENGTH_TOLERANCE_PER_EDGE_MM * edges as f64
}

fn have_same_outline(one: &Preform, other: &Preform) -> bool {
    one.size().distance(other.size()) <= SIZE_TOLERANCE_MM
        && are_as_long(one.outline(), other.outline())
        && one.outline_tree().coincides(other.outline_tree(), Pose::default(), TOLERANCE_MM)
}

fn are_same_hole(one: &Contour, other: &Contour) -> bool {
    one.bounds().matches(other.bounds(), TOLERANCE_MM)
        && are_as_long(one, other)
        && EdgeTree::new(one.clone()).coincides(&EdgeTree::new(other.clone()), Pose::default(), TOLERANCE_MM)
}

fn are_same(one: &Preform, other: &Preform) -> bool {
    let holes = other.holes();
    if one.holes().len() != holes.len() || !have_same_outline(one, other) {
        return false;
    }
    // Holes are sorted, so the match is at the same index or, after rounding, near it.
    let has_match = |(index, hole): (usize, &Contour)| {
        let outwards = (0..holes.len()).flat_map(|step| [index.checked_add(step), index.checked_sub(step + 1)]);
        outwards.filter_map(|candidate| holes.get(candidate?)).any(|candidate| are_same_hole(hole, candidate))
    };
    one.holes().iter().enumerate().all(has_match)
}
