//! How the items of an order are told apart: by a letter, and by a fill that differs in grey too.

use svg::node::element::Pattern;

use super::draw::{INK, lines, rectangle, ring, short};
use crate::Layout;
use crate::geometry::Point;

#[derive(Clone, Copy)]
enum Texture {
    Plain,
    /// At this angle.
    Lines(u8),
    Grid(u8),
    Dots,
}

const FILLS: [(&str, Texture); 12] = [
    ("#a9cdea", Texture::Plain),
    ("#f6dcb4", Texture::Lines(45)),
    ("#cfe8c4", Texture::Dots),
    ("#d9776c", Texture::Plain),
    ("#ddd0ee", Texture::Lines(0)),
    ("#fff3b0", Texture::Grid(45)),
    ("#9fdcd3", Texture::Lines(135)),
    ("#fbfbf8", Texture::Plain),
    ("#f5c6dc", Texture::Lines(90)),
    ("#7f9fd1", Texture::Dots),
    ("#d8c9ad", Texture::Grid(0)),
    ("#8fae6b", Texture::Lines(45)),
];

pub(super) fn is_of_an_order(layout: &Layout) -> bool {
    layout.kinds()[0].name.is_some()
}

/// a to z, then aa. Small, since A and B mark the tightest places.
pub(super) fn letter(item: usize) -> String {
    let last = char::from(b'a' + (item % 26) as u8);
    if item < 26 { last.into() } else { format!("{}{last}", letter(item / 26 - 1)) }
}

/// The fill of one of the layout's kinds. An item keeps its fill from table to table if there are enough.
pub(super) fn fill(layout: &Layout, kind: usize, id: &str, pitch: f64) -> Pattern {
    let is_by_item = layout.kinds().iter().all(|kind| kind.item < FILLS.len());
    let (colour, texture) = FILLS[if is_by_item { layout.kinds()[kind].item } else { kind % FILLS.len() }];
    let pitch = short(pitch).max(0.001);
    let (middle, size) = (pitch / 2.0, Point::new(pitch, pitch));
    let runs: [&[Point]; 2] =
        [&[Point::new(0.0, middle), Point::new(pitch, middle)], &[Point::new(middle, 0.0), Point::new(middle, pitch)]];
    let pattern = Pattern::new()
        .set("id", id)
        .set("width", pitch)
        .set("height", pitch)
        .set("patternUnits", "userSpaceOnUse")
        .add(rectangle(Point::ORIGIN, size).set("fill", colour));
    let ruled = |pattern: Pattern, runs: &[&[Point]], angle: u8| {
        pattern
            .set("patternTransform", format!("rotate({angle})"))
            .add(lines(runs, INK, pitch / 9.0).set("stroke-opacity", 0.5))
    };
    match texture {
        Texture::Plain => pattern,
        Texture::Lines(angle) => ruled(pattern, &runs[..1], angle),
        Texture::Grid(angle) => ruled(pattern, &runs, angle),
        Texture::Dots => {
            pattern.add(ring(size / 2.0, pitch / 6.0, "none", 0.0).set("fill", INK).set("fill-opacity", 0.55))
        }
    }
}
