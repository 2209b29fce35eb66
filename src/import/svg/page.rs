//! The size of the page, and from it the length of a user unit.

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::css;
use super::xml::{INKSCAPE_NAMESPACE, PlainAttributes};
use crate::Error;
use crate::geometry::{Bounds, Point};
use crate::import::format::{malformed, quoted};
use crate::import::{DrawingUnit, ImportOptions, Unit};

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
        let (dpi, reason) = resolution(root);
        let styled = |name: &str| {
            css::property(root.plain("style")?, name)
                .filter(|text| text.trim().parse::<Length>().is_ok_and(|length| pixels(length, dpi).is_some()))
        };
        let side =
            |name: &str| match root.plain(name).filter(|text| !text.contains('%')).or(styled(name)).map(str::trim) {
                None | Some("" | "auto") => Ok(None),
                Some(text) => match text.to_lowercase().parse::<Length>() {
                    Ok(length) if length.number > 0.0 => Ok(pixels(length, dpi).map(|pixels| (pixels, length.unit))),
                    _ => Err(malformed(format!(
                        "the <svg> element's {name}, {}, is not a positive length",
                        quoted(text)
                    ))),
                },
            };
        let (width, height) = (side("width")?, side("height")?);
        let view_box = root.plain("viewBox").filter(|text| !text.trim().is_empty()).map(|text| {
            let fault =
                || malformed(format!("the <svg> element's viewBox, {}, is not a position and a size", quoted(text)));
            let view: ViewBox =
                text.parse().ok().filter(|_| svgtypes::NumberListParser::from(text).count() == 4).ok_or_else(fault)?;
            Ok(Bounds::of([Point::new(view.x, view.y), Point::new(view.x + view.w, view.y + view.h)]))
        });
        let view_box = view_box.transpose()?;

        let ratio =
            |side: Option<(f64, LengthUnit)>, extent: fn(Point) -> f64| Some(side?.0 / extent(view_box?.size()));
        let aspect: AspectRatio =
            root.plain("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
        let (across, down) = match (ratio(width, |size| size.x), ratio(height, |size| size.y)) {
            (Some(x), Some(y)) if aspect.align == Align::None => (x, y),
            (Some(x), Some(y)) if aspect.slice => (x.max(y), x.max(y)),
            (Some(x), Some(y)) => (x.min(y), x.min(y)),
            (Some(only), None) | (None, Some(only)) => (only, only),
            (None, None) => (1.0, 1.0),
        };
        let millimetres = across * 25.4 / dpi;
        let is_physical = width.or(height).is_some_and(|(_, unit)| !matches!(unit, LengthUnit::None | LengthUnit::Px));
        let unit = if is_physical && view_box.is_some() {
            let named = Unit::ALL.iter().find(|unit| (unit.millimetres() / millimetres - 1.0).abs() < 1e-4);
            let name = named.map_or_else(|| format!("{millimetres:.6} mm"), |unit| unit.name().into());
            DrawingUnit::stated(&name, millimetres, "from the SVG's size and viewBox")
        } else if !is_physical && is_from_openscad(root) {
            DrawingUnit::assumed("mm", 1.0, "as in OpenSCAD")
        } else {
            DrawingUnit::assumed(&format!("px at {dpi} dpi"), millimetres, reason)
        };
        let unit = unit.amended(options.units, options.scale);
        let stretch = if options.units.is_some() { 1.0 } else { down / across };
        let area = view_box.or(width.zip(height).map(|(w, h)| Bounds::of([Point::ORIGIN, Point::new(w.0, h.0)])));
        Ok(Self { scale: Point::new(1.0, -stretch) * unit.millimetres(), unit, area, dpi })
    }

    pub fn size(&self) -> Point {
        self.area.map_or(Point::new(100.0, 100.0), Bounds::size)
    }
}

/// `None` for a length that depends on a font or on the viewport.
pub(super) fn pixels(length: Length, dpi: f64) -> Option<f64> {
    let per_inch = match length.unit {
        LengthUnit::None | LengthUnit::Px => return Some(length.number),
        LengthUnit::In => 1.0,
        LengthUnit::Cm => 2.54,
        LengthUnit::Mm => 25.4,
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

/// Pixels to the inch, by the program that saved the file last.
fn resolution(root: Node<'_, '_>) -> (f64, &'static str) {
    if let Some(version) = root.attribute((INKSCAPE_NAMESPACE, "version")) {
        let mut numbers = version.trim().split(|c: char| !c.is_ascii_digit()).map(str::parse::<u32>);
        return match (numbers.next(), numbers.next()) {
            (Some(Ok(0)), Some(Ok(minor))) if minor < 92 => (90.0, "as in Inkscape before 0.92"),
            _ => (96.0, "as in Inkscape since 0.92"),
        };
    }
    let names_illustrator =
        |node: Node<'_, '_>| node.is_comment() && node.text().is_some_and(|text| text.contains("Illustrator"));
    // "Export As" writes no comment, but names its layer on the root.
    if root.plain("data-name").is_some()
        || root.document().descendants().any(names_illustrator)
        || root.namespaces().any(|ns| ns.uri().contains("AdobeIllustrator"))
    {
        return (72.0, "as in Illustrator");
    }
    (96.0, "the file gives no physical size")
}
