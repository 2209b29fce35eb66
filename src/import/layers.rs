//! Layers, and the user's choice among them.

use std::collections::BTreeMap;

use super::ImportOptions;
use super::notes::{Notes, Omission};
use crate::model::Remedy;
use crate::model::names::{fold_case, quoted, quoted_list};
use crate::model::zone::starts_with_zone_word;
use crate::{Error, ErrorKind, NoticeKind};

#[derive(Clone, Default)]
pub(super) struct Layer {
    pub name: String,
    /// Whether `--layer` names it.
    pub is_asked_for: bool,
    /// Whether it holds a zone, and so no contour.
    pub is_zone: bool,
    pub is_not_plotted: bool,
    /// Whether its own linetype is a broken one.
    pub is_dashed: bool,
}

/// What `--layer`, `--ignore-layer` and the names of zones say about a layer.
#[derive(Clone, Copy, Default)]
pub(super) struct LayerMatch {
    pub is_asked_for: bool,
    pub is_zone: bool,
    is_ignored: bool,
}

impl LayerMatch {
    /// For a layer within a layer.
    pub fn and(self, inner: Self) -> Self {
        Self {
            is_asked_for: self.is_asked_for || inner.is_asked_for,
            is_zone: self.is_zone || inner.is_zone,
            is_ignored: self.is_ignored || inner.is_ignored,
        }
    }
}

/// The two flags, and which layers the drawing turned out to have.
pub(super) struct LayerChoice<'o> {
    options: &'o ImportOptions,
    /// Each name as it was first written, by its folded form.
    seen: BTreeMap<String, String>,
}

impl<'o> LayerChoice<'o> {
    pub fn new(options: &'o ImportOptions) -> Self {
        Self { options, seen: BTreeMap::new() }
    }

    /// Also remembers that the drawing has this layer.
    pub fn match_of(&mut self, name: &str) -> LayerMatch {
        let folded = fold_case(name);
        let is_among = |patterns: &[String]| patterns.iter().any(|pattern| matches(&fold_case(pattern), &folded));
        let matched = LayerMatch {
            is_asked_for: is_among(&self.options.layers),
            is_zone: starts_with_zone_word(name) || self.options.zones.iter().any(|zone| fold_case(zone) == folded),
            is_ignored: is_among(&self.options.ignored_layers),
        };
        self.seen.entry(folded).or_insert_with(|| name.into());
        matched
    }

    /// Each name as it was first written.
    pub fn into_names(self) -> Vec<String> {
        self.seen.into_values().collect()
    }

    /// The layers that are asked for are those of the contours, so a zone need not be among them.
    pub fn omission(&self, matched: LayerMatch) -> Option<Omission> {
        if matched.is_ignored {
            Some(Omission::IgnoredLayer)
        } else if !matched.is_asked_for && !matched.is_zone && !self.options.layers.is_empty() {
            Some(Omission::OtherLayer)
        } else {
            None
        }
    }

    /// A layer to ignore may be missing, since one settings file serves many drawings.
    pub fn require_all_found(&self, notes: &mut Notes) -> Result<(), Error> {
        let is_missing = |pattern: &&String| !self.seen.keys().any(|name| matches(&fold_case(pattern), name));
        for pattern in self.options.ignored_layers.iter().filter(is_missing) {
            notes.remark(NoticeKind::LeftOut, format!("there is no layer {} to ignore", quoted(pattern)));
        }
        let Some(missing) = self.options.layers.iter().find(is_missing) else { return Ok(()) };
        let remedy = match self.seen.is_empty() {
            true => Remedy::new("It has no layers, so choose none.").with_flags("It has no layers; leave --layer out."),
            false => Remedy::new(format!("Its layers are {}.", quoted_list(self.seen.values()))),
        };
        Err(Error::new(
            ErrorKind::NoSuchLayer,
            format!("the drawing has nothing on a layer {}", quoted(missing)),
            remedy.by(&["layer"]),
        ))
    }
}

/// Whether `name` is `pattern`, with any text in place of each `*`.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let Some(mut rest) = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail)) else { return false };
    for fragment in middle.split('*') {
        let Some((_, after)) = rest.split_once(fragment) else { return false };
        rest = after;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_stands_for_any_text() {
        for pattern in ["PLY_01", "*", "PLY*", "*01", "P*_*1", "**Y*", "PLY_01*"] {
            assert!(matches(pattern, "PLY_01"), "{pattern}");
        }
        for pattern in ["PLY", "*0", "LY*", "P*1*0*", "PLY_0*_01"] {
            assert!(!matches(pattern, "PLY_01"), "{pattern}");
        }
    }
}
