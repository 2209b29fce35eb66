//! Checks corners that a program gives as an outline and its holes.

use super::preform::TOUCH_MM;
use crate::geometry::{BoundsIndex, Contour, Edge, EdgeTree, Point, Pose, polygon};
use crate::{Error, ErrorKind};

/// Comparing this many takes a few seconds. No real part comes near it.
const MOST_NEAR_PAIRS: usize = 2_000_000;

/// Beyond this, a double no longer resolves a micrometre.
const FURTHEST_CORNER_MM: f64 = 1e12;

/// Contours that are simple and apart, with the holes inside the outline.
pub(super) struct Checked {
    pub outline: Contour,
    pub holes: Vec<Contour>,
}

pub(super) fn check(outline: &[Point], holes: &[Vec<Point>]) -> Result<Checked, Error> {
    let outline = simple_contour(outline, "the polygon")?;
    let simple_hole = |(number, hole): (usize, &Vec<Point>)| simple_contour(hole, &format!("hole {number}"));
    let holes: Vec<EdgeTree> = (1..).zip(holes).map(simple_hole).collect::<Result<_, Error>>()?;
    require_inside_and_apart(&outline, &holes)?;
    let holes = holes.iter().map(|hole| hole.contour().clone()).collect();
    Ok(Checked { outline: outline.contour().clone(), holes })
}

fn require_inside_and_apart(outline: &EdgeTree, holes: &[EdgeTree]) -> Result<(), Error> {
    let near = BoundsIndex::new(holes.iter().map(|hole| hole.contour().bounds()));
    let mut pairs = 0;
    for (index, hole) in holes.iter().enumerate() {
        if touches(outline, hole) || !holds(outline, hole) {
            return Err(misplaced(format!("hole {} is not wholly inside the outline", index + 1)));
        }
        for earlier in near.meeting(hole.contour().bounds().grown(TOUCH_MM)).filter(|&other| other < index) {
            pairs += 1;
            if pairs > MOST_NEAR_PAIRS {
                let cause = format!("over {MOST_NEAR_PAIRS} pairs of holes lie close to each other");
                return Err(Error::new(ErrorKind::LimitExceeded, cause, "Give fewer holes."));
            }
            let other = &holes[earlier];
            if touches(hole, other) || holds(hole, other) || holds(other, hole) {
                return Err(misplaced(format!("holes {} and {} overlap", earlier + 1, index + 1)));
            }
        }
    }
    Ok(())
}

fn touches(one: &EdgeTree, other: &EdgeTree) -> bool {
    one.closest(other, Pose::default(), TOUCH_MM).is_some()
}

/// One point decides it, for contours that do not touch.
fn holds(outer: &EdgeTree, inner: &EdgeTree) -> bool {
    outer.contains(inner.contour().start())
}

fn simple_contour(corners: &[Point], name: &str) -> Result<EdgeTree, Error> {
    let sides = polygon::sides(corners).filter(|(start, end)| start != end);
    let contour = Contour::new(sides.map(|(start, end)| Edge::line(start, end)).collect());
    if contour.edges().len() < 3 || !corners.iter().all(|corner| corner.length() < FURTHEST_CORNER_MM) {
        return Err(no_area(name));
    }
    let tree = EdgeTree::new(contour);
    if let Some(contact) = tree.self_contacts(TOUCH_MM, TOUCH_MM, 1).first() {
        let [Point { x, y }, _] = contact.points;
        let cause = format!("{name} crosses itself at ({x}, {y})");
        return Err(Error::new(ErrorKind::CrossingContours, cause, "List the corners in order around the part."));
    }
    let is_sliver = tree.contour().signed_area().abs() < TOUCH_MM * tree.contour().length();
    if is_sliver {
        return Err(no_area(name));
    }
    Ok(tree)
}

fn misplaced(cause: String) -> Error {
    Error::new(ErrorKind::CrossingContours, cause, "Keep the holes inside the outline, and apart.")
}

fn no_area(name: &str) -> Error {
    let cause = format!("the corners enclose no area in {name}");
    Error::new(ErrorKind::NoOutline, cause, "Give three or more finite corners.")
}
