//! Checks corners that a program gives as an outline and its holes.

use crate::geometry::{BoundsIndex, Contour, EdgeTree, Point, Pose};
use crate::{Error, ErrorKind};

const MOST_NEAR_PAIRS: usize = 2_000_000;

/// Contours that come within `touch` of each other cross.
pub(super) fn checked(outline: &[Point], holes: &[Vec<Point>], touch: f64) -> Result<(Contour, Vec<Contour>), Error> {
    let outline = simple(outline, "the polygon", touch)?;
    let simple_hole = |(number, hole): (usize, &Vec<Point>)| simple(hole, &format!("hole {number}"), touch);
    let holes: Vec<EdgeTree> = (1..).zip(holes).map(simple_hole).collect::<Result<_, Error>>()?;
    let misplaced =
        |cause: String| Error::new(ErrorKind::CrossingContours, cause, "Keep the holes inside the outline, and apart.");
    let touches =
        |a: &EdgeTree, b: &EdgeTree| a.closest(b, Pose { offset: Point::ORIGIN, turned: false }, touch).is_some();
    let holds = |outer: &EdgeTree, inner: &EdgeTree| outer.contains(inner.contour().start());
    let (near, mut pairs) = (BoundsIndex::new(holes.iter().map(|hole| hole.contour().bounds())), 0);
    for (index, hole) in holes.iter().enumerate() {
        if touches(&outline, hole) || !holds(&outline, hole) {
            return Err(misplaced(format!("hole {} is not wholly inside the outline", index + 1)));
        }
        for other in near.meeting(hole.contour().bounds().grown(touch)).filter(|&other| other < index) {
            pairs += 1;
            if pairs > MOST_NEAR_PAIRS {
                let cause = format!("over {MOST_NEAR_PAIRS} pairs of holes lie close to each other");
                return Err(Error::new(ErrorKind::LimitExceeded, cause, "Give fewer holes."));
            }
            if touches(hole, &holes[other]) || holds(hole, &holes[other]) || holds(&holes[other], hole) {
                return Err(misplaced(format!("holes {} and {} overlap", other + 1, index + 1)));
            }
        }
    }
    Ok((outline.contour().clone(), holes.iter().map(|hole| hole.contour().clone()).collect()))
}

fn simple(corners: &[Point], name: &str, touch: f64) -> Result<EdgeTree, Error> {
    let sides = Contour::polygon(corners).edges().iter().copied().filter(|side| side.start != side.end).collect();
    let contour = Contour::new(sides);
    let no_area = || {
        Error::new(
            ErrorKind::NoOutline,
            format!("the corners enclose no area in {name}"),
            "Give three or more finite corners.",
        )
    };
    if contour.edges().len() < 3 || !corners.iter().all(|corner| corner.length() < 1e12) {
        return Err(no_area());
    }
    let tree = EdgeTree::new(contour);
    if let Some(contact) = tree.self_contacts(touch, touch, 1).first() {
        let cause = format!("{name} crosses itself at ({}, {})", contact.points[0].x, contact.points[0].y);
        return Err(Error::new(ErrorKind::CrossingContours, cause, "List the corners in order around the part."));
    }
    if tree.contour().signed_area().abs() < touch * tree.contour().length() {
        return Err(no_area());
    }
    Ok(tree)
}
