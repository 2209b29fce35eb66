//! Whether a single ray is a grain arrow or a grain line.

use super::angles::{EXACT_DEG, off_step, pointed};
use super::marks::FibreMark;
use super::ray::Ray;
use super::surroundings::Surroundings;
use super::words::names_another_direction;
use crate::geometry::{Edge, Point};

/// An arrow that nothing names is a mark only if it is this long, and its tail this far from other lines.
const SHORTEST_FLOATING_ARROW_MM: f64 = 20.0;
const FLOATING_CLEARANCE_MM: f64 = 3.0;

pub(super) fn lone_mark(ray: &Ray, surroundings: &Surroundings<'_>) -> Option<FibreMark> {
    let caption = ray.caption.filter(|caption| caption.is_telling);
    let is_long = ray.line.length() >= SHORTEST_FLOATING_ARROW_MM;
    let is_own_line = ray.heads > 0 || (is_long && !ray.points_at_a_line);
    let is_stated = ray.is_named || (is_own_line && caption.is_some_and(|caption| caption.names_the_direction()));
    if !(is_stated || (is_long && floats_freely(ray, surroundings))) {
        return None;
    }
    let line = pointed(ray);
    // An arrow with the caption 45° may lie at that angle to 0°, or may show the ply's place in the layup.
    let angle = caption.and_then(|caption| caption.angle_deg).unwrap_or(0.0);
    let zero = line.chord().unrotated(Point::from_degrees(angle));
    let is_clear = angle == 0.0 || off_step(zero.angle().to_degrees(), 180.0) < EXACT_DEG;
    let mark = FibreMark::along(Edge::line(line.start, line.start + zero), ray.layer);
    Some(FibreMark { is_clear, is_stated, is_bare: ray.is_bare(), strokes: ray.strokes.clone(), ..mark })
}

/// Whether it is an arrow that points at nothing, and has neither the note of a leader nor the number of a dimension.
fn floats_freely(ray: &Ray, surroundings: &Surroundings<'_>) -> bool {
    if ray.heads == 0 || ray.points_at_a_line {
        return false;
    }
    let [tail, middle, tip] = [ray.line.start, ray.line.midpoint(), ray.line.end];
    if surroundings
        .texts_near(tip)
        .chain(surroundings.texts_near(middle))
        .any(|label| names_another_direction(&label.text))
    {
        return false;
    }
    if ray.heads == 2 {
        let is_number = |text: &str| {
            text.trim_start_matches(['Ø', 'ø', '⌀', 'R']).starts_with(|first: char| first.is_ascii_digit())
        };
        return !surroundings.texts_near(middle).any(|label| is_number(&label.text));
    }
    !ray.meets_a_line_at(tail, FLOATING_CLEARANCE_MM, surroundings) && surroundings.texts_near(tail).next().is_none()
}
