//! The page's size, its colours and simple marks.

use std::fmt::Write;

use svg::node::element::{Circle, Group, Path, Rectangle, Text};

use crate::geometry::{Bounds, Edge, Point};
use crate::{Placement, Preform, Table};

pub(in crate::export) const PAGE: Point = Point::new(297.0, 210.0);
pub(super) const MARGIN: f64 = 10.0;

/// Chosen to differ in lightness too, for grey printers.
pub(super) const INK: &str = "#17212b";
pub(super) const MUTED: &str = "#56626e";
pub(super) const RULE: &str = "#c3cad1";
pub(super) const CLEARANCE: &str = "#e9edf0";
pub(super) const PART: &str = "#a9cdea";
pub(super) const TURNED: &str = "#f6dcb4";
pub(super) const ALERT: &str = "#b3261e";
pub(super) const DOUBT: &str = "#ffc933";
pub(super) const FIBRE: &str = "#0b3fa8";
pub(super) const GOOD: &str = "#1b6438";

/// Coordinates are written in steps of this size: short enough for a file, and far finer than any screen or printer.
pub(super) const RESOLUTION: f64 = 1e-3;
const STEPS_PER_UNIT: f64 = 1e3;

/// A barb stands this share of the head's length off the shaft, and the line is this many times thinner than that
/// length.
const BARB_SPREAD: f64 = 0.45;
const HEAD_PER_LINE_WIDTH: f64 = 6.0;

/// Rounded to [`RESOLUTION`], and never -0.
pub(super) fn short(value: f64) -> f64 {
    (value * STEPS_PER_UNIT).round() / STEPS_PER_UNIT + 0.0
}

/// Drawings have y up and SVG has y down.
pub(super) fn flipped(point: Point) -> Point {
    Point::new(point.x, -point.y)
}

/// The transform that puts a flipped part in its place on a flipped table.
pub(super) fn placed(placement: &Placement) -> String {
    let at = placement.offset_mm;
    let turn = if placement.turned { " rotate(180)" } else { "" };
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
        let across = area.size().x / content.size().x.max(RESOLUTION);
        let down = area.size().y / content.size().y.max(RESOLUTION);
        let scale = across.min(down);
        Self { origin: area.centre() - flipped(content.centre()) * scale, scale }
    }

    pub fn of_table(table: &Table, area: Bounds) -> Self {
        Self::fitting(Bounds::of([Point::ORIGIN]).grown(table.radius()), area)
    }

    pub fn of_part(part: &Preform, area: Bounds) -> Self {
        Self::fitting(Bounds::of([Point::ORIGIN, part.size()]), area)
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
        let mut data = String::new();
        let mut open_run: Option<Edge> = None;
        for edge in edges {
            let start = match open_run {
                Some(run) if run.end == edge.start => run.start,
                _ => {
                    let _ = write!(data, "M{}", self.coordinates(edge.start));
                    edge.start
                }
            };
            self.write_edge(&mut data, &edge);
            open_run = (edge.end != start).then(|| Edge::line(start, edge.end));
            if open_run.is_none() {
                data.push('Z');
            }
        }
        data
    }

    fn write_edge(&self, data: &mut String, edge: &Edge) {
        let end = self.coordinates(edge.end);
        if edge.sagitta() * self.scale < RESOLUTION {
            let _ = write!(data, "L{end}");
            return;
        }
        // Near a half circle, a radius that is rounded up moves the centre visibly, while one that is too small is
        // scaled to fit. So it is lessened there, by more than rounding adds. The high power spares flatter arcs.
        let lessening = 1.5 * RESOLUTION * edge.bulge.powi(8);
        let radius = short(edge.circle().radius * self.scale - lessening);
        let is_clockwise = u8::from(edge.bulge < 0.0);
        let _ = write!(data, "A{radius} {radius} 0 0 {is_clockwise} {end}");
    }

    fn coordinates(&self, point: Point) -> String {
        let Point { x, y } = self.point(point);
        format!("{} {}", short(x), short(y))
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
    let up_right = Point::new(0.71, -0.71);
    let badge = at + up_right * (radius + 1.4);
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

pub(super) fn arrow(from: Point, to: Point, head_length: f64, colour: &str) -> Path {
    lines(&[&[from, to], &arrowhead(from, to, head_length)], colour, head_length / HEAD_PER_LINE_WIDTH)
}

pub(super) fn double_arrow(from: Point, to: Point, head_length: f64, colour: &str) -> Path {
    let runs: [&[Point]; 3] = [&[from, to], &arrowhead(from, to, head_length), &arrowhead(to, from, head_length)];
    lines(&runs, colour, head_length / HEAD_PER_LINE_WIDTH)
}

fn arrowhead(tail: Point, tip: Point, length: f64) -> [Point; 3] {
    let back = (tail - tip).unit() * length;
    let aside = back.left() * BARB_SPREAD;
    [tip + back + aside, tip, tip + back - aside]
}
