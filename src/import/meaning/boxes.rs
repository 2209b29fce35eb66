//! Rectangles that are drawn around something else: bounding boxes, and the boxes of labels.

use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::{Curves, Label, WELD_MM};
use crate::import::join::{Figures, Ring, enclosers, neighbours};
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::{Error, Notice, NoticeKind};

/// A rectangle that another figure touches on all four sides from within.
pub(super) fn drop_bounding_boxes(figures: &mut Figures, curves: &Curves) -> Result<(), Error> {
    let (rings, tolerance) = (&figures.rings, figures.gap.max(WELD_MM));
    let mut is_box = vec![false; rings.len()];
    for (number, near) in neighbours(rings, 0.0)?.into_iter().enumerate() {
        let ring = &rings[number];
        let fills_it = |other: &&Ring| other.bounds.matches(ring.bounds, tolerance) && !other.is_upright_rectangle();
        if ring.is_upright_rectangle()
            && let Some(part) = near.iter().map(|&other| &rings[other]).find(fills_it)
        {
            let is_ruled = part.is_joined && part.edges().iter().all(|edge| edge.is_line());
            // Bend lines across the corners of a plate make such a figure too.
            if is_ruled && !part.edges().iter().any(|edge| ring.tree.follows(edge, tolerance)) {
                continue;
            }
            is_box[number] = true;
            if is_ruled || part.layer() == ring.layer() {
                let cause = format!(
                    "left out the rectangle from {} as the bounding box of the figure in it",
                    curves.locator.point(ring.bounds.min)
                );
                let remedy = Remedy::new("Delete one of the two, or choose a layer.")
                    .by(&["layer"])
                    .with_flags("Delete one of the two, or pick a layer with --layer.");
                figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(ring.bounds.min));
            }
        }
    }
    figures.drop_rings(&is_box, Omission::BoundingBox);
    Ok(())
}

/// A rectangle on a part that holds nothing but a text, and is about as large as that.
pub(super) fn drop_label_boxes(figures: &mut Figures, curves: &Curves) -> Result<(), Error> {
    let labels: Vec<&Label> = curves.labels.iter().filter(|label| label.height > 0.0 && label.at.is_finite()).collect();
    if labels.is_empty() {
        return Ok(());
    }
    let (rings, index) = (&figures.rings, BoundsIndex::new(labels.iter().map(|label| Bounds::of([label.at]))));
    let open = curves.strokes.iter().filter(|stroke| !stroke.is_closed());
    let leaders: Vec<Point> = open
        .filter(|stroke| stroke.omission == Some(Omission::Arrow))
        .flat_map(|stroke| stroke.ends())
        .take(2000)
        .collect();
    let around = enclosers(rings)?;
    let mut is_box: Vec<bool> = around.iter().map(|outer| outer.len() % 2 == 1).collect();
    for &outer in around.iter().flatten() {
        is_box[outer] = false;
    }
    for (ring, is_box) in rings.iter().zip(&mut is_box).filter(|(_, is_box)| **is_box) {
        let inside =
            index.meeting(ring.bounds).take(16).map(|label| labels[label]).filter(|label| ring.tree.contains(label.at));
        *is_box = match ring.circle() {
            Some(Circle { radius, .. }) => is_balloon(ring, radius, inside, &leaders),
            None => sides_of_rectangle(ring).is_some_and(|sides| hugs(sides, inside)),
        };
        if *is_box {
            let centre = ring.bounds.centre();
            let cause =
                format!("left out the figure around the text at {} as a label's box", curves.locator.point(centre));
            let remedy = "Put it on a layer such as TEXT or, if it is a hole, move the text.";
            figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre));
        }
    }
    figures.drop_rings(&is_box, Omission::LabelBox);
    Ok(())
}

/// A circle at the tail of a leader, with a short text in it that is too large to be a hole's name.
fn is_balloon<'l>(ring: &Ring, radius: f64, mut labels: impl Iterator<Item = &'l Label>, leaders: &[Point]) -> bool {
    labels.any(|label| label.text.chars().count() <= 3 && label.height > 0.4 * radius)
        && leaders.iter().any(|&end| ring.tree.passes_near(end, 0.5))
}

/// The longer side first.
fn sides_of_rectangle(ring: &Ring) -> Option<Point> {
    let [a, b, _, _] = ring.edges() else { return None };
    let (first, second) = (a.length(), b.length());
    let is_rectangle =
        ring.edges().iter().all(|edge| edge.is_line()) && (ring.area / (first * second) - 1.0).abs() < 1e-3;
    is_rectangle.then(|| Point::new(first.max(second), first.min(second)))
}

/// A window with a word in it is far larger than the word, and the hole for a key is square.
fn hugs<'l>(sides: Point, labels: impl Iterator<Item = &'l Label>) -> bool {
    const LETTER_WIDTH: f64 = 0.8;
    let (mut text, mut letters) = (Point::ORIGIN, 0);
    for label in labels {
        for line in label.text.lines() {
            letters = letters.max(line.chars().count());
            text = Point::new(
                text.x.max(LETTER_WIDTH * label.height * line.chars().count() as f64),
                text.y + label.height,
            );
        }
    }
    letters >= 3
        && sides.x >= 1.5 * sides.y
        && (0.4..1.3).contains(&(text.x / sides.x))
        && (0.25..1.0).contains(&(text.y / sides.y))
}
