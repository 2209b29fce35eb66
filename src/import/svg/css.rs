//! Rewrites the CSS that browsers know and `usvg` would drop without a word, or refuses it.

use crate::import::format::quoted;

/// Rewrites a style sheet or a `style` attribute. An error is the declaration that cannot be honoured.
pub(super) fn normalised(css: &str) -> Result<String, String> {
    let mut rewritten = String::with_capacity(css.len());
    for piece in css.split_inclusive([';', '{', '}']) {
        let declaration = piece.trim_end_matches([';', '}']);
        let Some((name, value)) = declaration.split_once(':').filter(|_| !piece.ends_with('{')) else {
            rewritten.push_str(piece);
            continue;
        };
        let value = match name.trim() {
            "fill" | "stroke" => Some(plain_paint(value)),
            "transform" => plain_transform(value),
            "transform-box" => (value.trim() == "view-box").then(|| value.into()),
            "d" | "r" | "rx" | "ry" | "cx" | "cy" | "rotate" | "scale" | "translate" => None,
            _ => Some(value.into()),
        };
        rewritten.extend([name, ":", &value.ok_or_else(|| quoted(declaration.trim()))?, &piece[declaration.len()..]]);
    }
    Ok(rewritten)
}

/// The value of one property in a `style` attribute.
pub(super) fn property<'a>(style: &'a str, wanted: &str) -> Option<&'a str> {
    style
        .split(';')
        .filter_map(|declaration| declaration.split_once(':'))
        .find(|(name, _)| name.trim() == wanted)
        .map(|(_, value)| value)
}

/// Only whether it paints matters, and whether it is white.
pub(super) fn plain_paint(value: &str) -> String {
    if !value.contains('(') || svgtypes::Paint::from_str(value).is_ok() {
        return value.into();
    }
    let first = value.trim().trim_start_matches("light-dark(");
    let colour = [first.split([' ', ',']).next(), first.split_inclusive(')').next()].into_iter().flatten();
    colour.into_iter().find(|colour| colour.parse::<svgtypes::Color>().is_ok()).unwrap_or("gray").into()
}

/// In the attribute's syntax, which has no units. `None` if it still cannot be read.
pub(super) fn plain_transform(value: &str) -> Option<String> {
    let plain = value.replace("deg", "").replace("px", "");
    let is_finite =
        |t: svgtypes::Transform| [t.a, t.b, t.c, t.d, t.e, t.f].iter().all(|&value| (value as f32).is_finite());
    (matches!(plain.trim(), "" | "none") || plain.parse().is_ok_and(is_finite)).then_some(plain)
}
