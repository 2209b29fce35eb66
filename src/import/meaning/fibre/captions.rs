//! The texts that may label a fibre mark, such as `45`, `0°` or `GRAIN`.

use super::words::{FibreWords, fibre_words};
use crate::geometry::Point;
use crate::import::curves::Label;
use crate::import::meaning::arrows::PLY_ANGLE_STEP_DEG;

/// How a degree sign is typed. `%%d` is AutoCAD's.
const DEGREE_SIGNS: [&str; 4] = ["°", "º", "˚", "%%d"];

/// A longer text is a note.
const LONGEST_CAPTION: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Caption {
    pub at: Point,
    pub height: f64,
    pub angle_deg: Option<f64>,
    /// Whether it is more than a bare number, which may be anything.
    pub is_telling: bool,
}

impl Caption {
    pub fn of(label: &Label) -> Option<Self> {
        if label.text.len() > LONGEST_CAPTION || !label.at.is_finite() || !label.height.is_finite() {
            return None;
        }
        let text = DEGREE_SIGNS.iter().fold(label.text.to_lowercase(), |text, sign| text.replace(sign, " deg "));
        let text = text.replace(['−', '–'], "-").replace(',', ".");
        // As in `0/90°`, which names several plies.
        if text.contains('/') {
            return None;
        }
        let FibreWords { names_fibre, names_degrees } = fibre_words(&text)?;
        let is_numeric = |character: char| character.is_ascii_digit() || "+-±.".contains(character);
        let has_digit = |word: &&str| word.contains(|character: char| character.is_ascii_digit());
        // In `PLY 2 +45°`, only the number before the degree sign is an angle.
        let before_degrees = text.split_once("deg").map(|(before, _)| before);
        let numbers: Vec<&str> =
            before_degrees.unwrap_or(&text).split(|character| !is_numeric(character)).filter(has_digit).collect();
        let number = match numbers[..] {
            [] => None,
            [.., last] if numbers.len() == 1 || before_degrees.is_some() => {
                Some(last.parse::<f64>().ok().filter(|number| number.abs() <= 360.0)?)
            }
            _ => return None,
        };
        // Any bare number but a ply's angle is a dimension.
        let angle_deg = number.filter(|number| names_degrees || number % PLY_ANGLE_STEP_DEG == 0.0);
        let caption = Self { at: label.at, height: label.height, angle_deg, is_telling: names_fibre || names_degrees };
        (names_fibre || angle_deg.is_some()).then_some(caption)
    }

    pub fn is_zero(&self) -> bool {
        self.angle_deg == Some(0.0)
    }

    /// Whether it can only mean the 0° direction, as `0°` and `GRAIN` do.
    pub fn names_the_direction(&self) -> bool {
        self.is_telling && self.angle_deg.is_none_or(|angle| angle == 0.0)
    }
}
