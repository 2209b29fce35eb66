//! `usvg` resolves CSS, `use`, viewports and transforms, but it rounds to `f32` and turns arcs into
//! cubics. So it is given a copy of the document in which each shape is a tiny stand-in whose x is
//! its index, and the real geometry is read from the original. The copy holds no link to a file.

use std::collections::HashMap;

use kurbo::Affine;
use roxmltree::{Node, NodeId};

use super::css;
use super::page::Page;
use super::xml::{INKSCAPE_NAMESPACE, PlainAttributes, SVG_NAMESPACE, XLINK_NAMESPACE, Xml, element_name};
use crate::Notice;
use crate::import::format::{malformed, quoted};
use crate::import::limits::{self, DEPTH, DRAWING, Expansion, STYLE_MATCHES};
use crate::import::notes::{Notes, Unreadable};
use crate::{Error, ErrorKind, NoticeKind};

/// A hairline must not vanish, and effects must not hide or add shapes.
const OVERRIDES: &str = "* { stroke-width: 1 !important; mask: none !important; filter: none !important }";

/// Where every stand-in begins, which tells it from any shape that `usvg` adds.
const STAND_IN_Y: f32 = -7919.0;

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

pub(super) struct Proxy<'a, 'input> {
    pub tree: usvg::Tree,
    /// The root's own transform, which the tree lacks.
    pub root_transform: Affine,
    /// All style sheets, rewritten.
    pub sheet: String,
    /// The original of each stand-in.
    pub originals: Vec<Node<'a, 'input>>,
    /// By id.
    pub groups: HashMap<String, GroupNames<'a>>,
}

impl<'a, 'input> Proxy<'a, 'input> {
    pub fn new(xml: &'a Xml<'input>, page: &Page, notes: &mut Notes) -> Result<Self, Error> {
        let root = xml.document.root_element();
        let mut by_id = HashMap::new();
        for node in root.descendants() {
            if let Some(id) = node.plain("id") {
                by_id.entry(id).or_insert(node);
            }
        }
        let mut copier = Copier {
            xml,
            page,
            notes,
            by_id,
            measured: HashMap::new(),
            text: String::new(),
            root_transform: Affine::IDENTITY,
            style_rules: 0,
            sheet: String::new(),
            originals: Vec::new(),
            groups: HashMap::new(),
        };
        let elements = copier.measure(root, 0)?.entities;
        copier.copy(root)?;
        STYLE_MATCHES.check(copier.style_rules.saturating_mul(elements))?;
        let options = usvg::Options { dpi: page.dpi as f32, style_sheet: Some(OVERRIDES.into()), ..Default::default() };
        let image_href = usvg::ImageHrefResolver {
            resolve_data: Box::new(|_, _, _, _| None),
            resolve_string: Box::new(|_, _, _| None),
        };
        let tree = usvg::Tree::from_str(&copier.text, &options, &usvg::Resolvers { image_href });
        let tree = tree.map_err(|error| malformed(format!("the SVG cannot be read: {error}")))?;
        Ok(Self {
            tree,
            root_transform: copier.root_transform,
            sheet: copier.sheet,
            originals: copier.originals,
            groups: copier.groups,
        })
    }

    /// The index of the original; `None` for a shape that `usvg` adds, such as a background or a viewport's edge.
    pub fn original_of(&self, path: &usvg::Path) -> Option<usize> {
        let bounds = path.data().bounds();
        let index = bounds.left().round() as usize;
        ((bounds.top() - STAND_IN_Y).abs() < 0.1 && bounds.height() < 2.1 && index < self.originals.len())
            .then_some(index)
    }
}

struct Copier<'a, 'input, 'n> {
    xml: &'a Xml<'input>,
    page: &'n Page,
    notes: &'n mut Notes,
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    /// For each target of a `use`; `None` while it is being measured.
    measured: HashMap<NodeId, Option<Expansion>>,
    text: String,
    root_transform: Affine,
    style_rules: usize,
    sheet: String,
    originals: Vec<Node<'a, 'input>>,
    groups: HashMap<String, GroupNames<'a>>,
}

/// Whether an editor made up this id, as in `g12` or `text4051-3`.
fn is_generated(id: &str) -> bool {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-' || c == '_');
    stem.len() < id.len()
        && matches!(stem, "" | "g" | "text" | "flowRoot" | "path" | "rect" | "use" | "surface" | "svg")
}

fn link<'a>(node: Node<'a, '_>) -> &'a str {
    node.plain("href").or(node.attribute((XLINK_NAMESPACE, "href"))).unwrap_or_default().trim()
}

impl<'a, 'input> Copier<'a, 'input, '_> {
    fn target(&self, node: Node<'a, 'input>) -> Option<Node<'a, 'input>> {
        self.by_id.get(link(node).strip_prefix('#')?).copied()
    }

    /// Checks the limits before anything is expanded, visiting each target once.
    fn measure(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<Expansion, Error> {
        DEPTH.check(depth)?;
        let mut total = Expansion::of_entity(0);
        for child in node.children().filter(Node::is_element) {
            total.add(self.measure(child, depth + 1)?, &DRAWING)?;
        }
        total.depth += 1;
        if let Some(target) = (element_name(node) == Some("use")).then(|| self.target(node)).flatten() {
            let content = match self.measured.insert(target.id(), None) {
                Some(Some(content)) => content,
                Some(None) => return Err(limits::cycle(&format!("the <use> at line {}", self.xml.line_of(node)))),
                None => self.measure(target, depth + 1)?,
            };
            self.measured.insert(target.id(), Some(content));
            total.add(Expansion { depth: content.depth + 1, ..content }, &DRAWING)?;
        }
        Ok(total)
    }

    fn copy(&mut self, node: Node<'a, 'input>) -> Result<(), Error> {
        let Some(name) = element_name(node) else { return Ok(()) };
        let index = self.originals.len();
        let (next, top, below) = (index + 1, STAND_IN_Y, STAND_IN_Y + 1.0);
        let (tag, stand_in) = match name {
            "svg" | "g" | "a" | "defs" | "symbol" | "use" | "switch" | "style" => {
                return self.copy_structure(node, name);
            }
            "rect" => (name, format!(r#"x="{index}" y="{top}" width="1" height="1""#)),
            "circle" => (name, format!(r#"cx="{next}" cy="{below}" r="1""#)),
            "ellipse" => (name, format!(r#"cx="{next}" cy="{below}" rx="1" ry="1""#)),
            "line" => (name, format!(r#"x1="{index}" y1="{top}" x2="{next}" y2="{below}""#)),
            "polyline" | "polygon" => (name, format!(r#"points="{index} {top} {index} {below} {next} {below}""#)),
            "path" | "text" | "flowRoot" | "image" => ("path", format!(r#"d="M{index} {top}v1h1""#)),
            "linearGradient" | "radialGradient" | "pattern" => {
                // Only that it paints matters.
                self.open("linearGradient", node)?;
                self.text.push_str(r#"><stop stop-color="gray"/></linearGradient>"#);
                return Ok(());
            }
            // Its size would be that of a stand-in.
            "clipPath" if node.plain("clipPathUnits") == Some("objectBoundingBox") => {
                self.not_applied(node, "clip path in units of the bounding box");
                return self.copy_structure(node, "defs");
            }
            "mask" => {
                self.not_applied(node, "mask");
                return self.copy_structure(node, "defs");
            }
            "clipPath" => return self.copy_structure(node, name),
            _ => return Ok(()),
        };
        self.originals.push(node);
        self.open(tag, node)?;
        self.text.extend([" ", &stand_in, "/>"]);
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
        if name == "use" && self.target(node).is_none() {
            self.notes
                .unreadable
                .insert(Unreadable { kind: format!("the missing or external shape {}", quoted(link(node))), layer: 0 });
            return Ok(());
        }
        self.open(name, node)?;
        if node.parent_element().is_none() {
            // No scaling here: `Page` does that in double precision.
            let size = self.page.size();
            self.text.push_str(&format!(r#" xmlns="{SVG_NAMESPACE}" width="{}" height="{}""#, size.x, size.y));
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
        self.text.push('>');
        for child in node.children() {
            match child.text().filter(|_| name == "style" && child.is_text()) {
                Some(sheet) => {
                    let sheet =
                        css::plain_sheet(sheet).map_err(|declaration| self.unreadable_style(&declaration, node))?;
                    self.style_rules += sheet.matches(['{', ',']).count();
                    self.escape(&sheet);
                    self.sheet.push_str(&sheet);
                }
                None => self.copy(child)?,
            }
        }
        self.text.extend(["</", name, ">"]);
        Ok(())
    }

    fn name_layer(&mut self, group: Node<'a, 'input>) {
        let names = [group.attribute((INKSCAPE_NAMESPACE, "label")), group.plain("data-name"), group.plain("id")];
        if names == [None; 3] {
            return;
        }
        let id = group.plain("id").map_or_else(|| format!("unnamed group {}", group.id().get()), String::from);
        if group.plain("id").is_none() {
            self.attribute("id", &id);
        }
        let layer = names[0].or(names[1]).or(names[2].filter(|id| !is_generated(id)));
        self.groups.insert(id, GroupNames { all: names.into_iter().flatten().collect(), layer });
    }

    fn open(&mut self, tag: &str, node: Node<'a, 'input>) -> Result<(), Error> {
        self.text.extend(["<", tag]);
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            let (name, value) = (attribute.name(), attribute.value());
            let plain = match name {
                "style" => {
                    css::plain_declarations(value).map_err(|declaration| self.unreadable_style(&declaration, node))?
                }
                "fill" | "stroke" => css::plain_paint(value),
                "transform" => {
                    let fault = || {
                        malformed(format!(
                            "the transform {} at line {} cannot be read",
                            quoted(value),
                            self.xml.line_of(node)
                        ))
                    };
                    let plain = css::plain_transform(value).ok_or_else(fault)?;
                    if node.parent_element().is_none() {
                        let t: svgtypes::Transform = plain.parse().unwrap_or_default();
                        self.root_transform = Affine::new([t.a, t.b, t.c, t.d, t.e, t.f]);
                        continue;
                    }
                    plain
                }
                _ if KEPT_ATTRIBUTES.contains(&name) => value.into(),
                _ => continue,
            };
            self.attribute(name, &plain);
        }
        Ok(())
    }

    fn unreadable_style(&self, declaration: &str, node: Node<'a, 'input>) -> Error {
        let line = self.xml.line_of(node);
        let cause = format!("the style {declaration} at line {line} changes geometry in a way that cannot be read");
        Error::new(ErrorKind::UnsupportedGeometry, cause, "Convert the shapes to paths, and export as plain SVG.")
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.escape(value);
        self.text.push('"');
    }

    fn escape(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '&' | '<' | '>' | '"' => self.text.push_str(&format!("&#{};", u32::from(character))),
                _ => self.text.push(character),
            }
        }
    }
}
