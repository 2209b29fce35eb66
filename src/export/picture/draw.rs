//! The page, its colours and simple marks.

use std::fmt::Write;

use svg::Document;
use svg::node::element::{Circle, Group, Path, Rectangle, Style, Text, Title};

use crate::Placement;
use crate::geometry::{Bounds, Edge, Point};
use crate::model::printable::printable;

pub(super) const PAGE: Point = Point::new(297.0, 210.0);
pub(super) const MARGIN: f64 = 10.0;

/// Chosen to differ in lightness too, for grey printers.
pub(super) const INK: &str = "#17212b";
pub(super) const MUTED: &str = "#56626e";
pub(super) const RULE: &str = "#c3cad1";
pub(super) const ZONE: &str = "#e9edf0";
pub(super) const PART: &str = "#a9cdea";
pub(super) const TURNED: &str = "#f6dcb4";
pub(super) const TURNED_HATCH: &str = "#b9833a";
pub(super) const ALERT: &str = "#b3261e";
pub(super) const DOUBT: &str = "#ffc933";
pub(super) const GOOD: &str = "#1b6438";

const STYLE: &str = "@page{size:A4 landscape;margin:0} .part:hover{opacity:.55} .over{pointer-events:none}";

pub(super) fn page(title: &str) -> Document {
    Document::new()
        .set("xmlns:xlink", "http://www.w3.org/1999/xlink")
        .set("width", format!("{}mm", PAGE.x))
        .set("height", format!("{}mm", PAGE.y))
        .set("viewBox", (0, 0, PAGE.x, PAGE.y))
        .set("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif")
        .set("fill", INK)
        .add(Title::new(printable(title)))
        .add(Style::new(STYLE))
        .add(rectangle(Point::ORIGIN, PAGE).set("fill", "#fff"))
}

/// Short enough for a file, and far finer than any screen or printer.
pub(super) fn short(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

/// Drawings have y up and SVG has y down.
pub(super) fn flipped(point: Point) -> Point {
    Point::new(point.x, -point.y)
}

/// The transform that puts a flipped part in its place on a flipped table.
pub(super) fn placed(placement: &Placement) -> String {
    let (at, turn) = (placement.offset_mm, if placement.turned { " rotate(180)" } else { "" });
    format!("translate({} {}){turn}", short(at.x), short(-at.y))
}

/// Maps a drawing onto the page.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub origin: Point,
    pub scale: f64,
}

impl View {
    /// Draws in the part's own millimetres.
    pub const UNSCALED: Self = Self { origin: Point::ORIGIN, scale: 1.0 };

    /// Centres `content` in `area` at the largest scale that fits.
    pub fn fitting(content: Bounds, area: Bounds) -> Self {
        let scale = (area.size().x / content.size().x.max(1e-3)).min(area.size().y / content.size().y.max(1e-3));
        Self { origin: area.centre() - flipped(content.centre()) * scale, scale }
    }

    pub fn point(&self, point: Point) -> Point {
        self.origin + flipped(point) * self.scale
    }

    /// For a group whose content is flipped already.
    pub fn transform(&self) -> String {
        format!("translate({} {}) scale({})", short(self.origin.x), short(self.origin.y), self.scale as f32)
    }

    /// Path data in text, since the `svg` crate's own is single precision.
    pub fn path_data(&self, edges: impl IntoIterator<Item = Edge>) -> String {
        let (mut data, mut at, mut start) = (String::new(), None, None);
        let place = |point: Point| format!("{} {}", short(self.point(point).x), short(self.point(point).y));
        for edge in edges {
            if at != Some(edge.start) {
                start = Some(edge.start);
                let _ = write!(data, "M{}", place(edge.start));
            }
            let _ = match edge.sagitta() * self.scale < 1e-3 {
                true => write!(data, "L{}", place(edge.end)),
                // Rounded down: a radius that is too small is scaled to fit, while one too large moves the centre.
                false => write!(
                    data,
                    "A{0} {0} 0 0 {1} {2}",
                    short(edge.circle().radius * self.scale - 1.5e-3 * edge.bulge.powi(8)),
                    u8::from(edge.bulge < 0.0),
                    place(edge.end)
                ),
            };
            at = Some(edge.end).filter(|_| start != Some(edge.end));
            data.extend(at.is_none().then_some('Z'));
        }
        data
    }
}

pub(super) fn rectangle(corner: Point, size: Point) -> Rectangle {
    Rectangle::new()
        .set("x", short(corner.x))
        .set("y", short(corner.y))
        .set("width", short(size.x))
        .set("height", short(size.y))
}

pub(super) fn ring(centre: Point, radius: f64, colour: &str, width: f64) -> Circle {
    let circle = Circle::new().set("cx", short(centre.x)).set("cy", short(centre.y)).set("r", short(radius));
    circle.set("fill", "none").set("stroke", colour).set("stroke-width", short(width))
}

pub(super) fn stroked(data: String, colour: &str, width: f64) -> Path {
    Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-width", short(width))
        .set("stroke-linejoin", "round")
}

/// A ring around a doubtful place, with a question mark that tells it from a fault in grey too.
pub(super) fn doubt_mark(at: Point, radius: f64) -> Group {
    let badge = at + Point::new(0.71, -0.71) * (radius + 1.4);
    let mark = Text::new("?").set("x", short(badge.x)).set("y", short(badge.y + 0.95)).set("font-size", 2.7);
    Group::new()
        .set("class", "over")
        .add(ring(at, radius, INK, 0.9))
        .add(ring(at, radius, DOUBT, 0.55))
        .add(ring(badge, 1.7, INK, 0.2).set("fill", DOUBT))
        .add(mark.set("text-anchor", "middle").set("font-weight", "bold"))
}

/// Open polylines.
pub(super) fn lines(runs: &[&[Point]], colour: &str, width: f64) -> Path {
    let step = |(i, point): (usize, &Point)| {
        format!("{}{} {}", if i == 0 { 'M' } else { 'L' }, short(point.x), short(point.y))
    };
    stroked(runs.iter().flat_map(|run| run.iter().enumerate().map(step)).collect(), colour, width)
}

/// With a head at `to`, and at `from` too if `is_double`.
pub(super) fn arrow(from: Point, to: Point, head: f64, is_double: bool, colour: &str) -> Path {
    let back = (from - to).unit() * head;
    let barbs = |tip: Point, back: Point| [tip + back + back.left() * 0.45, tip, tip + back - back.left() * 0.45];
    let runs: [&[Point]; 3] = [&[from, to], &barbs(to, back), &barbs(from, -back)];
    lines(&runs[..2 + usize::from(is_double)], colour, head / 6.0)
}
