//! What stands in the four corners around a table: the fibre direction, the tightest places, the key and the scale.

use svg::Node;
use svg::node::element::{Group, Pattern};

use super::draw::{CLEARANCE, GOOD, INK, MARGIN, MUTED, PAGE, PART, View, double_arrow, lines, rectangle, short};
use super::kinds::{EXTRA_MARK, has_extras, is_of_an_order};
use super::panel::SIZE;
use super::text::{centred, text};
use super::{keep_out, texture};
use crate::Layout;
use crate::geometry::Point;

/// The corner beside the table has room for no longer one.
const LONGEST_SCALE_BAR: f64 = 36.0;

/// The sample that stands before each entry of the key.
pub(super) const SWATCH: Point = Point::new(6.0, 3.2);

/// From one entry of a key to the next.
pub(super) const ROW_PITCH: f64 = 4.6;

/// From the corner of an entry's sample to the start of its label.
pub(super) const TO_LABEL: Point = Point::new(7.5, 2.6);

/// One of the measured minima, on the page.
struct TightPlace {
    letter: &'static str,
    ends: [Point; 2],
    /// Where the letter goes from there, so that it hides least.
    towards_letter: Point,
    caption: String,
}

impl TightPlace {
    /// The letter goes along the gap.
    fn between_parts(layout: &Layout, view: &View) -> Option<Self> {
        let gap = layout.tightest_gap()?;
        let ends = gap.points.map(|point| view.point(point));
        let caption = format!("Tightest gap {:.2} mm", gap.width);
        Some(Self { letter: "A", ends, towards_letter: (ends[1] - ends[0]).left(), caption })
    }

    /// The letter goes off the table.
    fn at_edge(layout: &Layout, view: &View) -> Self {
        let outermost = layout.outermost_point();
        let ends = [outermost, outermost.unit() * layout.table().radius()].map(|point| view.point(point));
        let caption = format!("Nearest to edge {:.2} mm", layout.min_edge_mm());
        Self { letter: "B", ends, towards_letter: ends[0].lerp(ends[1], 0.5) - view.origin, caption }
    }

    /// The letter goes onto the area.
    fn at_area(layout: &Layout, view: &View) -> Option<Self> {
        let gap = layout.tightest_gap_to_area()?;
        let ends = gap.points.map(|point| view.point(point));
        let caption = format!("Nearest to area {:.2} mm", gap.width);
        Some(Self { letter: "C", ends, towards_letter: ends[1] - ends[0], caption })
    }

    /// Square and open, so that it differs from the round, filled badge of a fault in grey too.
    fn badge(&self, at: Point) -> Group {
        let half = Point::new(1.7, 1.7);
        let frame = rectangle(at - half, half * 2.0).set("rx", 0.4).set("fill", "#fff");
        let letter = centred(self.letter, at, 2.6).set("fill", GOOD).set("font-weight", "bold");
        Group::new().add(frame.set("stroke", GOOD).set("stroke-width", 0.25)).add(letter)
    }
}

/// A dimension line at each measured minimum, with its letter, and their values in the corner left of `right`. They are
/// green and have no ring, since all is well there.
pub(super) fn tightest_places(layout: &Layout, view: &View, right: f64) -> Group {
    let at_edge = Some(TightPlace::at_edge(layout, view));
    let places = [TightPlace::between_parts(layout, view), at_edge, TightPlace::at_area(layout, view)];
    let mut group = Group::new().set("class", "over");
    for (row, place) in places.into_iter().flatten().enumerate() {
        let [from, to] = place.ends;
        let middle = from.lerp(to, 0.5);
        let tick = (to - from).unit().left() * 1.1;
        let dimension: [&[Point]; 3] = [&[from, to], &[from - tick, from + tick], &[to - tick, to + tick]];
        group.append(lines(&dimension, "#fff", 0.9));
        group.append(lines(&dimension, GOOD, 0.4));
        let reach = (from.distance(to) / 2.0).clamp(1.1, 4.0);
        group.append(place.badge(middle + place.towards_letter.unit() * (reach + 2.2)));
        let in_corner = Point::new(right - 38.0, MARGIN + 1.0 + 4.8 * row as f64);
        group.append(place.badge(in_corner));
        group.append(text(&place.caption, in_corner + Point::new(3.0, 1.0), SIZE));
    }
    group
}

/// The definition that [`key`] refers to.
pub(super) fn turned_fill() -> Pattern {
    texture::turned("turned-key", 1.2)
}

/// Four rows: a part as drawn, a turned one, the clearance and the edge margin. Extras and areas to keep out of
/// get a row above those.
pub(super) fn key(layout: &Layout) -> Group {
    let row = |index: usize| Point::new(MARGIN, PAGE.y - MARGIN - 17.0 + ROW_PITCH * index as f64);
    let swatch = |index: usize, fill: &str, stroke: &str| {
        rectangle(row(index), SWATCH).set("fill", fill).set("stroke", stroke).set("stroke-width", 0.2)
    };
    // In an order the fill tells the item, so the number alone tells whether a part is turned.
    let is_of_an_order = is_of_an_order(layout);
    let mut group = if is_of_an_order {
        Group::new().add(swatch(0, "none", "none")).add(swatch(1, "none", "none"))
    } else {
        Group::new().add(swatch(0, PART, INK)).add(swatch(1, "url(#turned-key)", INK))
    };
    group.append(swatch(2, CLEARANCE, "none"));
    let margin_line = [0.0, SWATCH.x].map(|x| row(3) + Point::new(x, SWATCH.y / 2.0));
    group.append(lines(&[&margin_line], MUTED, 0.25).set("stroke-dasharray", 0.86));
    let mut labels = ["0° (as drawn)", "180° (underlined)", "Clearance", "Edge margin"];
    if is_of_an_order {
        group.append(centred("c7", row(0) + SWATCH / 2.0, SIZE));
        group.append(centred("c7", row(1) + SWATCH / 2.0, SIZE).set("text-decoration", "underline"));
        labels[0] = "Item c, part 7";
        labels[1] = "Turned by 180°";
    }
    let mut above = row(0);
    if has_extras(layout) {
        above.y -= ROW_PITCH;
        group.append(centred(&format!("c7{EXTRA_MARK}"), above + SWATCH / 2.0, SIZE));
        group.append(text("Extra", above + TO_LABEL, SIZE));
    }
    if !layout.keep_out().is_empty() {
        above.y -= ROW_PITCH;
        group.append(rectangle(above, SWATCH).set("fill", keep_out::FILL));
        group.append(text("Keep out", above + TO_LABEL, SIZE));
    }
    for (index, label) in labels.into_iter().enumerate() {
        group.append(text(label, row(index) + TO_LABEL, SIZE));
    }
    group
}

/// `origin` says where the direction comes from.
pub(super) fn fibre_direction(origin: &str) -> Group {
    let corner = Point::new(MARGIN, MARGIN + 2.0);
    Group::new()
        .add(text("Fibre direction", corner, SIZE).set("font-weight", "bold"))
        .add(double_arrow(corner + Point::new(0.3, 3.5), corner + Point::new(22.0, 3.5), 2.0, INK))
        .add(text(origin, corner + Point::new(0.0, 8.5), 2.4).set("fill", MUTED))
}

/// It shows 1, 2 or 5 times a power of ten, and ends at `right`.
pub(super) fn scale_bar(scale: f64, right: f64) -> Group {
    let longest_mm = LONGEST_SCALE_BAR / scale;
    let decade = 10_f64.powf(longest_mm.log10().floor());
    let length_mm = [5.0 * decade, 2.0 * decade].into_iter().find(|&length| length <= longest_mm).unwrap_or(decade);
    let end = Point::new(right, PAGE.y - MARGIN);
    let start = end - Point::new(length_mm * scale, 0.0);
    let tick = Point::new(0.0, -1.6);
    let label = centred(&format!("{} mm", short(length_mm)), start.lerp(end, 0.5) + Point::new(0.0, -3.0), SIZE);
    Group::new().add(lines(&[&[start + tick, start, end, end + tick]], INK, 0.35)).add(label)
}
