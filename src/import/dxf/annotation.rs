//! The entities that are never a contour. Texts and solids are read all the same, since they tell what the lines
//! around them are for. So are leaders, since one may be drawn as a grain arrow.

use super::codes;
use super::content::Content;
use super::header::Header;
use super::pairs::{Pair, Record, all_numbers, find_number, find_text, find_vector};
use super::shape::Shape;
use super::space::{Transform, Vector};
use crate::Error;

/// The kinds of annotation that are only counted.
pub(super) const OTHER_KINDS: [&str; 22] = [
    "DIMENSION",
    "ARC_DIMENSION",
    "LARGE_RADIAL_DIMENSION",
    "MLEADER",
    "MULTILEADER",
    "TOLERANCE",
    "POINT",
    "XLINE",
    "RAY",
    "IMAGE",
    "WIPEOUT",
    "VIEWPORT",
    "OLEFRAME",
    "OLE2FRAME",
    "ACAD_TABLE",
    "SHAPE",
    "LIGHT",
    "RTEXT",
    "ARCALIGNEDTEXT",
    "PDFUNDERLAY",
    "DWFUNDERLAY",
    "DGNUNDERLAY",
];

/// A long MTEXT begins in groups of this code, and ends in the usual one.
const EARLIER_TEXT: i16 = 3;
const TEXT_HEIGHT: i16 = 40;

/// The corners of a SOLID in their order around it. They are stored in a zigzag.
const SOLID_CORNERS: [i16; 4] = [10, 11, 13, 12];

pub(super) fn label(record: &Record<'_>, header: &Header) -> Content {
    let pairs = record.pairs.as_slice();
    let mut text = header.decode(find_text(pairs, codes::TEXT).unwrap_or_default());
    if record.kind == "MTEXT" {
        let earlier = pairs.iter().filter(|pair| pair.code == EARLIER_TEXT).map(|pair| header.decode(pair.text()));
        text = unformatted(&(earlier.collect::<String>() + &text));
    }
    let at = find_vector(pairs, codes::FIRST_POINT, Vector::ZERO).unwrap_or_default();
    Content::Label { at, text, height: find_number(pairs, TEXT_HEIGHT, 0.0).unwrap_or(0.0) }
}

/// MTEXT without its formatting codes, and with `\n` for each paragraph's end.
fn unformatted(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P') => plain.push('\n'),
                Some('~') => plain.push(' '),
                // These set a font, a size, a colour or the like, and their argument runs to a semicolon.
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                    characters.find(|&argument| argument == ';');
                }
                Some(escaped @ ('\\' | '{' | '}')) => plain.push(escaped),
                _ => {}
            },
            _ => plain.push(character),
        }
    }
    plain
}

pub(super) fn solid(pairs: &[Pair<'_>]) -> Result<Shape, Error> {
    let plane = Transform::of_entity(find_vector(pairs, codes::EXTRUSION, Vector::Z)?, 0.0);
    let mut corners = Vec::new();
    for code in SOLID_CORNERS.into_iter().filter(|&code| find_text(pairs, code).is_some()) {
        corners.push(plane.point(find_vector(pairs, code, Vector::ZERO)?));
    }
    // A triangle repeats its third corner.
    corners.dedup();
    Ok(Shape::path(corners, true))
}

pub(super) fn leader(pairs: &[Pair<'_>]) -> Result<Shape, Error> {
    let [xs, ys, zs] = [0, codes::Y, codes::Z].map(|axis| all_numbers(pairs, codes::FIRST_POINT + axis));
    let heights = zs?.into_iter().chain(std::iter::repeat(0.0));
    let points: Vec<Vector> = xs?.into_iter().zip(ys?).zip(heights).map(|((x, y), z)| Vector::new(x, y, z)).collect();
    Ok(Shape::path(points, false))
}
