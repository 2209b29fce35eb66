//! The geometry of SVG's elements, in the PDF writer's types.

use krilla::geom::{Path, PathBuilder, Transform};
use roxmltree::Node;
use svgtypes::{SimplePathSegment, SimplifyingPathParser};

/// 0 if the element has no such attribute.
pub(super) fn number(element: Node<'_, '_>, name: &str) -> f32 {
    element.attribute(name).and_then(|value| value.parse().ok()).unwrap_or(0.0)
}

pub(super) fn transform(element: Node<'_, '_>) -> Option<Transform> {
    let svgtypes::Transform { a, b, c, d, e, f } = element.attribute("transform")?.parse().ok()?;
    Some(Transform::from_row(a as f32, b as f32, c as f32, d as f32, e as f32, f as f32))
}

/// `None` for an element that has no outline.
pub(super) fn outline(element: Node<'_, '_>) -> Option<Path> {
    let [x, y, width, height, rounding, radius] =
        ["x", "y", "width", "height", "rx", "r"].map(|name| number(element, name));
    match element.tag_name().name() {
        "path" => path(element.attribute("d")?),
        "rect" => rounded_rectangle([x, y], [x + width, y + height], rounding),
        "circle" => {
            let [x, y] = ["cx", "cy"].map(|name| number(element, name));
            rounded_rectangle([x - radius, y - radius], [x + radius, y + radius], radius)
        }
        _ => None,
    }
}

pub(super) fn rounded_rectangle([left, top]: [f32; 2], [right, bottom]: [f32; 2], radius: f32) -> Option<Path> {
    let corner = |across: f32, down: f32| format!("a{radius} {radius} 0 0 1 {} {}", across * radius, down * radius);
    let top_side = format!("M{} {top}H{}{}", left + radius, right - radius, corner(1.0, 1.0));
    let right_side = format!("V{}{}", bottom - radius, corner(-1.0, 1.0));
    let bottom_side = format!("H{}{}", left + radius, corner(-1.0, -1.0));
    let left_side = format!("V{}{}Z", top + radius, corner(1.0, -1.0));
    path(&[top_side, right_side, bottom_side, left_side].concat())
}

fn path(data: &str) -> Option<Path> {
    let mut path = PathBuilder::new();
    for segment in SimplifyingPathParser::from(data).map_while(Result::ok) {
        match segment {
            SimplePathSegment::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            SimplePathSegment::LineTo { x, y } => path.line_to(x as f32, y as f32),
            SimplePathSegment::Quadratic { x1, y1, x, y } => path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32),
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            SimplePathSegment::ClosePath => path.close(),
        }
    }
    path.finish()
}
