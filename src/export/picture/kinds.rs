//! How the items of an order are told apart: by a letter, and by a fill that differs in grey too.

use svg::node::element::Pattern;

use super::texture::{self, Texture};
use crate::Layout;
use crate::model::names::in_letters;

/// Without i, l and o, which read as 1 and 0 before a part's number.
const LETTERS: &[u8] = b"abcdefghjkmnpqrstuvwxyz";

/// The colour and the texture of each. None is red, which marks faults.
const FILLS: [(&str, Texture); 12] = [
    ("#a9cdea", Texture::Plain),
    ("#f6dcb4", Texture::Specks),
    ("#cfe8c4", Texture::Dots),
    ("#9c86c9", Texture::Plain),
    ("#ddd0ee", Texture::Rings),
    ("#fff3b0", Texture::Triangles),
    ("#9fdcd3", Texture::Squares),
    ("#fbfbf8", Texture::Plain),
    ("#e58fb5", Texture::Dots),
    ("#7f9fd1", Texture::Specks),
    ("#b39b6f", Texture::Triangles),
    ("#8fae6b", Texture::Rings),
];

/// It follows the number of a part that was not ordered.
pub(super) const EXTRA_MARK: &str = "+";

pub(super) fn has_extras(layout: &Layout) -> bool {
    layout.placements().iter().any(|placement| placement.is_extra)
}

pub(super) fn is_of_an_order(layout: &Layout) -> bool {
    layout.kinds()[0].name.is_some()
}

/// a to z, then aa. Small, since capitals mark the tightest places.
pub(super) fn letter(item: usize) -> String {
    in_letters(item, LETTERS)
}

/// The fill of one of the layout's kinds. An item keeps its fill from table to table if there are enough.
pub(super) fn fill(layout: &Layout, kind: usize, id: &str, pitch: f64) -> Pattern {
    let is_by_item = layout.kinds().iter().all(|kind| kind.item < FILLS.len());
    let (colour, texture) = FILLS[if is_by_item { layout.kinds()[kind].item } else { kind % FILLS.len() }];
    texture::fill(id, colour, texture, pitch)
}

/// Such as `a, c, e–k`.
pub(super) fn letters(layout: &Layout, kinds: impl Iterator<Item = usize>) -> String {
    const SHORTEST_RANGE: usize = 4;
    let items: Vec<usize> = kinds.map(|kind| layout.kinds()[kind].item).collect();
    let mut pieces = Vec::new();
    for run in items.chunk_by(|item, next| item + 1 == *next) {
        match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                pieces.push(format!("{}–{}", letter(*first), letter(*last)))
            }
            _ => pieces.extend(run.iter().copied().map(letter)),
        }
    }
    pieces.join(", ")
}
