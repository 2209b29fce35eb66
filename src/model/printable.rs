//! Keeps users' text from acting on whatever shows it.

/// A name or message, safe to print or log: whatever could break a line, a terminal, XML or the
/// reading direction is spelled out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let breaks_line = matches!(character, '\u{2028}' | '\u{2029}');
        let sets_direction = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let is_no_character = matches!(character, '\u{fffe}' | '\u{ffff}');
        if character.is_control() || breaks_line || sets_direction || is_no_character {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}
