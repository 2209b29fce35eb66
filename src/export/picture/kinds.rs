//! How the items of an order are told apart: by a letter, and by a fill that differs in grey too.

use svg::node::element::Pattern;

use super::draw::{INK, RESOLUTION, lines, ring, short, tile};
use crate::Layout;
use crate::geometry::Point;

#[derive(Clone, Copy)]
enum Texture {
    Plain,
    Lines { angle_deg: u8 },
    Grid { angle_deg: u8 },
    Dots,
}

const LETTERS: usize = 26;

/// The colour and the texture of each.
const FILLS: [(&str, Texture); 12] = [
    ("#a9cdea", Texture::Plain),
    ("#f6dcb4", Texture::Lines { angle_deg: 45 }),
    ("#cfe8c4", Texture::Dots),
    ("#d9776c", Texture::Plain),
    ("#ddd0ee", Texture::Lines { angle_deg: 0 }),
    ("#fff3b0", Texture::Grid { angle_deg: 45 }),
    ("#9fdcd3", Texture::Lines { angle_deg: 135 }),
    ("#fbfbf8", Texture::Plain),
    ("#f5c6dc", Texture::Lines { angle_deg: 90 }),
    ("#7f9fd1", Texture::Dots),
    ("#d8c9ad", Texture::Grid { angle_deg: 0 }),
    ("#8fae6b", Texture::Lines { angle_deg: 45 }),
];

pub(super) fn is_of_an_order(layout: &Layout) -> bool {
    layout.kinds()[0].name.is_some()
}

/// a to z, then aa. Small, since A and B mark the tightest places.
pub(super) fn letter(item: usize) -> String {
    let last = char::from(b'a' + (item % LETTERS) as u8);
    if item < LETTERS { last.into() } else { format!("{}{last}", letter(item / LETTERS - 1)) }
}

/// The fill of one of the layout's kinds. An item keeps its fill from table to table if there are enough.
pub(super) fn fill(layout: &Layout, kind: usize, id: &str, pitch: f64) -> Pattern {
    let is_by_item = layout.kinds().iter().all(|kind| kind.item < FILLS.len());
    let (colour, texture) = FILLS[if is_by_item { layout.kinds()[kind].item } else { kind % FILLS.len() }];
    let pitch = short(pitch).max(RESOLUTION);
    let middle = pitch / 2.0;
    let across = [Point::new(0.0, middle), Point::new(pitch, middle)];
    let down = [Point::new(middle, 0.0), Point::new(middle, pitch)];
    let ruled = |runs: &[&[Point]], angle_deg: u8| {
        let rules = lines(runs, INK, pitch / 9.0).set("stroke-opacity", 0.5);
        tile(id, pitch, colour).set("patternTransform", format!("rotate({angle_deg})")).add(rules)
    };
    match texture {
        Texture::Plain => tile(id, pitch, colour),
        Texture::Lines { angle_deg } => ruled(&[&across], angle_deg),
        Texture::Grid { angle_deg } => ruled(&[&across, &down], angle_deg),
        Texture::Dots => {
            let dot = ring(Point::new(middle, middle), pitch / 6.0, "none", 0.0);
            tile(id, pitch, colour).add(dot.set("fill", INK).set("fill-opacity", 0.55))
        }
    }
}
