//! Phrases for the terminal and the logs.

use preform_nest::{Notice, PartInfo, Preform, TapeUse};

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn part(part: &Preform) -> String {
    let holes = counted(part.holes().len(), "hole");
    format!("{:.2} x {:.2} mm, {holes}, {:.0} mm²", part.width_mm(), part.height_mm(), part.area_mm2())
}

/// Such as `FRONT, size 38, quantity 1 and 1 mirrored`; `None` unless the part is a pattern's piece.
pub fn piece(info: &PartInfo) -> Option<String> {
    let mut text = info.name.clone()?;
    if let Some(size) = &info.size {
        text += &format!(", size {size}");
    }
    text += &format!(", quantity {}", info.quantity);
    if info.mirrored_quantity > 0 {
        text += &format!(" and {} mirrored", info.mirrored_quantity);
    }
    Some(text)
}

pub fn smallest_gaps(between_parts: Option<f64>, to_edge: f64) -> String {
    let between_parts = between_parts.map(|gap| format!("{gap:.2} mm between parts, ")).unwrap_or_default();
    format!("gap {between_parts}{to_edge:.2} mm to the edge")
}

pub fn tape(usage: TapeUse) -> String {
    let mass = usage.mass_kg.map(|mass| format!(", {mass:.3} kg")).unwrap_or_default();
    let courses = counted(usage.courses as usize, "course");
    format!("{:.1} m{mass} in {courses}, {:.1} % over the net area", usage.length_m, 100.0 * usage.overhang())
}

/// The messages of some notices, each with its part's number where that is not plain.
pub struct Messages {
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
}

impl Messages {
    pub fn of(notices: &[Notice]) -> Self {
        /// About a screenful.
        const MOST_DOUBTS: usize = 50;
        let is_about_several = notices.iter().any(|notice| notice.part.is_some_and(|part| part > 1));
        let message = |notice: &Notice| match notice.part {
            Some(part) if is_about_several => format!("part {part}: {}", notice.message),
            _ => notice.message.clone(),
        };
        let notes = notices.iter().filter(|notice| !notice.is_doubt()).map(message).collect();
        let mut doubts: Vec<String> = notices.iter().filter(|notice| notice.is_doubt()).map(message).collect();
        if doubts.len() > MOST_DOUBTS {
            let more = doubts.split_off(MOST_DOUBTS).len();
            doubts.push(format!("and {more} more, which --json lists"));
        }
        Self { notes, doubts }
    }
}
