//! Text that stays text, and stays inside its box whatever font the viewer has.

use svg::node::element::Text;

use super::draw::short;
use crate::geometry::Point;
use crate::model::printable::printable;

/// Bold text is up to this many times as wide.
pub(super) const BOLD_WIDTH: f64 = 1.1;

pub(super) const MONOSPACE: &str = "'DejaVu Sans Mono', Consolas, monospace";

/// Half the height of a digit, as a share of the font size.
pub(super) const MIDDLE_TO_BASELINE: f64 = 0.36;

/// An ellipsis takes the place of this many characters, so that even the narrowest leave room for it.
const CHARACTERS_PER_ELLIPSIS: usize = 4;

/// How the room of a shortened name is shared between its beginning and its end.
const HEAD_SHARE: f64 = 0.66;
const TAIL_SHARE: f64 = 0.34;

/// `at` is the left end of the baseline.
pub(super) fn text(content: &str, at: Point, size: f64) -> Text {
    Text::new(printable(content)).set("x", short(at.x)).set("y", short(at.y)).set("font-size", short(size))
}

/// `at` is the middle of the digits.
pub(super) fn centred(content: &str, at: Point, size: f64) -> Text {
    text(content, at + Point::new(0.0, MIDDLE_TO_BASELINE * size), size).set("text-anchor", "middle")
}

/// A generous guess at the advance, in units of the font size.
fn advance(character: char) -> f64 {
    match character {
        ' ' | 'i' | 'j' | 'l' | 'f' | 't' | 'I' | '.' | ',' | ':' | ';' | '\'' | '/' | '\\' | '(' | ')' | '|' | '!' => {
            0.34
        }
        'r' | '-' | '"' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' => 0.575,
        // Latin letters.
        ' '..='\u{24f}' => 0.8,
        // Greek, Cyrillic, and the scripts of East Asia.
        '\u{250}'..='\u{52f}' | '\u{2e80}'..='\u{d7ff}' => 1.05,
        _ => 1.4,
    }
}

pub(super) fn width(content: &str, size: f64) -> f64 {
    content.chars().map(advance).sum::<f64>() * size
}

/// Breaks at blanks where it can, and a layup or a path that is longer than a line after its slashes and commas.
/// Past `most_lines` the middle is left out, since the end of a path matters most.
pub(super) fn wrap(content: &str, size: f64, room: f64, most_lines: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut used = 0.0;
    let content = printable(content);
    let break_points = |word: &str| if width(word, size) > room { &['/', '\\', ','][..] } else { &[] };
    for word in content.split_inclusive(' ').flat_map(|word| word.split_inclusive(break_points(word))) {
        let needs_line = used > 0.0 && used + width(word.trim_end(), size) > room && width(word, size) <= room;
        for (i, character) in word.chars().enumerate() {
            if (i == 0 && needs_line) || (character != ' ' && used + advance(character) * size > room) {
                lines.push(String::new());
                used = 0.0;
            }
            if let Some(line) = lines.last_mut() {
                line.push(character);
            }
            used += advance(character) * size;
        }
    }
    if lines.len() > most_lines {
        let first_dropped = most_lines / 2;
        lines.drain(first_dropped..first_dropped + lines.len() - most_lines);
        lines[first_dropped] =
            std::iter::once('…').chain(lines[first_dropped].chars().skip(CHARACTERS_PER_ELLIPSIS)).collect();
    }
    lines
}

/// One line. What is too long loses its middle, since names begin with a number and end with a revision.
pub(super) fn shortened(content: &str, size: f64, room: f64) -> String {
    let content = printable(content);
    if width(&content, size) <= room {
        return content;
    }
    let fitting = |characters: &mut dyn Iterator<Item = char>, room: f64| {
        let mut used = 0.0;
        characters
            .take_while(|&character| {
                used += advance(character) * size;
                used <= room
            })
            .collect::<Vec<char>>()
    };
    let head = fitting(&mut content.chars(), HEAD_SHARE * (room - size));
    let tail = fitting(&mut content.chars().rev(), TAIL_SHARE * (room - size));
    head.into_iter().chain(['…']).chain(tail.into_iter().rev()).collect()
}
