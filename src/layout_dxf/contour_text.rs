//! Contours as text in a layout's record. `/` parts the contours and `;` their corners, each `x,y` or `x,y,bulge`.

use std::fmt::Write;

use super::packed::Packed;
use crate::geometry::{Contour, Point, Vertex};

/// As many digits as the drawn contours have, so that a layout that is read back keeps its distances.
const STEPS_PER_MM: f64 = 1e6;
const STEPS_PER_BULGE: f64 = 1e12;

/// A text with a larger number, or with an arc of more than half a turn and its rounding, is damaged.
const LARGEST_NUMBER: f64 = 1e9;
const LARGEST_BULGE: f64 = 1.001;

pub(super) fn write<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> String {
    // Adding zero turns -0 into 0.
    let rounded = |value: f64, steps: f64| (value * steps).round() / steps + 0.0;
    let mut text = String::new();
    for contour in contours {
        for edge in contour.edges() {
            let _ = write!(text, "{},{}", rounded(edge.start.x, STEPS_PER_MM), rounded(edge.start.y, STEPS_PER_MM));
            if !edge.is_line() {
                let _ = write!(text, ",{}", rounded(edge.bulge, STEPS_PER_BULGE));
            }
            text.push(';');
        }
        text.pop();
        text.push('/');
    }
    text.pop();
    text
}

/// There is at least one contour; `None` if the text is damaged.
pub(super) fn read(text: &str) -> Option<Vec<Contour>> {
    text.split('/').map(contour).collect()
}

fn contour(text: &str) -> Option<Contour> {
    let vertices = text.split(';').map(vertex).collect::<Option<Vec<Vertex>>>()?;
    Some(Packed::of(vertices)?.contour())
}

fn vertex(text: &str) -> Option<Vertex> {
    let numbers = text.split(',').map(|number| number.parse().ok().filter(|value: &f64| value.abs() < LARGEST_NUMBER));
    match numbers.collect::<Option<Vec<f64>>>()?[..] {
        [x, y] => Some(Vertex { at: Point::new(x, y), bulge: 0.0 }),
        [x, y, bulge] if bulge.abs() <= LARGEST_BULGE => Some(Vertex { at: Point::new(x, y), bulge }),
        _ => None,
    }
}
