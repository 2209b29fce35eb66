//! The size of the page, and from it the length of a user unit.

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, ViewBox};

use super::css;
use super::xml::{INKSCAPE_NAMESPACE, PlainAttributes};
use crate::Error;
use crate::geometry::{Bounds, Point};
use crate::import::format::malformed;
use crate::import::{DrawingUnit, ImportOptions, Unit};
use crate::model::names::quoted;

const MM_PER_INCH: f64 = 25.4;

/// A user unit within this share of a known one is called by that one's name. Page sizes are often rounded.
const SAME_UNIT: f64 = 1e-4;

/// What `usvg` takes for a page of no stated size.
const DEFAULT_SIZE: Point = Point::new(100.0, 100.0);

pub(super) struct Page {
    pub unit: DrawingUnit,
    /// Millimetres per user unit along each axis; y is negative, as SVG's runs down.
    pub scale: Point,
    /// In user units, if the file gives a size.
    pub area: Option<Bounds>,
    pub dpi: f64,
}

impl Page {
    pub fn read(root: Node<'_, '_>, options: &ImportOptions) -> Result<Self, Error> {
        let Resolution { dpi, reason } = Resolution::of(root);
        let width = Side::read(root, "width", dpi)?;
        let height = Side::read(root, "height", dpi)?;
        let view_box = view_box(root)?;
        let pixels_per_unit = match view_box {
            Some(view_box) => fitted(root, view_box.size(), width, height),
            None => Point::new(1.0, 1.0),
        };
        let millimetres = pixels_per_unit.x * MM_PER_INCH / dpi;
        let is_physical = width.or(height).is_some_and(|side| side.is_physical);
        let own_unit = if is_physical && view_box.is_some() {
            DrawingUnit::stated(&unit_name(millimetres), millimetres, "from the SVG's size and viewBox")
        } else if !is_physical && is_from_openscad(root) {
            DrawingUnit::assumed("mm", 1.0, "as in OpenSCAD")
        } else {
            DrawingUnit::assumed(&format!("px at {dpi} dpi"), millimetres, reason)
        };
        let unit = own_unit.amended(options.units, options.scale);
        let stretch = if options.units.is_some() { 1.0 } else { pixels_per_unit.y / pixels_per_unit.x };
        let size = width.zip(height).map(|(width, height)| Point::new(width.pixels, height.pixels));
        let area = view_box.or(size.map(|size| Bounds::of([Point::ORIGIN, size])));
        Ok(Self { scale: Point::new(1.0, -stretch) * unit.millimetres(), unit, area, dpi })
    }

    pub fn size(&self) -> Point {
        self.area.map_or(DEFAULT_SIZE, Bounds::size)
    }
}

/// The width or the height of the page.
#[derive(Clone, Copy)]
struct Side {
    pixels: f64,
    /// Whether it was given in a unit such as mm.
    is_physical: bool,
}

impl Side {
    /// `None` where it is missing, or depends on the window.
    fn read(root: Node<'_, '_>, name: &str, dpi: f64) -> Result<Option<Self>, Error> {
        let is_absolute = |text: &&str| text.trim().parse::<Length>().is_ok_and(|length| pixels(length, dpi).is_some());
        let attribute = root.plain(name).filter(|text| !text.contains('%'));
        let styled = root.plain("style").and_then(|style| css::property(style, name)).filter(is_absolute);
        let text = attribute.or(styled).unwrap_or_default().trim();
        if matches!(text, "" | "auto") {
            return Ok(None);
        }
        let Some(length) = text.to_lowercase().parse::<Length>().ok().filter(|length| length.number > 0.0) else {
            return Err(malformed(format!("the <svg> element's {name}, {}, is not a positive length", quoted(text))));
        };
        let is_physical = !matches!(length.unit, LengthUnit::None | LengthUnit::Px);
        Ok(pixels(length, dpi).map(|pixels| Self { pixels, is_physical }))
    }
}

fn view_box(root: Node<'_, '_>) -> Result<Option<Bounds>, Error> {
    let Some(text) = root.plain("viewBox").filter(|text| !text.trim().is_empty()) else { return Ok(None) };
    let has_four_numbers = NumberListParser::from(text).count() == 4;
    let Some(view) = text.parse::<ViewBox>().ok().filter(|_| has_four_numbers) else {
        return Err(malformed(format!("the <svg> element's viewBox, {}, is not a position and a size", quoted(text))));
    };
    Ok(Some(Bounds::of([Point::new(view.x, view.y), Point::new(view.x + view.w, view.y + view.h)])))
}

/// The pixels per user unit along each axis, when the viewBox is fitted into the page.
fn fitted(root: Node<'_, '_>, view_size: Point, width: Option<Side>, height: Option<Side>) -> Point {
    let aspect: AspectRatio = root.plain("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let across = width.map(|width| width.pixels / view_size.x);
    let down = height.map(|height| height.pixels / view_size.y);
    let uniform = match (across, down) {
        (Some(across), Some(down)) if aspect.align == Align::None => return Point::new(across, down),
        (Some(across), Some(down)) if aspect.slice => across.max(down),
        (Some(across), Some(down)) => across.min(down),
        _ => across.or(down).unwrap_or(1.0),
    };
    Point::new(uniform, uniform)
}

fn unit_name(millimetres: f64) -> String {
    let known = Unit::ALL.iter().find(|unit| (unit.millimetres() / millimetres - 1.0).abs() < SAME_UNIT);
    known.map_or_else(|| format!("{millimetres:.6} mm"), |unit| unit.name().into())
}

/// `None` for a length that depends on a font or on the viewport.
pub(super) fn pixels(length: Length, dpi: f64) -> Option<f64> {
    let per_inch = match length.unit {
        LengthUnit::None | LengthUnit::Px => return Some(length.number),
        LengthUnit::In => 1.0,
        LengthUnit::Cm => 2.54,
        LengthUnit::Mm => MM_PER_INCH,
        LengthUnit::Pt => 72.0,
        LengthUnit::Pc => 6.0,
        _ => return None,
    };
    Some(length.number * dpi / per_inch)
}

/// Before 2019 it gave the size in millimetres without saying so. An editor that saved the file since has its own idea.
fn is_from_openscad(root: Node<'_, '_>) -> bool {
    let is_title =
        |node: Node<'_, '_>| node.has_tag_name("title") && node.text().map(str::trim) == Some("OpenSCAD Model");
    root.children().any(is_title) && !root.has_attribute((INKSCAPE_NAMESPACE, "version"))
}

/// Pixels to the inch, which depend on the program that saved the file last.
struct Resolution {
    dpi: f64,
    reason: &'static str,
}

impl Resolution {
    fn of(root: Node<'_, '_>) -> Self {
        match root.attribute((INKSCAPE_NAMESPACE, "version")) {
            Some(version) if is_before_0_92(version) => Self { dpi: 90.0, reason: "as in Inkscape before 0.92" },
            Some(_) => Self { dpi: 96.0, reason: "as in Inkscape since 0.92" },
            None if is_from_illustrator(root) => Self { dpi: 72.0, reason: "as in Illustrator" },
            None => Self { dpi: 96.0, reason: "the file gives no physical size" },
        }
    }
}

fn is_before_0_92(version: &str) -> bool {
    let mut numbers = version.trim().split(|c: char| !c.is_ascii_digit()).map(str::parse::<u32>);
    numbers.next() == Some(Ok(0)) && matches!(numbers.next(), Some(Ok(..92)))
}

fn is_from_illustrator(root: Node<'_, '_>) -> bool {
    let names_illustrator =
        |node: Node<'_, '_>| node.is_comment() && node.text().is_some_and(|text| text.contains("Illustrator"));
    // "Export As" writes no comment, but names its layer on the root.
    root.plain("data-name").is_some()
        || root.document().descendants().any(names_illustrator)
        || root.namespaces().any(|namespace| namespace.uri().contains("AdobeIllustrator"))
}
