//! The table with its parts. Each kind is defined once and placed with `use`.

use svg::Node;
use svg::node::element::{Definitions, Group, Path, Text, Title, Use};

use super::draw::{CLEARANCE, INK, MUTED, PART, View, arrow, flipped, placed, ring, short};
use super::kinds::{self, EXTRA_MARK, has_extras, is_of_an_order};
use super::text::MIDDLE_TO_BASELINE;
use super::{keep_out, texture};
use crate::geometry::{Contour, Point};
use crate::model::label::LabelSpot;
use crate::{Layout, Placement, Preform, printable};

/// Past this, numbers would be smaller than a printer's dot; hovering still shows them.
pub(super) const MOST_NUMBERED: usize = 5000;

/// A number is no larger than this on the page, and no smaller than this unless it would run into its neighbours.
const LARGEST_NUMBER: f64 = 6.0;
const SMALLEST_NUMBER: f64 = 2.3;

/// The font size is this many times the width of a digit.
const SIZE_PER_DIGIT_WIDTH: f64 = 1.6;

/// A part that is lower than this many font sizes would be hidden by its number.
const LOWEST_NUMBERED_PART: f64 = 1.6;

/// How many font sizes of room a number needs in the clearance, and an arrow beside a number.
const ROOM_IN_CLEARANCE: f64 = 1.1;
const ROOM_FOR_ARROW: f64 = 1.05;

pub(super) fn part_path(part: &Preform, view: &View) -> Path {
    let data = view.path_data(part.contours().flat_map(Contour::edges).copied());
    Path::new().set("d", data).set("fill-rule", "evenodd").set("stroke-linejoin", "round")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    Outlines,
    /// With a number, an arrow and a tooltip on each part.
    Numbered,
}

/// The font size for a part's number. `room` is the distance from its place to the part's contours, and `pitch` about
/// that from one part to the next. All are on the page.
pub(super) fn number_size(room: f64, pitch: f64, characters: usize) -> f64 {
    let characters = characters as f64;
    let clear_of_neighbours = pitch * SIZE_PER_DIGIT_WIDTH / (characters + 1.0);
    let within_part = room * SIZE_PER_DIGIT_WIDTH / characters.max(2.0);
    within_part.max(SMALLEST_NUMBER).min(clear_of_neighbours.min(LARGEST_NUMBER))
}

/// How the parts of one kind are numbered, in the part's millimetres.
struct Numbering {
    spot: LabelSpot,
    size: f64,
    /// The point of the part that the number goes with, and how far below that its baseline is.
    anchor: Point,
    baseline_drop: f64,
}

impl Numbering {
    /// `pitch` is about the distance from one part to the next on the page.
    fn of(part: &Preform, layout: &Layout, pitch: f64, scale: f64) -> Self {
        let spot = LabelSpot::of(part);
        let characters =
            layout.count().to_string().len() + usize::from(is_of_an_order(layout)) + usize::from(has_extras(layout));
        let size = number_size(spot.room * scale, pitch, characters) / scale;
        let would_hide_part = part.height_mm() < LOWEST_NUMBERED_PART * size;
        if would_hide_part && layout.table().spacing_mm() > ROOM_IN_CLEARANCE * size {
            let below_part = part.height_mm() / 2.0 + 0.95 * size;
            Self { spot, size, anchor: part.size() / 2.0, baseline_drop: below_part }
        } else {
            Self { spot, size, anchor: spot.at, baseline_drop: MIDDLE_TO_BASELINE * size }
        }
    }

    /// It is part of the shape, so it is under the number as drawn, and over it when turned.
    fn arrow(&self) -> Option<Path> {
        let middle = flipped(self.spot.at) + Point::new(0.0, 0.72 * self.size);
        let half = Point::new(0.55 * self.size, 0.0);
        (self.spot.room > ROOM_FOR_ARROW * self.size)
            .then(|| arrow(middle - half, middle + half, 0.32 * self.size, INK))
    }
}

/// Draws layouts of the same kinds on one table at one scale.
pub(super) struct TablePainter {
    detail: Detail,
    /// By kind.
    numberings: Vec<Numbering>,
    pub definitions: Definitions,
}

/// The first kind has the plain name.
fn id(name: &str, kind: usize) -> String {
    if kind == 0 { name.into() } else { format!("{name}{kind}") }
}

impl TablePainter {
    pub fn new(layout: &Layout, scale: f64, detail: Detail) -> Self {
        let mut painter = Self { detail, numberings: Vec::new(), definitions: Definitions::new() };
        for kind in 0..layout.kinds().len() {
            painter.define(layout, kind, scale);
        }
        painter
    }

    fn define(&mut self, layout: &Layout, kind: usize, scale: f64) {
        let part = &*layout.kinds()[kind].preform;
        let spacing = layout.table().spacing_mm();
        let pitch = (part.outline().signed_area().sqrt() + spacing) * scale;
        let numbering = Numbering::of(part, layout, pitch, scale);

        // The clearance is a stroke as wide as the spacing, with its inner half painted over.
        let clearance = Path::new()
            .set("d", View::UNSCALED.path_data(part.outline().edges().iter().copied()))
            .set("fill", "#fff")
            .set("stroke", CLEARANCE)
            .set("stroke-width", short(spacing))
            .set("stroke-linejoin", "round")
            .set("paint-order", "stroke");
        // Small parts get thinner lines and a finer texture, or they would be all ink.
        let line_width = (pitch / 70.0).clamp(0.1, 0.25).min(pitch / 20.0) / scale;
        let texture_pitch = (pitch / 9.0).min(1.5) / scale;
        let body = part_path(part, &View::UNSCALED).set("stroke", INK).set("stroke-width", short(line_width));
        let mut shape = Group::new().set("id", id("part", kind)).add(clearance).add(body);
        if let Some(arrow) = numbering.arrow().filter(|_| self.detail == Detail::Numbered) {
            shape.append(arrow);
        }
        if is_of_an_order(layout) {
            self.definitions.append(kinds::fill(layout, kind, &id("fill", kind), texture_pitch));
        } else {
            self.definitions.append(texture::turned("turned", texture_pitch));
        }
        self.definitions.append(shape);
        self.numberings.push(numbering);
    }

    pub fn table(&self, layout: &Layout, view: &View) -> Group {
        let mut as_drawn = Group::new().set("fill", PART);
        let mut turned = Group::new().set("fill", if is_of_an_order(layout) { PART } else { "url(#turned)" });
        for (number, placement) in (1..).zip(layout.placements()) {
            let group = if placement.turned { &mut turned } else { &mut as_drawn };
            group.append(self.part(layout, placement, number));
        }
        let table = layout.table();
        let page_mm = 1.0 / view.scale;
        let margin = ring(Point::ORIGIN, table.usable_radius(), MUTED, 0.15 * page_mm);
        let mut group = Group::new().set("transform", view.transform()).add(as_drawn).add(turned);
        if !layout.keep_out().is_empty() {
            group.append(keep_out::areas(layout.keep_out(), table, 0.2 * page_mm));
        }
        group
            .add(margin.set("stroke-dasharray", short(page_mm)))
            .add(ring(Point::ORIGIN, table.radius(), INK, 0.35 * page_mm))
            .add(self.numbers(layout))
    }

    fn part(&self, layout: &Layout, placement: &Placement, number: usize) -> Use {
        let shape = format!("#{}", id("part", placement.kind));
        let mut part = Use::new().set("xlink:href", shape).set("transform", placed(placement));
        let item_name = layout.kinds()[placement.kind].name.as_deref();
        if item_name.is_some() {
            part = part.set("fill", format!("url(#{})", id("fill", placement.kind)));
        }
        if self.detail == Detail::Outlines {
            return part;
        }
        let name = item_name.map(|name| format!(", {}", printable(name))).unwrap_or_default();
        let Point { x, y } = placement.offset_mm;
        let extra = if placement.is_extra { ", extra" } else { "" };
        let about =
            format!("Part {number}{name}{extra}: x {x:.2} mm, y {y:.2} mm, rotation {}°", placement.rotation_deg());
        part.set("class", "part").add(Title::new(about))
    }

    /// They have a white rim, so that they can be read on any fill.
    fn numbers(&self, layout: &Layout) -> Group {
        let least_size = self.numberings.iter().map(|numbering| numbering.size).fold(f64::MAX, f64::min);
        let mut numbers = Group::new()
            .set("class", "over")
            .set("font-size", short(self.numberings[0].size))
            .set("text-anchor", "middle")
            .set("stroke", "#fff")
            .set("stroke-width", short(least_size / 6.0))
            .set("stroke-linejoin", "round")
            .set("paint-order", "stroke");
        if self.detail == Detail::Numbered && layout.count() <= MOST_NUMBERED {
            for (number, placement) in (1..).zip(layout.placements()) {
                numbers.append(self.number(layout, placement, number));
            }
        }
        numbers
    }

    fn number(&self, layout: &Layout, placement: &Placement, number: usize) -> Text {
        let kind = &layout.kinds()[placement.kind];
        let numbering = &self.numberings[placement.kind];
        let letter = if kind.name.is_some() { kinds::letter(kind.item) } else { String::new() };
        let mark = if placement.is_extra { EXTRA_MARK } else { "" };
        let at = flipped(placement.apply(numbering.anchor)) + Point::new(0.0, numbering.baseline_drop);
        let tenths = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
        let mut text = Text::new(format!("{letter}{number}{mark}")).set("x", tenths(at.x)).set("y", tenths(at.y));
        if placement.kind > 0 {
            text = text.set("font-size", short(numbering.size));
        }
        // On small parts the texture is too fine to see.
        if placement.turned { text.set("text-decoration", "underline") } else { text }
    }
}
