//! Draws the shapes that show, with the y axis flipped.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use kurbo::Affine;
use roxmltree::Node;

use super::instances::{self, ClipUse, Instance, Paint, Shown};
use super::outlines::Outlines;
use super::page::Page;
use super::paint::{leave_out_by_paint, leave_out_of_zones};
use super::proxy::Proxy;
use super::xml::{PlainAttributes, Xml};
use super::{css, path, shapes};
use crate::Error;
use crate::import::ImportOptions;
use crate::import::clip::{Area, Clip, ClippedShape};
use crate::import::curves::{Curves, LONGEST_TEXT, Label, Locator, Role};
use crate::import::encoding::decode_xml;
use crate::import::layers::LayerChoice;
use crate::import::limits::VERTICES;
use crate::import::notes::{Notes, Omission};
use crate::import::pen::{Attributes, Pen};

/// The height of a capital letter, as a share of the font size, in most fonts.
const CAPITAL_SHARE: f64 = 0.7;

/// A text of more lines is no label, and the rest of it does not matter.
const MOST_LINES: usize = 20;

pub(in crate::import) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    let text = decode_xml(bytes);
    let xml = Xml::parse(&text)?;
    let page = Page::read(xml.document.root_element(), options)?;
    VERTICES.check(path::count_vertices(xml.document.root_element()))?;
    let mut notes = Notes::default();
    let proxy = Proxy::new(&xml, &page, &mut notes)?;
    let mut shown = instances::collect(&proxy, LayerChoice::new(options), &mut notes)?;
    let outlines = Outlines::read(&xml, &proxy, &page, &shown)?;
    notes.omit(Omission::Hidden, Shown::UNNAMED_LAYER, outlines.count_undisplayed(&proxy));
    // A zone may fill the page, and must not change how the part is read.
    let outside_zones = shown.instances.iter_mut().filter(|instance| !shown.layers[instance.layer].is_zone);
    leave_out_by_paint(outside_zones, page.area, &outlines, &shown.clips);
    leave_out_of_zones(shown.instances.iter_mut().filter(|instance| shown.layers[instance.layer].is_zone));

    let to_millimetres = Affine::scale_non_uniform(page.scale.x, page.scale.y) * proxy.root_transform;
    let locator = Locator { scale: page.scale, place_word: "line" };
    let mut pen = Pen::new(page.unit.clone(), locator, notes, options, VERTICES);
    let painter = Painter { outlines: &outlines, to_millimetres };
    let mut clipper = Clipper { painter, uses: &shown.clips, prepared: HashMap::new(), work: 0 };
    for (number, instance) in shown.instances.iter().enumerate() {
        let &Instance { layer, omission, .. } = instance;
        let node = proxy.originals[instance.original];
        if matches!(node.tag_name().name(), "text" | "flowRoot") && omission != Some(Omission::Hidden) {
            pen.curves.labels.push(label(node, instance, to_millimetres, &page));
        }
        let attributes = Attributes {
            place: xml.line_of(node),
            role: role(instance, number),
            layer,
            insert: None,
            has_marker: markers(node),
            omission,
        };
        let first_stroke = pen.curves.strokes.len();
        pen.draw(attributes, |pen| painter.draw(instance, pen))?;
        if omission.is_none_or(Omission::is_provisional) {
            clipper.clip(instance, first_stroke, Attributes { omission: None, ..attributes }, &mut pen)?;
        }
    }
    Ok(Curves { layers: shown.layers, layer_names: shown.layer_names, ..pen.curves })
}

/// Drawing programs write them on the element itself.
fn markers(node: Node<'_, '_>) -> [bool; 2] {
    ["marker-start", "marker-end"].map(|name| {
        let styled = node.plain("style").and_then(|style| css::property(style, name));
        styled.or(node.plain(name)).is_some_and(|marker| marker.contains("url("))
    })
}

fn role(instance: &Instance, number: usize) -> Role {
    match instance.paint {
        _ if instance.may_be_page => Role::Page,
        // A stroke shows every contour, whatever the fill covers.
        Paint { is_nonzero: true, is_stroked: false, .. } => Role::NonzeroFill { shape: number },
        Paint { is_filled: true, .. } => Role::Fill,
        _ => Role::Line,
    }
}

#[derive(Clone, Copy)]
struct Painter<'a> {
    outlines: &'a Outlines,
    to_millimetres: Affine,
}

impl Painter<'_> {
    fn draw(self, instance: &Instance, pen: &mut Pen) {
        shapes::draw(self.outlines.of(instance), self.to_millimetres * instance.transform, pen);
    }
}

struct Clipper<'a> {
    painter: Painter<'a>,
    uses: &'a [ClipUse],
    /// Each of `uses` is drawn when it is first needed.
    prepared: HashMap<usize, Clip>,
    work: usize,
}

impl Clipper<'_> {
    /// Applies every clip around the instance that was drawn last, from the inside out.
    fn clip(
        &mut self,
        instance: &Instance,
        first_stroke: usize,
        attributes: Attributes,
        pen: &mut Pen,
    ) -> Result<(), Error> {
        let mut shape =
            ClippedShape { first_stroke, fill: instance.paint.is_filled.then(|| instance.paint.fill_rule()) };
        for number in std::iter::successors(instance.clip, |&number| self.uses[number].outer) {
            let clip = match self.prepared.entry(number) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let mut areas = Vec::new();
                    for boundary in &self.uses[number].shapes {
                        let strokes = pen.draw_aside(attributes, |pen| self.painter.draw(boundary, pen))?;
                        areas.push(Area::new(&strokes, boundary.paint.fill_rule()));
                    }
                    slot.insert(Clip::new(areas))
                }
            };
            clip.apply(&mut pen.curves, &mut shape, &mut self.work)?;
        }
        Ok(())
    }
}

fn label(node: Node<'_, '_>, instance: &Instance, to_millimetres: Affine, page: &Page) -> Label {
    let transform = to_millimetres * instance.transform;
    let lines = node.descendants().filter(Node::is_text).filter_map(|text| text.text()).map(str::trim);
    let text = lines.filter(|line| !line.is_empty()).take(MOST_LINES).collect::<Vec<&str>>().join("\n");
    let scale = transform.determinant().abs().sqrt();
    let height = CAPITAL_SHARE * shapes::font_size(node, page) * scale;
    let at = shapes::apply(transform, shapes::anchor(node, page));
    let omission = instance.omission.filter(|&omission| omission != Omission::Text);
    Label { at, text: text.chars().take(LONGEST_TEXT).collect(), height, layer: instance.layer, insert: None, omission }
}
