/// A name or message, safe to print or log: whatever could break a line, a terminal, XML or the
/// reading direction is spelled out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let is_special =
            matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}');
        if character.is_control() || is_special {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}
