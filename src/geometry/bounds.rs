//! Axis-aligned boxes, and an index of many.

use rstar::AABB;
use rstar::primitives::{GeomWithData, Rectangle};

use super::Point;

/// An axis-aligned bounding box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Bounds {
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }

    pub fn with(self, point: Point) -> Self {
        self.union(Self { min: point, max: point })
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn longer_side(self) -> f64 {
        self.size().x.max(self.size().y)
    }

    pub fn area(self) -> f64 {
        self.size().x * self.size().y
    }

    pub fn centre(self) -> Point {
        self.min.lerp(self.max, 0.5)
    }

    /// Counter-clockwise from the lower left.
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    pub fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// Whether no side is further than `tolerance` from the other box's.
    pub fn matches(self, other: Self, tolerance: f64) -> bool {
        self.grown(tolerance).encloses(other) && other.grown(tolerance).encloses(self)
    }

    fn envelope(self) -> AABB<[f64; 2]> {
        AABB::from_corners([self.min.x, self.min.y], [self.max.x, self.max.y])
    }
}

/// A box with its position in the list.
type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Finds which of many boxes meet a given one.
pub(crate) struct BoundsIndex(rstar::RTree<Entry>);

impl BoundsIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let entries = boxes.into_iter().enumerate().map(|(index, bounds)| Entry::new(bounds.envelope().into(), index));
        Self(rstar::RTree::bulk_load(entries.collect()))
    }

    /// The positions, in the list given to [`Self::new`], of the boxes that meet `bounds`.
    pub fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = usize> + '_ {
        self.0.locate_in_envelope_intersecting(bounds.envelope()).map(|entry| entry.data)
    }

    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + '_ {
        self.meeting(Bounds::of([point]).grown(reach))
    }
}
