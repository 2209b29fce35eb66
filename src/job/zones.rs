//! The zones that the layups of a kit or an order name, and the items that lack them.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::items::{Items, Origin, row_error};
use crate::model::names::{fold_case, quoted};
use crate::model::zone::{unknown_zone, zone_key};
use crate::{Error, Item, Layup, Notice, NoticeKind, OrderRow, RowError};

/// The zones that any row's own layup names, by the row's drawing. A layer that is a zone in one row must not be a hole
/// in another.
#[derive(Default)]
pub(super) struct ZonesByDrawing(BTreeMap<String, BTreeSet<String>>);

impl ZonesByDrawing {
    pub fn of(rows: &[OrderRow]) -> Self {
        let mut zones = Self::default();
        for row in rows {
            let named = row.layup.iter().flat_map(Layup::zone_names).map(String::from);
            zones.0.entry(fold_case(&row.drawing)).or_default().extend(named);
        }
        zones
    }

    pub fn named_for(&self, drawing: &str) -> impl Iterator<Item = String> {
        self.0.get(&fold_case(drawing)).into_iter().flatten().cloned()
    }
}

/// One zone that one item's layup names.
struct NamedZone<'a> {
    name: &'a str,
    item: &'a Item,
    origin: &'a Origin,
}

fn named_zones(items: &Items) -> impl Iterator<Item = NamedZone<'_>> {
    items.items.iter().zip(&items.origins).flat_map(|(item, origin)| {
        item.layup.iter().flat_map(Layup::zone_names).map(move |name| NamedZone { name, item, origin })
    })
}

/// The rows whose own layup names a zone that no drawing with such a layup has.
///
/// # Errors
/// If the layup of the settings names such a zone, since then no row is at fault.
pub(super) fn unknown_in_order(items: &Items, has_own_layup: impl Fn(&Origin) -> bool) -> Result<Vec<RowError>, Error> {
    let drawn = named_zones(items).filter(|zone| zone.origin.drawing.has_zone(zone.name));
    let known: HashSet<String> = drawn.map(|zone| zone_key(zone.name)).collect();
    let mut row_errors: Vec<RowError> = Vec::new();
    for NamedZone { name, origin, .. } in named_zones(items).filter(|zone| !known.contains(&zone_key(zone.name))) {
        let Some(row) = origin.row.filter(|_| has_own_layup(origin)) else {
            return Err(unknown_zone(name, items.origins.iter().flat_map(|origin| origin.drawing.parts())));
        };
        if row_errors.last().is_none_or(|last| last.row != row) {
            row_errors.push(row_error(row, origin.drawing.unknown_zone(name).about(&origin.name)));
        }
    }
    Ok(row_errors)
}

/// A note for each zone that some items skip. It is a doubt where a whole drawing lacks the zone although its row
/// names it, or although it has a layer for it.
pub(super) fn skipped(items: &Items, has_own_layup: impl Fn(&Origin) -> bool) -> Vec<Notice> {
    let mut lacking: BTreeMap<(String, bool), Vec<NamedZone<'_>>> = BTreeMap::new();
    for zone in named_zones(items).filter(|zone| zone.item.preform.zone(zone.name).is_none()) {
        let drawing = &zone.origin.drawing;
        let is_expected = has_own_layup(zone.origin) || drawing.has_layer_for_zone(zone.name);
        let is_doubt = is_expected && !drawing.has_zone(zone.name);
        lacking.entry((zone_key(zone.name), is_doubt)).or_default().push(zone);
    }
    lacking.into_iter().map(|((_, is_doubt), zones)| notice(&zones, is_doubt)).collect()
}

fn notice(lacking: &[NamedZone<'_>], is_doubt: bool) -> Notice {
    /// More would bury the rest of the message.
    const MOST_NAMED: usize = 8;
    let mut items: Vec<String> = lacking.iter().take(MOST_NAMED).map(|zone| quoted(&zone.item.name)).collect();
    if lacking.len() > MOST_NAMED {
        items.push(format!("and {} more", lacking.len() - MOST_NAMED));
    }
    let cause =
        format!("the zone {} is missing, and its plies are skipped, on {}", quoted(lacking[0].name), items.join(", "));
    if is_doubt {
        let remedy = "Inspect the drawing and mend its zone, or give its row a layup without that zone.";
        Notice::doubt(NoticeKind::ZoneSkipped, cause, remedy)
    } else {
        Notice::note(NoticeKind::ZoneSkipped, cause)
    }
}
