//! The area of a part that a partial ply covers, and how it is named.

use std::collections::BTreeMap;

use super::Remedy;
use super::names::{fold_case, quoted, quoted_list};
use crate::geometry::Contour;
use crate::{Error, ErrorKind, Preform};

/// Zones are polygons, which stray from the drawn arcs by at most this. It is far finer than any machine lays.
pub(crate) const ZONE_TOLERANCE_MM: f64 = 0.005;

/// An area of a part that a partial ply can cover. It is in the part's coordinates, and lies wholly on its material.
#[derive(Clone, Debug)]
pub struct Zone {
    name: String,
    /// See [`zone_key`].
    key: String,
    contours: Vec<Contour>,
}

impl Zone {
    /// The contours must be polygons that do not cross, with the zone on their left.
    pub(crate) fn new(name: &str, contours: Vec<Contour>) -> Self {
        Self { name: name.into(), key: zone_key(name), contours }
    }

    /// What follows the `@` in a layup: `pad` for the layer `pad` or `ZONE_pad`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Polygons, counter-clockwise around the zone and clockwise around its openings.
    pub fn contours(&self) -> &[Contour] {
        &self.contours
    }

    /// The area, net of openings.
    pub fn area_mm2(&self) -> f64 {
        self.contours.iter().map(Contour::signed_area).sum()
    }

    pub(super) fn has_key(&self, key: &str) -> bool {
        self.key == key
    }

    /// `map` must keep the zone on the left of each contour.
    pub(crate) fn mapped(&self, map: impl Fn(&Contour) -> Contour) -> Self {
        Self::new(&self.name, self.contours.iter().map(map).collect())
    }
}

/// Whether the first word of a layer's name is ZONE, as in `ZONE_pad`, `Zone 2` or `zonePad`.
pub(crate) fn starts_with_zone_word(name: &str) -> bool {
    after_zone_word(name).is_some()
}

fn after_zone_word(name: &str) -> Option<&str> {
    const WORD: &str = "zone";
    let (word, rest) = name.trim_start_matches(|c: char| !c.is_alphabetic()).split_at_checked(WORD.len())?;
    // A capital after a small letter begins a word.
    let begins_word = |next: char| next.is_uppercase() && word.ends_with('e');
    let is_whole_word = rest.chars().next().is_none_or(|next| !next.is_alphabetic() || begins_word(next));
    (word.eq_ignore_ascii_case(WORD) && is_whole_word).then_some(rest)
}

/// The name of the zone on this layer. A layer that is called only `ZONE` keeps that name.
pub(crate) fn zone_name(layer: &str) -> String {
    // That is how Illustrator writes an underscore in the id of a group.
    let layer = layer.replace("_x5F_", "_");
    let mut name = without_serial_number(layer.trim());
    while let Some(rest) = after_zone_word(name) {
        let rest = rest.trim_start_matches([' ', '_', '-', '.', ':']);
        if rest.is_empty() {
            break;
        }
        name = rest;
    }
    name.into()
}

/// Illustrator ends an id like `pad_1_` where the name `pad` occurs more than once.
fn without_serial_number(name: &str) -> &str {
    let split = name.strip_suffix('_').and_then(|name| name.rsplit_once('_'));
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    split.filter(|&(_, serial)| is_number(serial)).map_or(name, |(stem, _)| stem)
}

/// The same for all names of one zone, such as `pad`, `Pad` and `ZONE_PAD`.
pub(crate) fn zone_key(name: &str) -> String {
    fold_case(&zone_name(name))
}

/// Refuses a layup for a zone that none of `parts` has, and lists those that they have.
pub(crate) fn unknown_zone<'a>(name: &str, parts: impl IntoIterator<Item = &'a Preform>) -> Error {
    let zones = parts.into_iter().flat_map(Preform::zones);
    let known: BTreeMap<&String, &str> = zones.map(|zone| (&zone.key, zone.name())).collect();
    let others = match known.is_empty() {
        true => String::new(),
        false => format!("; there is only {}", quoted_list(known.values())),
    };
    let cause = format!("the layup names the zone {}, which no part has{others}", quoted(name));
    let layer = quoted(&format!("ZONE_{}", zone_name(name)));
    let remedy =
        format!("Correct the name, or add the zone: in a drawing on a layer {layer}, and in JSON under `zones`.");
    Error::new(ErrorKind::UnknownZone, cause, Remedy::new(remedy).by(&["layup"]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_first_whole_word_makes_a_zone() {
        let zones = [("ZONE_pad", "pad"), ("Zone left pad", "left pad"), ("zonePad", "Pad"), ("01-ZONE2", "2")];
        for (layer, name) in zones.into_iter().chain([("ZONE", "ZONE"), ("ZONE_zone1", "1"), ("ZONE_x5F_a_2_", "a")]) {
            assert_eq!((starts_with_zone_word(layer), zone_name(layer).as_str()), (true, name));
        }
        for layer in ["ZONES", "OZONE", "BEND_ZONE", "Zonen", "zon", "zonë"] {
            assert_eq!((starts_with_zone_word(layer), zone_name(layer).as_str()), (false, layer));
        }
    }
}
