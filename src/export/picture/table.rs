//! The table with its parts. Each kind is defined once and placed with `use`.

use svg::Node;
use svg::node::element::{Definitions, Group, Path, Pattern, Text, Title, Use};

use super::draw::{
    INK, MUTED, PART, TURNED, TURNED_HATCH, View, ZONE, arrow, flipped, lines, placed, rectangle, ring, short,
};
use super::kinds::{self, is_of_an_order};
use crate::geometry::{Contour, Point};
use crate::model::label::LabelSpot;
use crate::{Layout, Preform, printable};

/// Past this, numbers would be smaller than a printer's dot; hovering still shows them.
const MOST_NUMBERED: usize = 5000;

/// The fill of turned parts, which sets them apart in grey too.
pub(super) fn hatch(id: &str, pitch: f64) -> Pattern {
    let pitch = short(pitch).max(0.001);
    Pattern::new()
        .set("id", id)
        .set("width", pitch)
        .set("height", pitch)
        .set("patternUnits", "userSpaceOnUse")
        .set("patternTransform", "rotate(45)")
        .add(rectangle(Point::ORIGIN, Point::new(pitch, pitch)).set("fill", TURNED))
        .add(lines(&[&[Point::new(pitch / 2.0, 0.0), Point::new(pitch / 2.0, pitch)]], TURNED_HATCH, pitch / 6.0))
}

pub(super) fn part_path(part: &Preform, view: &View) -> Path {
    let data = view.path_data(part.contours().flat_map(Contour::edges).copied());
    Path::new().set("d", data).set("fill-rule", "evenodd").set("stroke-linejoin", "round")
}

/// Where a kind's number goes, how far below that its baseline is, and its size, in the part's millimetres.
struct Numbering {
    at: Point,
    drop: f64,
    size: f64,
}

/// Draws layouts of the same kinds on one table at one scale.
pub(super) struct TablePainter {
    /// By kind.
    numberings: Vec<Numbering>,
    pub definitions: Definitions,
}

/// The first kind has the plain name.
fn id(name: &str, kind: usize) -> String {
    if kind == 0 { name.into() } else { format!("{name}{kind}") }
}

impl TablePainter {
    pub fn new(layout: &Layout, scale: f64, is_detailed: bool) -> Self {
        let mut painter = Self { numberings: Vec::new(), definitions: Definitions::new() };
        for kind in 0..layout.kinds().len() {
            painter.define(layout, kind, scale, is_detailed);
        }
        painter
    }

    fn define(&mut self, layout: &Layout, kind: usize, scale: f64, is_detailed: bool) {
        let (part, spacing) = (&*layout.kinds()[kind].preform, layout.table().spacing_mm());
        let pitch = (part.outline().signed_area().sqrt() + spacing) * scale;
        let LabelSpot { at: label, room } = LabelSpot::of(part);
        let digits = (layout.count().to_string().len() + usize::from(is_of_an_order(layout))) as f64;
        let largest = (pitch * 1.6 / (digits + 1.0)).min(6.0);
        let number_size = (room * scale * 1.6 / digits.max(2.0)).max(2.3).min(largest) / scale;
        // A part that its number would hide gets it underneath, in the clearance.
        let is_hidden = part.height_mm() < 1.6 * number_size && spacing > 1.1 * number_size;
        let has_arrow = is_detailed && room > 1.05 * number_size;

        let zone =
            Path::new().set("d", View::UNSCALED.path_data(part.outline().edges().iter().copied())).set("fill", "#fff");
        let zone = zone
            .set("stroke", ZONE)
            .set("stroke-width", short(spacing))
            .set("stroke-linejoin", "round")
            .set("paint-order", "stroke");
        let body = part_path(part, &View::UNSCALED)
            .set("stroke", INK)
            .set("stroke-width", short((pitch / 70.0).clamp(0.1, 0.25).min(pitch / 20.0) / scale));
        let mut shape = Group::new().set("id", id("part", kind)).add(zone).add(body);
        if has_arrow {
            // Under the number as drawn, over it when turned.
            let (middle, half) =
                (flipped(label) + Point::new(0.0, 0.72 * number_size), Point::new(0.55 * number_size, 0.0));
            shape.append(arrow(middle - half, middle + half, 0.32 * number_size, false, INK));
        }
        let hatch_pitch = (pitch / 9.0).min(1.5) / scale;
        self.definitions.append(match is_of_an_order(layout) {
            true => kinds::fill(layout, kind, &id("fill", kind), hatch_pitch),
            false => hatch("turned", hatch_pitch),
        });
        self.definitions.append(shape);
        let (at, drop) = match is_hidden {
            true => (part.size() / 2.0, part.height_mm() / 2.0 + 0.95 * number_size),
            false => (label, 0.36 * number_size),
        };
        self.numberings.push(Numbering { at, drop, size: number_size });
    }

    pub fn table(&self, layout: &Layout, view: &View, is_detailed: bool) -> Group {
        let (table, line) = (layout.table(), 1.0 / view.scale);
        let mut parts = [
            Group::new().set("fill", PART),
            Group::new().set("fill", if is_of_an_order(layout) { PART } else { "url(#turned)" }),
        ];
        let mut numbers = Group::new()
            .set("class", "over")
            .set("font-size", short(self.numberings[0].size))
            .set("text-anchor", "middle");
        let least_size = self.numberings.iter().map(|numbering| numbering.size).fold(f64::MAX, f64::min);
        let tenths = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
        for (index, placement) in layout.placements().iter().enumerate() {
            let at = placement.offset_mm;
            let mut part = Use::new()
                .set("xlink:href", format!("#{}", id("part", placement.kind)))
                .set("transform", placed(placement));
            let (kind, numbering) = (&layout.kinds()[placement.kind], &self.numberings[placement.kind]);
            let (mut letter, mut name) = (String::new(), String::new());
            if let Some(own) = &kind.name {
                (letter, name) = (kinds::letter(kind.item), format!(", {}", printable(own)));
                part = part.set("fill", format!("url(#{})", id("fill", placement.kind)));
            }
            if is_detailed {
                let about = format!(
                    "Part {}{name}: x {:.2} mm, y {:.2} mm, rotation {}°",
                    index + 1,
                    at.x,
                    at.y,
                    placement.rotation_deg()
                );
                part = part.set("class", "part").add(Title::new(about));
            }
            parts[usize::from(placement.turned)].append(part);
            if is_detailed && layout.count() <= MOST_NUMBERED {
                let at = flipped(placement.apply(numbering.at)) + Point::new(0.0, numbering.drop);
                let mut number =
                    Text::new(format!("{letter}{}", index + 1)).set("x", tenths(at.x)).set("y", tenths(at.y));
                if placement.kind > 0 {
                    number = number.set("font-size", short(numbering.size));
                }
                // On small parts the hatch is too fine to see.
                numbers.append(if placement.turned { number.set("text-decoration", "underline") } else { number });
            }
        }
        let margin =
            ring(Point::ORIGIN, table.usable_radius(), MUTED, 0.15 * line).set("stroke-dasharray", short(line));
        let [as_drawn, turned] = parts;
        let numbers = numbers
            .set("stroke", "#fff")
            .set("stroke-width", short(least_size / 6.0))
            .set("stroke-linejoin", "round")
            .set("paint-order", "stroke");
        let group = Group::new().set("transform", view.transform()).add(as_drawn).add(turned).add(margin);
        group.add(ring(Point::ORIGIN, table.radius(), INK, 0.35 * line)).add(numbers)
    }
}
