//! The geometry of shape elements, in double precision and with arcs kept as arcs.

use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};

use kurbo::Affine;
use roxmltree::Node;
use svgtypes::{Length, LengthListParser, LengthUnit, NumberListParser};

use super::cascade::Cascade;
use super::page::{Page, pixels};
use super::xml::PlainAttributes;
use super::{css, path};
use crate::geometry::{Bounds, Point};
use crate::import::limits::VERTICES;
use crate::import::pen::{EllipseArc, Pen};
use crate::model::names::quoted;

/// Points that are closer, in user units, differ only by rounding.
pub(super) const SAME_POINT: f64 = 1e-9;

/// One step of an outline, in user units.
pub(super) enum Step {
    Move(Point),
    Line(Point),
    /// Two handles, and the end.
    Cubic([Point; 3]),
    Arc(EllipseArc),
}

pub(super) fn apply(transform: Affine, point: Point) -> Point {
    let mapped = transform * kurbo::Point::new(point.x, point.y);
    Point::new(mapped.x, mapped.y)
}

pub(super) fn draw(steps: &[Step], transform: Affine, pen: &mut Pen) {
    let place = |point: Point| apply(transform, point);
    for step in steps {
        match step {
            Step::Move(point) => pen.move_to(place(*point)),
            Step::Line(point) => pen.line_to(place(*point)),
            Step::Cubic(points) => pen.cubic_to(points.map(place)),
            Step::Arc(arc) => {
                let axes = arc.axes.map(|axis| apply(transform.with_translation(kurbo::Vec2::ZERO), axis));
                pen.ellipse(&EllipseArc { centre: place(arc.centre), axes, ..*arc });
            }
        }
    }
}

/// Where a text begins.
pub(super) fn anchor(node: Node<'_, '_>, page: &Page) -> Point {
    let first = |name: &str| {
        let text = node.descendants().find_map(|node| node.plain(name))?;
        pixels(LengthListParser::from(text).next()?.ok()?, page.dpi)
    };
    Point::new(first("x").unwrap_or(0.0), first("y").unwrap_or(0.0))
}

/// As the element or one around it gives it; 0 if only a style sheet does.
pub(super) fn font_size(node: Node<'_, '_>, page: &Page) -> f64 {
    let stated = node.ancestors().find_map(|above| {
        above.plain("style").and_then(|style| css::property(style, "font-size")).or(above.plain("font-size"))
    });
    stated.and_then(|size| pixels(size.trim().parse().ok()?, page.dpi)).unwrap_or(0.0)
}

/// The outline of a shape element, or what is wrong with it.
pub(super) fn steps(node: Node<'_, '_>, page: &Page, cascade: &Cascade<'_>) -> Result<Vec<Step>, String> {
    let lengths = Lengths { node, page, cascade };
    match node.tag_name().name() {
        "line" => Ok(vec![Step::Move(lengths.point("x1", "y1")?), Step::Line(lengths.point("x2", "y2")?)]),
        "rect" => Ok(rectangle(lengths.point("x", "y")?, lengths.point("width", "height")?, lengths.radii()?)),
        "circle" => {
            // A percentage that belongs to neither axis is of this mean of the page's sides.
            let radius = lengths.get("r", page.size().length() / SQRT_2)?.unwrap_or(0.0);
            Ok(ellipse(lengths.point("cx", "cy")?, Point::new(radius, radius)))
        }
        "ellipse" => Ok(ellipse(lengths.point("cx", "cy")?, lengths.radii()?)),
        "path" => path::steps(node.plain("d").filter(|data| data.trim() != "none").unwrap_or_default()),
        name => polyline(node.plain("points").unwrap_or_default(), name == "polygon"),
    }
}

/// Reads the lengths of one element, in user units.
struct Lengths<'a, 'input> {
    node: Node<'a, 'input>,
    page: &'a Page,
    cascade: &'a Cascade<'a>,
}

impl Lengths<'_, '_> {
    /// `whole` is what 100% stands for.
    fn get(&self, name: &str, whole: f64) -> Result<Option<f64>, String> {
        let value = self.cascade.value(self.node, name).unwrap_or_default();
        let text = value.trim();
        if matches!(text, "" | "auto") {
            return Ok(None);
        }
        let length = text.parse::<Length>().ok().and_then(|length| match length.unit {
            // Only the page's own size is known here.
            LengthUnit::Percent => self.is_directly_on_page().then_some(length.number / 100.0 * whole),
            _ => pixels(length, self.page.dpi),
        });
        let is_size = matches!(name, "width" | "height" | "r" | "rx" | "ry");
        match length {
            Some(length) if !is_size || length >= 0.0 => Ok(Some(length)),
            _ => Err(format!("{name}={} is not a usable length", quoted(text))),
        }
    }

    fn is_directly_on_page(&self) -> bool {
        self.node.ancestors().filter(|above| matches!(above.tag_name().name(), "svg" | "symbol")).count() == 1
    }

    fn point(&self, x_name: &str, y_name: &str) -> Result<Point, String> {
        let x = self.get(x_name, self.page.size().x)?;
        let y = self.get(y_name, self.page.size().y)?;
        Ok(Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0)))
    }

    /// Each stands in for the other where that is missing.
    fn radii(&self) -> Result<Point, String> {
        let x = self.get("rx", self.page.size().x)?;
        let y = self.get("ry", self.page.size().y)?;
        Ok(Point::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    }
}

fn upright_arc(centre: Point, radii: Point, start: f64, sweep: f64) -> EllipseArc {
    EllipseArc { centre, axes: [Point::new(radii.x, 0.0), Point::new(0.0, radii.y)], start, sweep }
}

fn ellipse(centre: Point, radii: Point) -> Vec<Step> {
    let arc = upright_arc(centre, radii, 0.0, TAU);
    if radii.x * radii.y > 0.0 { vec![Step::Move(arc.point_at(0.0)), Step::Arc(arc)] } else { Vec::new() }
}

fn rectangle(corner: Point, size: Point, radii: Point) -> Vec<Step> {
    if size.x * size.y == 0.0 {
        return Vec::new();
    }
    let is_round = radii.x * radii.y > 0.0;
    let radii = if is_round { Point::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0)) } else { Point::ORIGIN };
    let centres = Bounds { min: corner + radii, max: corner + size - radii }.corners();
    // The first corner's arc begins at half a turn, and each next one a quarter turn later.
    let arcs =
        [0, 1, 2, 3].map(|corner| upright_arc(centres[corner], radii, FRAC_PI_2 * (corner + 2) as f64, FRAC_PI_2));
    let mut at = arcs[3].point_at(arcs[3].start + FRAC_PI_2);
    let mut steps = vec![Step::Move(at)];
    for arc in arcs {
        let arc_start = arc.point_at(arc.start);
        if arc_start.distance(at) > SAME_POINT {
            steps.push(Step::Line(arc_start));
        }
        if is_round {
            steps.push(Step::Arc(arc));
        }
        at = arc.point_at(arc.start + FRAC_PI_2);
    }
    steps
}

fn polyline(text: &str, is_closed: bool) -> Result<Vec<Step>, String> {
    // It stops just past the vertex limit, which the caller checks.
    let numbers = NumberListParser::from(text.trim()).take(2 * (VERTICES.most + 2)).collect::<Result<Vec<f64>, _>>();
    let numbers = numbers.map_err(|error| format!("its points cannot be read: {error}"))?;
    if numbers.len() % 2 == 1 {
        return Err("its last point is incomplete".into());
    }
    let mut points: Vec<Point> = numbers.chunks_exact(2).map(|pair| Point::new(pair[0], pair[1])).collect();
    if is_closed && points.first() != points.last() {
        points.push(points[0]);
    }
    let first = points.first().copied().map(Step::Move);
    Ok(first.into_iter().chain(points.into_iter().skip(1).map(Step::Line)).collect())
}
