//! How an SVG element is painted: by its own attributes, and where it has none by those of its parents.

use krilla::color::rgb;
use krilla::num::NormalizedF32;
use krilla::paint::{Fill, FillRule, LineJoin, Paint, Stroke, StrokeDash};
use roxmltree::Node;

/// Each is the text of the attribute, and empty if it is not set.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Style<'a> {
    pub fill: &'a str,
    fill_rule: &'a str,
    fill_opacity: &'a str,
    /// Only groups whose members do not overlap have it, so it can be applied to each of them.
    opacity: &'a str,
    stroke: &'a str,
    stroke_width: &'a str,
    line_join: &'a str,
    dash: &'a str,
    paint_order: &'a str,
    font_family: &'a str,
    font_size: &'a str,
    font_weight: &'a str,
    text_anchor: &'a str,
    text_decoration: &'a str,
}

impl<'a> Style<'a> {
    pub fn of_child(mut self, element: Node<'a, '_>) -> Self {
        for attribute in element.attributes() {
            let property = match attribute.name() {
                "fill" => &mut self.fill,
                "fill-rule" => &mut self.fill_rule,
                "fill-opacity" => &mut self.fill_opacity,
                "opacity" => &mut self.opacity,
                "stroke" => &mut self.stroke,
                "stroke-width" => &mut self.stroke_width,
                "stroke-linejoin" => &mut self.line_join,
                "stroke-dasharray" => &mut self.dash,
                "paint-order" => &mut self.paint_order,
                "font-family" => &mut self.font_family,
                "font-size" => &mut self.font_size,
                "font-weight" => &mut self.font_weight,
                "text-anchor" => &mut self.text_anchor,
                "text-decoration" => &mut self.text_decoration,
                _ => continue,
            };
            *property = attribute.value();
        }
        self
    }

    /// The id of the pattern that it is filled with.
    pub fn pattern(&self) -> Option<&'a str> {
        self.fill.strip_prefix("url(#")?.strip_suffix(')')
    }

    pub fn fill_with(&self, paint: Paint) -> Fill {
        let rule = if self.fill_rule == "evenodd" { FillRule::EvenOdd } else { FillRule::NonZero };
        Fill { paint, opacity: product(&[self.opacity, self.fill_opacity]), rule }
    }

    pub fn stroke(&self) -> Option<Stroke> {
        let dashes: Vec<f32> = self.dash.split(' ').filter_map(|length| length.parse().ok()).collect();
        Some(Stroke {
            paint: colour(self.stroke)?,
            // A PDF draws a line of no width as a hair, and SVG not at all.
            width: Some(self.stroke_width.parse().unwrap_or(1.0)).filter(|&width| width > 0.0)?,
            line_join: if self.line_join == "round" { LineJoin::Round } else { LineJoin::Miter },
            opacity: product(&[self.opacity]),
            dash: (!dashes.is_empty()).then_some(StrokeDash { array: dashes, offset: 0.0 }),
            ..Stroke::default()
        })
    }

    pub fn is_stroke_under_fill(&self) -> bool {
        self.paint_order == "stroke"
    }

    pub fn font_size(&self) -> f32 {
        self.font_size.parse().unwrap_or(0.0)
    }

    pub fn is_bold(&self) -> bool {
        self.font_weight == "bold"
    }

    pub fn is_monospace(&self) -> bool {
        self.font_family.ends_with("monospace")
    }

    pub fn is_underlined(&self) -> bool {
        self.text_decoration == "underline"
    }

    /// How much of a text's width lies left of its position.
    pub fn share_before_anchor(&self) -> f32 {
        match self.text_anchor {
            "middle" => 0.5,
            "end" => 1.0,
            _ => 0.0,
        }
    }
}

/// `None` for `none`, and for a pattern.
pub(super) fn colour(text: &str) -> Option<Paint> {
    let svgtypes::Color { red, green, blue, .. } = text.parse().ok()?;
    Some(rgb::Color::new(red, green, blue).into())
}

fn product(opacities: &[&str]) -> NormalizedF32 {
    let product = opacities.iter().map(|opacity| opacity.parse().unwrap_or(1.0)).product();
    NormalizedF32::new(product).unwrap_or(NormalizedF32::ONE)
}
