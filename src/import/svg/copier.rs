//! Writes the copy of the document that `usvg` is given: its structure and its styles, with stand-ins for shapes.

use std::collections::HashMap;

use kurbo::Affine;
use roxmltree::Node;

use super::css;
use super::instances::Shown;
use super::page::Page;
use super::references::{References, link};
use super::xml::{INKSCAPE_NAMESPACE, PlainAttributes, SVG_NAMESPACE, Xml, element_name};
use crate::import::format::malformed;
use crate::import::notes::{Notes, Unreadable};
use crate::model::names::quoted;
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// Where every stand-in begins. It is a number that no shape which `usvg` adds is likely to have.
pub(super) const STAND_IN_Y: f32 = -7919.0;

/// With styles, paints and transforms, these attributes bear on which shapes show, and where.
const KEPT_ATTRIBUTES: [&str; 18] = [
    "id",
    "class",
    "transform-origin",
    "display",
    "visibility",
    "opacity",
    "color",
    "fill-rule",
    "fill-opacity",
    "stroke-opacity",
    "stroke-dasharray",
    "font-size",
    "systemLanguage",
    "requiredExtensions",
    "requiredFeatures",
    "type",
    "clip-path",
    "clip-rule",
];
const VIEWPORT_ATTRIBUTES: [&str; 6] = ["x", "y", "width", "height", "viewBox", "preserveAspectRatio"];

pub(super) struct GroupNames<'a> {
    /// Those that `--layer` knows it by.
    pub all: Vec<&'a str>,
    /// The one that a person gave it, which makes it a layer.
    pub layer: Option<&'a str>,
}

/// The copy, and what was learnt in making it. See [`super::proxy::Proxy`] for the fields that it takes over.
#[derive(Default)]
pub(super) struct Copied<'a, 'input> {
    pub text: String,
    /// How many the style sheets have.
    pub selectors: usize,
    pub root_transform: Affine,
    pub sheet: String,
    pub originals: Vec<Node<'a, 'input>>,
    pub groups: HashMap<String, GroupNames<'a>>,
}

pub(super) fn copy<'a, 'input>(
    xml: &'a Xml<'input>,
    references: &References<'a, 'input>,
    page: &Page,
    notes: &mut Notes,
) -> Result<Copied<'a, 'input>, Error> {
    let mut copier = Copier { xml, references, page, notes, copied: Copied::default() };
    copier.copy(xml.document.root_element())?;
    Ok(copier.copied)
}

struct Copier<'a, 'input, 'c> {
    xml: &'a Xml<'input>,
    references: &'c References<'a, 'input>,
    page: &'c Page,
    notes: &'c mut Notes,
    copied: Copied<'a, 'input>,
}

impl<'a, 'input> Copier<'a, 'input, '_> {
    fn copy(&mut self, node: Node<'a, 'input>) -> Result<(), Error> {
        let Some(name) = element_name(node) else { return Ok(()) };
        match name {
            // Its size would be that of a stand-in.
            "clipPath" if node.plain("clipPathUnits") == Some("objectBoundingBox") => {
                self.not_applied(node, "clip path in units of the bounding box");
                self.copy_structure(node, "defs")
            }
            "mask" => {
                self.not_applied(node, "mask");
                self.copy_structure(node, "defs")
            }
            "svg" | "g" | "a" | "defs" | "symbol" | "use" | "switch" | "style" | "clipPath" => {
                self.copy_structure(node, name)
            }
            "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" | "path" => self.add_stand_in(node, name),
            "text" | "flowRoot" | "image" => self.add_stand_in(node, "path"),
            "linearGradient" | "radialGradient" | "pattern" => {
                // Only that it paints matters.
                self.open("linearGradient", node)?;
                self.copied.text.push_str(r#"><stop stop-color="gray"/></linearGradient>"#);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn add_stand_in(&mut self, original: Node<'a, 'input>, tag: &str) -> Result<(), Error> {
        let geometry = stand_in(tag, self.copied.originals.len());
        self.copied.originals.push(original);
        self.open(tag, original)?;
        self.copied.text.extend([" ", &geometry, "/>"]);
        Ok(())
    }

    fn not_applied(&mut self, node: Node<'a, 'input>, what: &str) {
        if !self.notes.doubts.iter().any(|doubt| doubt.message.contains(what)) {
            let line = self.xml.line_of(node);
            let cause = format!("the {what} at line {line} is not applied, and shapes are read whole");
            self.notes.add(Notice::doubt(NoticeKind::Clipped, cause, "Cut them to shape and remove it."));
        }
    }

    fn copy_structure(&mut self, node: Node<'a, 'input>, name: &str) -> Result<(), Error> {
        if name == "use" && self.references.target(node).is_none() {
            self.notes.unreadable.insert(Unreadable {
                kind: format!("the missing or external shape {}", quoted(link(node))),
                layer: Shown::UNNAMED_LAYER,
            });
            return Ok(());
        }
        self.open(name, node)?;
        if node.parent_element().is_none() {
            // No scaling here: `Page` does that in double precision.
            let size = self.page.size();
            self.copied.text.push_str(&format!(r#" xmlns="{SVG_NAMESPACE}" width="{}" height="{}""#, size.x, size.y));
        } else {
            for (name, value) in VIEWPORT_ATTRIBUTES.into_iter().filter_map(|name| Some((name, node.plain(name)?))) {
                self.attribute(name, value);
            }
        }
        match name {
            "use" => self.attribute("href", link(node)),
            "g" => self.name_layer(node),
            _ => {}
        }
        self.copied.text.push('>');
        for child in node.children() {
            match child.text().filter(|_| name == "style" && child.is_text()) {
                Some(sheet) => {
                    let sheet =
                        css::plain_sheet(sheet).map_err(|declaration| self.unreadable_style(&declaration, node))?;
                    self.copied.selectors += sheet.matches(['{', ',']).count();
                    self.escape(&sheet);
                    self.copied.sheet.push_str(&sheet);
                }
                None => self.copy(child)?,
            }
        }
        self.copied.text.extend(["</", name, ">"]);
        Ok(())
    }

    fn name_layer(&mut self, group: Node<'a, 'input>) {
        let [label, illustrator_name, own_id] = names_of(group);
        let all: Vec<&str> = [label, illustrator_name, own_id].into_iter().flatten().collect();
        if all.is_empty() {
            return;
        }
        // An id is the only name that survives in `usvg`'s tree.
        let id = own_id.map_or_else(|| format!("unnamed group {}", group.id().get()), String::from);
        if own_id.is_none() {
            self.attribute("id", &id);
        }
        let layer = label.or(illustrator_name).or(own_id.filter(|id| !is_generated(id)));
        self.copied.groups.insert(id, GroupNames { all, layer });
    }

    /// Writes a start tag with the attributes that matter, and leaves it open for more.
    fn open(&mut self, tag: &str, node: Node<'a, 'input>) -> Result<(), Error> {
        self.copied.text.extend(["<", tag]);
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            let value = attribute.value();
            let plain = match attribute.name() {
                "style" => {
                    css::plain_declarations(value).map_err(|declaration| self.unreadable_style(&declaration, node))?
                }
                "fill" | "stroke" => css::plain_paint(value),
                "transform" if node.parent_element().is_none() => {
                    let svgtypes::Transform { a, b, c, d, e, f } =
                        self.plain_transform(value, node)?.parse().unwrap_or_default();
                    self.copied.root_transform = Affine::new([a, b, c, d, e, f]);
                    continue;
                }
                "transform" => self.plain_transform(value, node)?,
                name if KEPT_ATTRIBUTES.contains(&name) => value.into(),
                _ => continue,
            };
            self.attribute(attribute.name(), &plain);
        }
        Ok(())
    }

    fn plain_transform(&self, value: &str, node: Node<'a, 'input>) -> Result<String, Error> {
        css::plain_transform(value).ok_or_else(|| {
            malformed(format!("the transform {} at line {} cannot be read", quoted(value), self.xml.line_of(node)))
        })
    }

    fn unreadable_style(&self, declaration: &str, node: Node<'a, 'input>) -> Error {
        let line = self.xml.line_of(node);
        let cause = format!("the style {declaration} at line {line} changes geometry in a way that cannot be read");
        Error::new(ErrorKind::UnsupportedGeometry, cause, "Convert the shapes to paths, and export as plain SVG.")
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.copied.text.extend([" ", name, "=\""]);
        self.escape(value);
        self.copied.text.push('"');
    }

    fn escape(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '&' | '<' | '>' | '"' => self.copied.text.push_str(&format!("&#{};", u32::from(character))),
                _ => self.copied.text.push(character),
            }
        }
    }
}

/// An element's label from Inkscape, its name from Illustrator and its id.
pub(super) fn names_of<'a>(element: Node<'a, '_>) -> [Option<&'a str>; 3] {
    [element.attribute((INKSCAPE_NAMESPACE, "label")), element.plain("data-name"), element.plain("id")]
}

/// Whether an editor made up this id, as in `g12` or `text4051-3`.
fn is_generated(id: &str) -> bool {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-' || c == '_');
    stem.len() < id.len()
        && matches!(stem, "" | "g" | "text" | "flowRoot" | "path" | "rect" | "use" | "surface" | "svg")
}

/// The attributes of a tiny shape whose bounds begin at x = `index`. It is the same kind of element as its original,
/// so that the same selectors apply.
fn stand_in(tag: &str, index: usize) -> String {
    let right = index + 1;
    let top = STAND_IN_Y;
    let below = top + 1.0;
    match tag {
        "rect" => format!(r#"x="{index}" y="{top}" width="1" height="1""#),
        "circle" => format!(r#"cx="{right}" cy="{below}" r="1""#),
        "ellipse" => format!(r#"cx="{right}" cy="{below}" rx="1" ry="1""#),
        "line" => format!(r#"x1="{index}" y1="{top}" x2="{right}" y2="{below}""#),
        "polyline" | "polygon" => format!(r#"points="{index} {top} {index} {below} {right} {below}""#),
        _ => format!(r#"d="M{index} {top}v1h1""#),
    }
}
