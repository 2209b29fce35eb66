//! The words of a text entity.

/// MTEXT without its formatting codes, and with `\n` for each paragraph's end.
pub(super) fn unformatted(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P') => plain.push('\n'),
                Some('~') => plain.push(' '),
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
