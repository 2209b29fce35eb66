//! `usvg`'s CSS parser gives up at the first thing that it does not know, without a word. So it gets
//! only the declarations that matter, in a form that it knows. What cannot be put so is refused.

use crate::model::names::quoted;

/// At-rules that are nested deeper are passed over, which bounds the recursion.
const DEEPEST: usize = 8;

/// Rewrites a style sheet. An error is the declaration that cannot be honoured.
pub(super) fn plain_sheet(css: &str) -> Result<String, String> {
    let css = without_comments(css).replace("<!--", "").replace("-->", "");
    let mut rewritten = String::new();
    plain_rules(&css, 0, &mut rewritten)?;
    Ok(rewritten)
}

fn plain_rules(mut rest: &str, depth: usize, rewritten: &mut String) -> Result<(), String> {
    while let Some(open) = find_outside_brackets(rest, b"{;") {
        let selectors = rest[..open].trim();
        let is_block = rest[open..].starts_with('{');
        rest = &rest[open + 1..];
        if !is_block {
            continue;
        }
        let close = find_outside_brackets(rest, b"}").unwrap_or(rest.len());
        if !selectors.starts_with('@') {
            rewritten.extend([selectors, "{", &plain_declarations(&rest[..close])?, "}"]);
        } else if depth < DEEPEST && always_applies(selectors) {
            plain_rules(&rest[..close], depth + 1, rewritten)?;
        }
        rest = rest.get(close + 1..).unwrap_or_default();
    }
    Ok(())
}

/// Whether the rules under this at-rule hold on any screen.
fn always_applies(at_rule: &str) -> bool {
    let words: Vec<String> = at_rule.split_whitespace().map(str::to_lowercase).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    matches!(words[..], ["@layer", ..] | ["@media", "screen" | "all"] | ["@media", "only", "screen"])
}

/// Rewrites a `style` attribute, or the inside of a rule.
pub(super) fn plain_declarations(css: &str) -> Result<String, String> {
    let css = without_comments(css);
    let mut rewritten = String::new();
    let mut rest = css.as_str();
    while !rest.is_empty() {
        let end = find_outside_brackets(rest, b";").unwrap_or(rest.len());
        if let Some((name, value)) = rest[..end].split_once(':') {
            let name = name.trim().to_lowercase();
            let weight = if value.contains('!') { " !important" } else { "" };
            let value = value.split('!').next().unwrap_or_default();
            match plain_value(&name, value.trim()) {
                Value::Plain(value) => rewritten.extend([&name, ":", &value, weight, ";"]),
                Value::Unreadable => return Err(quoted(rest[..end].trim())),
                Value::Irrelevant => {}
            }
        }
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    Ok(rewritten)
}

enum Value {
    Plain(String),
    Irrelevant,
    Unreadable,
}

fn plain_value(name: &str, value: &str) -> Value {
    let plain = match name {
        "fill" | "stroke" | "color" => plain_paint(value),
        "transform" => return plain_transform(value).map_or(Value::Unreadable, Value::Plain),
        "transform-box" if value == "view-box" => return Value::Irrelevant,
        "transform-box" | "d" | "r" | "rx" | "ry" | "cx" | "cy" | "rotate" | "scale" | "translate" => {
            return Value::Unreadable;
        }
        "display" | "visibility" | "stroke-dasharray" if value.contains('(') => return Value::Unreadable,
        "clip-path" if value != "none" && !value.starts_with("url(") => return Value::Unreadable,
        // Only a shape that it applies to is refused for it.
        "x" | "y" | "width" | "height" if value.contains('(') => "computed".into(),
        "display" | "visibility" | "fill-rule" | "clip-rule" | "x" | "y" | "width" | "height" => value.to_lowercase(),
        "clip-path" | "mask" => value.replace(['"', '\''], ""),
        "opacity" | "fill-opacity" | "stroke-opacity" | "stroke-dasharray" | "transform-origin" | "font-size" => {
            value.into()
        }
        _ => return Value::Irrelevant,
    };
    // A browser passes over a value that it cannot read, and goes on. The parser can read it if it reaches a
    // declaration that follows.
    let is_readable = simplecss::DeclarationTokenizer::from(format!("a:{plain};b:0").as_str()).count() == 2;
    if is_readable { Value::Plain(plain) } else { Value::Irrelevant }
}

fn without_comments(css: &str) -> String {
    let mut plain = String::new();
    let mut rest = css;
    while let Some((before, comment)) = rest.split_once("/*") {
        plain.push_str(before);
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    plain + rest
}

/// The first of `wanted` that is in no string and in no pair of brackets.
fn find_outside_brackets(css: &str, wanted: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut quote = None;
    for (offset, byte) in css.bytes().enumerate() {
        match (quote, byte) {
            (Some(open), _) if byte == open || byte == b'\n' => quote = None,
            (Some(_), _) => {}
            (None, _) if depth == 0 && wanted.contains(&byte) => return Some(offset),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'{') => depth += 1,
            (None, b')' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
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
    let as_word = first.split([' ', ',']).next();
    let as_function = first.split_inclusive(')').next();
    [as_word, as_function]
        .into_iter()
        .flatten()
        .find(|colour| colour.parse::<svgtypes::Color>().is_ok())
        .unwrap_or("gray")
        .into()
}

/// In the attribute's syntax, which has no units. `None` if it still cannot be read.
pub(super) fn plain_transform(value: &str) -> Option<String> {
    let plain = value.replace("deg", "").replace("px", "");
    // `usvg` computes in single precision.
    let is_finite =
        |t: svgtypes::Transform| [t.a, t.b, t.c, t.d, t.e, t.f].iter().all(|&value| (value as f32).is_finite());
    (matches!(plain.trim(), "" | "none") || plain.parse().is_ok_and(is_finite)).then_some(plain)
}
