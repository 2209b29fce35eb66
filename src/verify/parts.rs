//! Groups a layout's contours into numbered parts. They stay packed, and are unpacked a few at a time.

use std::collections::BTreeSet;
use std::fmt;

use rayon::prelude::*;

use super::findings::{Findings, MOST_LISTED};
use super::violation::ViolationKind;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point};
use crate::layout_dxf::packed::Packed;
use crate::layout_dxf::read::Mark;
use crate::model::preform::DEFAULT_TOLERANCE_MM;
use crate::{Error, ErrorKind, Preform};

/// Of a part and another part, a hole or a text within its bounds. A real layout has a few for each part.
const MOST_PAIRS: usize = 30_000_000;

pub(super) struct Part<'f> {
    pub number: usize,
    /// The items that it is marked as; one, in the table of an order.
    pub items: Vec<usize>,
    /// Where it lies in the file.
    pub bounds: Bounds,
    pub outline: &'f Packed,
    holes: Vec<&'f Packed>,
}

impl Part<'_> {
    pub fn shape(&self) -> Preform {
        let holes = self.holes.iter().map(|hole| hole.contour()).collect();
        Preform::new(self.outline.contour(), holes, DEFAULT_TOLERANCE_MM, 0.0)
    }
}

impl fmt::Display for Part<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "part {} at ({:.0}, {:.0})", self.number, self.bounds.centre().x, self.bounds.centre().y)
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
    pub holes: &'f [Packed],
    pub numbers: &'f [Mark],
    pub items: &'f [Mark],
}

pub(super) fn gather<'f>(
    outlines: &'f [Packed],
    belongings: &Belongings<'f>,
    findings: &mut Findings,
) -> Result<Vec<Part<'f>>, Error> {
    let &Belongings { holes, numbers, items } = belongings;
    let bounds: Vec<Bounds> = outlines.par_iter().map(|outline| outline.contour().bounds()).collect();
    // One search for all of them unpacks each outline only once.
    let mark_points = numbers.iter().chain(items).map(|mark| mark.at);
    let points: Vec<Point> = holes.iter().map(Packed::start).chain(mark_points).collect();
    let owners = owners(&points, outlines, &bounds)?;
    let (hole_owners, mark_owners) = owners.split_at(holes.len());
    let (number_owners, item_owners) = mark_owners.split_at(numbers.len());

    let mut written_numbers = vec![None; outlines.len()];
    for (mark, owner) in numbers.iter().zip(number_owners) {
        if let Some(owner) = *owner {
            written_numbers[owner as usize] = Some(mark.number);
        }
    }
    let mut parts: Vec<Part<'f>> = Vec::with_capacity(outlines.len());
    for (index, number) in distinct_numbers(written_numbers).into_iter().enumerate() {
        parts.push(Part {
            number,
            items: Vec::new(),
            bounds: bounds[index],
            outline: &outlines[index],
            holes: Vec::new(),
        });
    }
    for (mark, owner) in items.iter().zip(item_owners) {
        if let Some(owner) = *owner {
            parts[owner as usize].items.push(mark.number);
        }
    }
    let mut stray_holes = Vec::new();
    for (hole, owner) in holes.iter().zip(hole_owners) {
        match *owner {
            Some(owner) => parts[owner as usize].holes.push(hole),
            None => stray_holes.push(hole.start()),
        }
    }
    for Point { x, y } in stray_holes.into_iter().take(MOST_LISTED) {
        findings.fault(ViolationKind::Contour, format!("the hole at ({x:.0}, {y:.0}) lies in no part"));
    }
    Ok(parts)
}

/// For each point, the first outline that it lies in. Indices have 32 bits, since there may be millions.
fn owners(points: &[Point], outlines: &[Packed], bounds: &[Bounds]) -> Result<Vec<Option<u32>>, Error> {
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
    let mut owners = vec![None; points.len()];
    for (outline, own_points) in (0..).zip(points_by_outline) {
        for point in own_points {
            owners[point as usize].get_or_insert(outline);
        }
    }
    Ok(owners)
}

/// Parts keep the numbers written on them; one without its own gets its position in the file, or a new number.
fn distinct_numbers(mut written: Vec<Option<usize>>) -> Vec<usize> {
    // A copied number counts only for the first part that has it.
    let mut used = BTreeSet::new();
    for number in &mut written {
        *number = number.filter(|&number| used.insert(number));
    }
    let mut numbers = Vec::new();
    for (position, number) in (1..).zip(written) {
        let next_free = used.last().map_or(1, |highest| highest.saturating_add(1));
        let number = number.unwrap_or(if used.contains(&position) { next_free } else { position });
        used.insert(number);
        numbers.push(number);
    }
    numbers
}
