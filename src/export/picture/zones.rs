//! The zones of a part, tinted over its fill.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{View, stroked};
use crate::geometry::{Contour, Edge, Point};
use crate::model::zone::zone_key;
use crate::{Preform, Zone, printable};

const COLOURS: [&str; 6] = ["#6b3fa0", "#1f7a4d", "#b02a6b", "#0b3fa8", "#8a6d00", "#b5480c"];

/// Gives the zones of one name one colour, on all parts of a picture.
pub(super) struct ZonePalette {
    /// Sorted.
    keys: Vec<String>,
}

impl ZonePalette {
    pub fn new<'a>(parts: impl IntoIterator<Item = &'a Preform>) -> Self {
        let mut keys: Vec<String> =
            parts.into_iter().flat_map(Preform::zones).map(|zone| zone_key(zone.name())).collect();
        keys.sort();
        keys.dedup();
        Self { keys }
    }

    pub fn colour_of(&self, zone: &Zone) -> &'static str {
        let key = zone_key(zone.name());
        COLOURS[self.keys.partition_point(|known| *known < key) % COLOURS.len()]
    }

    /// `place` takes the part's own coordinates to those of `view`.
    pub fn draw(&self, part: &Preform, view: &View, place: impl Fn(Point) -> Point, line_width: f64) -> Group {
        let mut group = Group::new();
        for zone in part.zones() {
            let edges = zone.contours().iter().flat_map(Contour::edges).map(|edge: &Edge| edge.mapped(&place));
            let colour = self.colour_of(zone);
            let area = stroked(view.path_data(edges), colour, line_width).set("fill", colour).set("fill-opacity", 0.35);
            group.append(area.add(Title::new(format!("Zone {}", printable(zone.name())))));
        }
        group
    }
}
