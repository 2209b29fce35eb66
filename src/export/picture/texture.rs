//! Fills that can be told apart in grey too. They have no lines, which would be read as the fibre's direction.

use svg::Node;
use svg::node::element::{Group, Pattern};

use super::draw::{INK, RESOLUTION, TURNED, lines, rectangle, ring, short};
use crate::geometry::Point;

#[derive(Clone, Copy)]
pub(super) enum Texture {
    Plain,
    Specks,
    Dots,
    Rings,
    Squares,
    Triangles,
}

/// Where the marks are on a square tile, as shares of its side. They are uneven, so that they fall in no rows.
const MARKS: [Point; 5] = [
    Point::new(0.15, 0.17),
    Point::new(0.63, 0.14),
    Point::new(0.39, 0.5),
    Point::new(0.86, 0.57),
    Point::new(0.3, 0.86),
];

/// `pitch` is about the distance from one mark to the next.
pub(super) fn fill(id: &str, colour: &str, texture: Texture, pitch: f64) -> Pattern {
    let side = short(pitch * (MARKS.len() as f64).sqrt()).max(RESOLUTION);
    let mut tile = Pattern::new()
        .set("id", id)
        .set("width", side)
        .set("height", side)
        .set("patternUnits", "userSpaceOnUse")
        .add(rectangle(Point::ORIGIN, Point::new(side, side)).set("fill", colour));
    let mut marks = Group::new().set("fill", INK).set("opacity", 0.5);
    for at in MARKS.map(|at| at * side) {
        let disc = |radius: f64| ring(at, radius * pitch, "none", 0.0).set("fill", INK);
        match texture {
            Texture::Plain => return tile,
            Texture::Specks => marks.append(disc(0.11)),
            Texture::Dots => marks.append(disc(0.23)),
            Texture::Rings => marks.append(ring(at, 0.23 * pitch, INK, 0.09 * pitch)),
            Texture::Squares => {
                marks.append(rectangle(at - Point::new(0.2, 0.2) * pitch, Point::new(0.4, 0.4) * pitch))
            }
            Texture::Triangles => {
                let corners = [(-0.27, 0.2), (0.27, 0.2), (0.0, -0.27)].map(|(x, y)| at + Point::new(x, y) * pitch);
                marks.append(lines(&[&corners], "none", 0.0).set("fill", INK));
            }
        }
    }
    tile.append(marks);
    tile
}

/// The fill of turned parts.
pub(super) fn turned(id: &str, pitch: f64) -> Pattern {
    fill(id, TURNED, Texture::Specks, pitch)
}
