//! Contours as text in a layout's record. `/` parts the contours and `;` their corners, each `x,y` or `x,y,bulge`.

use std::fmt::Write;

use super::packed::Packed;
use crate::geometry::{Contour, Point, Vertex};

/// Corners and bulges have as many digits as the drawn contours, so that a layout that is read back keeps its distances.
const STEPS_PER_BULGE: f64 = 1e12;

/// A text with a larger number, or with an arc of more than half a turn and its rounding, is damaged.
const LARGEST_NUMBER: f64 = 1e9;
const LARGEST_BULGE: f64 = 1.001;

pub(super) fn write<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> String {
    let mut text = String::new();
    for contour in contours {
        for edge in contour.edges() {
            let Point { x, y } = edge.start.as_written();
            let _ = write!(text, "{x},{y}");
            if !edge.is_line() {
                // Adding zero turns -0 into 0.
                let bulge = (edge.bulge * STEPS_PER_BULGE).round() / STEPS_PER_BULGE + 0.0;
                let _ = write!(text, ",{bulge}");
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
