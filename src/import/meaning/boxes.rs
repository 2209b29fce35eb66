//! Rectangles that are drawn around something else: bounding boxes, and the boxes of labels.

use std::ops::Range;

use super::suspicion::{Convention, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::{Curves, Label, WELD_MM};
use crate::import::join::{Figures, Ring, counts_inside, enclosers, neighbours};
use crate::import::notes::Omission;

/// How many ends of leaders are tried against each circle, and how many texts against each figure.
const MOST_LEADER_ENDS: usize = 2000;
const MOST_LABELS_IN_A_BOX: usize = 16;

/// A balloon holds an item number of up to this many characters.
const LONGEST_BALLOON_TEXT: usize = 3;

/// An item number is higher than this share of its balloon's radius. The name of a hole is smaller.
const BALLOON_TEXT_SHARE: f64 = 0.4;

/// A leader may stop this far short of its balloon.
const LEADER_REACH_MM: f64 = 0.5;

/// The area of a drawn rectangle is within this share of the product of its sides.
const RECTANGLE_TOLERANCE: f64 = 1e-3;

/// The usual width of a letter, as a share of its height. The font is not known.
const LETTER_WIDTH: f64 = 0.8;

/// A label has at least this many letters, in a box that is this many times as long as high. The hole for a key has
/// one letter in a square.
const FEWEST_LETTERS: usize = 3;
const LEAST_BOX_ASPECT: f64 = 1.5;

/// How much of its box a label fills. A window with a word in it is far larger than the word. The width is only
/// an estimate, so it may seem to run over.
const LABEL_WIDTH_SHARES: Range<f64> = 0.4..1.3;
const LABEL_HEIGHT_SHARES: Range<f64> = 0.25..1.0;

/// A label beside the parts has less than this share of the largest one's area.
const LARGEST_BOX_BESIDE_SHARE: f64 = 0.05;

const BOUNDING_BOX: Convention = Convention {
    omission: Omission::BoundingBox,
    figure: "the rectangle",
    taken_for: "the bounding box of the figure in it",
    remedy: "Delete one of the two, or choose the part's layer.",
    settings: &["layer"],
};

const LABEL_BOX: Convention = Convention {
    omission: Omission::LabelBox,
    figure: "the figure around the text",
    taken_for: "a label's box",
    remedy: "Put it on a layer such as TEXT or, if it is a contour, move the text.",
    settings: &[],
};

/// A rectangle that another figure touches on all four sides from within.
pub(super) fn bounding_boxes(figures: &Figures, _: &Curves) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    let tolerance = figures.gap.max(WELD_MM);
    let mut suspicions = Vec::new();
    for (number, near) in neighbours(rings, 0.0)?.into_iter().enumerate() {
        let rectangle = &rings[number];
        if !rectangle.is_upright_rectangle() {
            continue;
        }
        let fills_it =
            |other: &&Ring| other.bounds.matches(rectangle.bounds, tolerance) && !other.is_upright_rectangle();
        let Some(part) = near.iter().map(|&other| &rings[other]).find(fills_it) else { continue };
        // Bend lines across the corners of a plate make such a figure too, but none of them runs along its edge.
        let may_be_bend_lines = part.is_joined && part.is_polygon();
        if may_be_bend_lines && !part.edges().iter().any(|edge| rectangle.tree.follows(edge, tolerance)) {
            continue;
        }
        let evidence = if may_be_bend_lines { Evidence::Fair } else { Evidence::Good };
        let suspicion = Suspicion::new(&BOUNDING_BOX, evidence, rings, number);
        suspicions.push(suspicion.witnessed_on(part.layer()).at(rectangle.bounds.min));
    }
    Ok(suspicions)
}

/// A rectangle or a balloon that holds nothing but a text, and is about as large as that.
pub(super) fn label_boxes(figures: &Figures, curves: &Curves) -> Result<Vec<Suspicion>, Error> {
    let is_legible = |label: &&Label| label.is_taken() && label.height > 0.0 && label.at.is_finite();
    let labels: Vec<&Label> = curves.labels.iter().filter(is_legible).collect();
    if labels.is_empty() {
        return Ok(Vec::new());
    }
    let index = BoundsIndex::new(labels.iter().map(|label| Bounds::of([label.at])));
    let leaders =
        curves.strokes.iter().filter(|stroke| stroke.omission == Some(Omission::Arrow) && !stroke.is_closed());
    let ends_without_heads = figures.loose.iter().flat_map(|segment| [segment.edge.start, segment.edge.end]);
    let leader_ends: Vec<Point> =
        leaders.flat_map(|stroke| stroke.ends()).chain(ends_without_heads).take(MOST_LEADER_ENDS).collect();
    let framed_label = |ring: &Ring| {
        let near = index.meeting(ring.bounds).take(MOST_LABELS_IN_A_BOX).map(|label| labels[label]);
        let inside: Vec<&Label> = near.filter(|label| ring.tree.contains(label.at)).collect();
        let is_its_box = match ring.circle() {
            Some(circle) => is_balloon(ring, circle, &inside, &leader_ends),
            None => Rectangle::of(ring).is_some_and(|rectangle| rectangle.fits_closely_around(&inside)),
        };
        inside.first().copied().filter(|_| is_its_box)
    };
    let rings = &figures.rings;
    let rings_around = enclosers(rings)?;
    let count_inside = counts_inside(&rings_around);
    let largest_area = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
    let mut suspicions = Vec::new();
    for (number, ring) in rings.iter().enumerate().filter(|&(number, _)| count_inside[number] == 0) {
        let is_hole = rings_around[number].len() % 2 == 1;
        let may_be_box = is_hole || ring.area < LARGEST_BOX_BESIDE_SHARE * largest_area;
        let Some(label) = may_be_box.then(|| framed_label(ring)).flatten() else { continue };
        // The small plies of a kit are often filled by their names.
        let evidence = if is_hole || ring.circle().is_some() { Evidence::Fair } else { Evidence::Weak };
        suspicions.push(Suspicion::new(&LABEL_BOX, evidence, rings, number).witnessed_on(label.layer));
    }
    Ok(suspicions)
}

/// A circle at the tail of a leader, with an item number in it.
fn is_balloon(ring: &Ring, circle: Circle, labels: &[&Label], leader_ends: &[Point]) -> bool {
    let is_item_number = |label: &&Label| {
        label.text.chars().count() <= LONGEST_BALLOON_TEXT && label.height > BALLOON_TEXT_SHARE * circle.radius
    };
    labels.iter().any(is_item_number) && leader_ends.iter().any(|&end| ring.tree.passes_near(end, LEADER_REACH_MM))
}

/// The sides of a rectangle at any angle.
struct Rectangle {
    longer: f64,
    shorter: f64,
}

impl Rectangle {
    fn of(ring: &Ring) -> Option<Self> {
        let [first, second, _, _] = ring.edges() else { return None };
        let longer = first.length().max(second.length());
        let shorter = first.length().min(second.length());
        let is_rectangle = ring.is_polygon() && (ring.area / (longer * shorter) - 1.0).abs() < RECTANGLE_TOLERANCE;
        is_rectangle.then_some(Self { longer, shorter })
    }

    /// The lines of all the labels are taken to stand below each other.
    fn fits_closely_around(&self, labels: &[&Label]) -> bool {
        let mut most_letters = 0;
        let mut text_width = 0.0_f64;
        let mut text_height = 0.0;
        for label in labels {
            for line in label.text.lines() {
                let letters = line.chars().count();
                most_letters = most_letters.max(letters);
                text_width = text_width.max(LETTER_WIDTH * label.height * letters as f64);
                text_height += label.height;
            }
        }
        most_letters >= FEWEST_LETTERS
            && self.longer >= LEAST_BOX_ASPECT * self.shorter
            && LABEL_WIDTH_SHARES.contains(&(text_width / self.longer))
            && LABEL_HEIGHT_SHARES.contains(&(text_height / self.shorter))
    }
}
