//! Groups a layout's contours into numbered parts. They stay packed, and are unpacked a few at a time.

use std::fmt;

use rayon::prelude::*;

use super::findings::{Findings, MOST_LISTED};
use super::numbers;
use super::reference::Facing;
use super::violation::ViolationKind;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point};
use crate::layout_dxf::packed::Packed;
use crate::layout_dxf::read::Mark;
use crate::model::preform::DEFAULT_TOLERANCE_MM;
use crate::{Error, ErrorKind, Preform};

/// Of a part and another part, a hole or a text within its bounds. A real layout has a few for each part.
const MOST_PAIRS: usize = 30_000_000;

pub(crate) struct Part {
    pub number: usize,
    /// The items that it is marked as; one, in the table of an order.
    pub(super) items: Vec<usize>,
    /// Where it lies in the file.
    pub bounds: Bounds,
    pub outline: Packed,
    pub holes: Vec<Packed>,
    /// `None` until it is known, and for a part that has no recorded shape.
    pub identity: Option<Identity>,
}

/// Which shape a part has.
#[derive(Clone, Copy)]
pub(crate) struct Identity {
    /// Among the layout's items.
    pub item_index: usize,
    pub facing: Facing,
}

impl Part {
    pub fn shape(&self) -> Preform {
        let holes = self.holes.iter().map(|hole| hole.contour()).collect();
        Preform::new(self.outline.contour(), holes, DEFAULT_TOLERANCE_MM, 0.0)
    }

    pub fn is_turned(&self) -> bool {
        self.identity.is_some_and(|identity| identity.facing == Facing::Turned)
    }

    /// Where the part's own origin lies. That is the position which the report and the JSON give.
    pub fn origin(&self) -> Point {
        if self.is_turned() { self.bounds.max } else { self.bounds.min }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let Point { x, y } = self.origin();
        write!(formatter, "part {} at ({}, {})", self.number, x.round() + 0.0, y.round() + 0.0)
    }
}

/// Refuses a file in which so much lies on top of each other that checking it would take hours.
pub(super) fn require_modest(index: &BoundsIndex, places: impl Iterator<Item = Bounds>) -> Result<(), Error> {
    let mut pairs = 0;
    for place in places {
        pairs += index.meeting(place).count();
        if pairs > MOST_PAIRS {
            let cause =
                format!("the layout is over the limit of {MOST_PAIRS} pairs of contours that lie near each other");
            let remedy = "Check it for parts that were copied onto each other.";
            return Err(Error::new(ErrorKind::LimitExceeded, cause, remedy));
        }
    }
    Ok(())
}

/// What belongs to the outline that it lies in.
pub(super) struct Belongings<'f> {
    pub holes: Vec<Packed>,
    pub numbers: &'f [Mark],
    pub items: &'f [Mark],
}

pub(super) struct Gathered {
    /// In the order of the file.
    pub parts: Vec<Part>,
    pub stray_holes: Vec<Packed>,
}

pub(super) fn gather(
    outlines: Vec<Packed>,
    belongings: Belongings<'_>,
    findings: &mut Findings,
) -> Result<Gathered, Error> {
    let Belongings { holes, numbers, items } = belongings;
    let bounds: Vec<Bounds> = outlines.par_iter().map(|outline| outline.contour().bounds()).collect();
    // One search for all of them unpacks each outline only once.
    let mark_points = numbers.iter().chain(items).map(|mark| mark.at);
    let points: Vec<Point> = holes.iter().map(Packed::start).chain(mark_points).collect();
    let points_by_outline = points_within(&points, &outlines, &bounds)?;

    let first_number = holes.len();
    let first_item = first_number + numbers.len();
    // A hole in two outlines that overlap goes to the first.
    let mut holes: Vec<Option<Packed>> = holes.into_iter().map(Some).collect();
    let mut written_numbers = Vec::with_capacity(outlines.len());
    let mut parts = Vec::with_capacity(outlines.len());
    for ((outline, bounds), own_points) in outlines.into_iter().zip(bounds).zip(points_by_outline) {
        let mut part = Part { number: 0, items: Vec::new(), bounds, outline, holes: Vec::new(), identity: None };
        let mut own_numbers = Vec::new();
        for point in own_points.into_iter().map(|point| point as usize) {
            if point < first_number {
                part.holes.extend(holes[point].take());
            } else if point < first_item {
                own_numbers.push(numbers[point - first_number].number);
            } else {
                part.items.push(items[point - first_item].number);
            }
        }
        written_numbers.push(own_numbers);
        parts.push(part);
    }
    for (part, number) in parts.iter_mut().zip(numbers::distinct(&written_numbers)) {
        part.number = number;
    }
    let stray_holes: Vec<Packed> = holes.into_iter().flatten().collect();
    for at @ Point { x, y } in stray_holes.iter().map(Packed::start).take(MOST_LISTED) {
        findings.fault_at(ViolationKind::Contour, at, format!("the hole at ({x:.0}, {y:.0}) lies in no part"));
    }
    Ok(Gathered { parts, stray_holes })
}

/// For each outline, the indices of the points in it. They have 32 bits, since there may be millions.
fn points_within(points: &[Point], outlines: &[Packed], bounds: &[Bounds]) -> Result<Vec<Vec<u32>>, Error> {
    let index = BoundsIndex::new(bounds.iter().copied());
    require_modest(&index, points.iter().map(|&point| Bounds::of([point])))?;
    let mut points_by_outline: Vec<Vec<u32>> = vec![Vec::new(); outlines.len()];
    for (number, &point) in (0..).zip(points) {
        for outline in index.near(point, 0.0) {
            points_by_outline[outline].push(number);
        }
    }
    points_by_outline.par_iter_mut().zip(outlines).for_each(|(own_points, outline)| {
        let tree = EdgeTree::new(outline.contour());
        own_points.retain(|&point| tree.contains(points[point as usize]));
    });
    Ok(points_by_outline)
}
