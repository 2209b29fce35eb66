//! The areas to keep out of. They are darker than any part, so that they stand out in grey too.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{INK, View, stroked};
use crate::geometry::overlap::common_area;
use crate::geometry::{Edge, Side, polygon};
use crate::{KeepOut, Point, Table};

pub(super) const FILL: &str = "#4b5560";

/// For a group that [`View::transform`] places. What reaches far over the table's edge is cut off, since the page has
/// its text there.
pub(super) fn areas(keep_out: &KeepOut, table: &Table, line_width: f64) -> Group {
    /// As a share of the table's radius. The edge of a clamp's body shows, and nothing reaches the page's text.
    const SHOWN_BEYOND_EDGE: f64 = 0.02;
    const RIM_CORNERS: u32 = 180;
    let radius = (1.0 + SHOWN_BEYOND_EDGE) * table.radius();
    let corner = |step: u32| Point::from_degrees(360.0 * f64::from(step) / f64::from(RIM_CORNERS)) * radius;
    let rim: Vec<Point> = (0..RIM_CORNERS).map(corner).collect();
    let mut group = Group::new();
    for (number, outline) in (1..).zip(keep_out.outlines()) {
        let polygon = outline.flattened(line_width / 10.0, Side::Right);
        let shown = common_area(&[polygon], std::slice::from_ref(&rim), 0.0);
        let edges = shown.iter().flat_map(|ring| polygon::sides(ring)).map(|(start, end)| Edge::line(start, end));
        let area = stroked(View::UNSCALED.path_data(edges), INK, line_width).set("fill", FILL);
        group.append(area.add(Title::new(format!("Area {number} to keep out of"))));
    }
    group
}
