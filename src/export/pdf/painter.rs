//! Paints the elements of one SVG document onto a PDF's pages.

use std::collections::HashMap;

use krilla::geom::{Point, Transform};
use krilla::graphic::Graphic;
use krilla::paint::{Paint, Pattern};
use krilla::stream::Stream;
use krilla::surface::Surface;
use roxmltree::{Document, Node};

use super::fonts::Face;
use super::shape::{self, number};
use super::style::{Style, colour};
use crate::model::names::composed;

const XLINK: &str = "http://www.w3.org/1999/xlink";

/// How far below the baseline an underline begins and ends, in units of the font size.
const UNDERLINE: [f32; 2] = [0.1, 0.18];

pub(super) struct Painter<'a, 'input> {
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    /// What `use` has placed. A part is stored once, however many copies lie on its table.
    graphics: HashMap<(&'a str, Style<'a>), Graphic>,
}

impl<'a, 'input> Painter<'a, 'input> {
    pub fn new(document: &'a Document<'input>) -> Self {
        let by_id = document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
        Self { by_id, graphics: HashMap::new() }
    }

    /// `style` is that of `parent` itself.
    pub fn paint_children(&mut self, surface: &mut Surface<'_>, parent: Node<'a, 'input>, style: Style<'a>) {
        for child in parent.children().filter(Node::is_element) {
            self.paint(surface, child, style);
        }
    }

    fn paint(&mut self, surface: &mut Surface<'_>, element: Node<'a, 'input>, inherited: Style<'a>) {
        let style = inherited.of_child(element);
        let transform = shape::transform(element);
        if let Some(transform) = &transform {
            surface.push_transform(transform);
        }
        match element.tag_name().name() {
            "g" => self.paint_children(surface, element, style),
            "use" => self.paint_copy(surface, element, style),
            "text" => self.paint_text(surface, element, style),
            "path" | "rect" | "circle" => {
                if let Some(outline) = shape::outline(element) {
                    self.fill_and_stroke(surface, style, |surface| surface.draw_path(&outline));
                }
            }
            other => debug_assert!(matches!(other, "defs" | "pattern" | "title"), "<{other}> is not painted"),
        }
        if transform.is_some() {
            surface.pop();
        }
    }

    fn paint_copy(&mut self, surface: &mut Surface<'_>, element: Node<'a, 'input>, style: Style<'a>) {
        let id = element.attribute((XLINK, "href")).unwrap_or_default().trim_start_matches('#');
        let Some(&original) = self.by_id.get(id) else { return };
        if !self.graphics.contains_key(&(id, style)) {
            let stream = stream(surface, |surface| self.paint(surface, original, style));
            self.graphics.insert((id, style), Graphic::new(stream, false));
        }
        surface.draw_graphic(self.graphics[&(id, style)].clone());
    }

    fn paint_text(&mut self, surface: &mut Surface<'_>, element: Node<'a, 'input>, style: Style<'a>) {
        // The font places a loose accent badly, and a search would not find its word.
        let text = composed(element.text().unwrap_or_default().trim());
        let Some(face) = Face::get(style.is_bold(), style.is_monospace()).filter(|_| !text.is_empty()) else { return };
        let size = style.font_size();
        let glyphs = face.glyphs(&text);
        let width = size * glyphs.iter().map(|glyph| glyph.x_advance).sum::<f32>();
        let left = number(element, "x") - style.share_before_anchor() * width;
        let baseline = number(element, "y");
        let [top, bottom] = UNDERLINE.map(|depth| baseline + depth * size);
        let underline =
            style.is_underlined().then(|| shape::rounded_rectangle([left, top], [left + width, bottom], 0.0));
        self.fill_and_stroke(surface, style, |surface| {
            surface.draw_glyphs(Point::from_xy(left, baseline), &glyphs, face.font.clone(), &text, size, false);
            if let Some(Some(underline)) = &underline {
                surface.draw_path(underline);
            }
        });
    }

    fn fill_and_stroke(&mut self, surface: &mut Surface<'_>, style: Style<'a>, draw: impl Fn(&mut Surface<'_>)) {
        let tile = style.pattern().and_then(|id| self.by_id.get(id).copied());
        // A tile begins with its ground. That is painted in one piece, since viewers show the seams between tiles, and
        // those would look like fibres.
        let ground = tile.and_then(|tile| tile.first_element_child()?.attribute("fill"));
        let mut fill = colour(ground.unwrap_or(style.fill)).map(|paint| style.fill_with(paint));
        let mut stroke = style.stroke();
        if style.is_stroke_under_fill() && stroke.is_some() {
            surface.set_fill(None);
            surface.set_stroke(stroke.take());
            draw(surface);
        }
        if let Some(marks) = tile.and_then(|tile| self.marks(surface, tile)) {
            surface.set_fill(fill.replace(style.fill_with(marks)));
            surface.set_stroke(None);
            draw(surface);
        }
        // With neither, the writer would fill it in black.
        if fill.is_some() || stroke.is_some() {
            surface.set_fill(fill);
            surface.set_stroke(stroke);
            draw(surface);
        }
    }

    /// What a pattern's tile has on its ground.
    fn marks(&mut self, surface: &mut Surface<'_>, tile: Node<'a, 'input>) -> Option<Paint> {
        let marks = tile.first_element_child()?.next_sibling_element()?;
        let stream = stream(surface, |surface| self.paint(surface, marks, Style::default()));
        let [width, height] = ["width", "height"].map(|name| number(tile, name));
        Some(Pattern { stream, transform: Transform::identity(), width, height }.into())
    }
}

/// What `paint` draws, kept apart from the page.
fn stream(surface: &mut Surface<'_>, paint: impl FnOnce(&mut Surface<'_>)) -> Stream {
    let mut builder = surface.stream_builder();
    let mut own_surface = builder.surface();
    paint(&mut own_surface);
    own_surface.finish();
    builder.finish()
}
