//! Draws the shapes that show, with the y axis flipped.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use kurbo::Affine;
use roxmltree::Node;

use super::cascade::Cascade;
use super::instances::{self, Instance, Paint, Shown};
use super::page::Page;
use super::paint::leave_out_by_paint;
use super::proxy::Proxy;
use super::shapes::{self, Step};
use super::xml::Xml;
use crate::Error;
use crate::import::ImportOptions;
use crate::import::clip::{Area, Clip, ClippedShape};
use crate::import::curves::{Curves, Label, Locator, Role};
use crate::import::encoding::decode_xml;
use crate::import::format::malformed;
use crate::import::layers::LayerChoice;
use crate::import::limits::VERTICES;
use crate::import::notes::{Notes, Omission};
use crate::import::pen::{Attributes, Pen};

pub(in crate::import) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    let text = decode_xml(bytes);
    let xml = Xml::parse(&text)?;
    let page = Page::read(xml.document.root_element(), options)?;
    VERTICES.check(shapes::count_vertices(xml.document.root_element()))?;
    let mut notes = Notes::default();
    let proxy = Proxy::new(&xml, &page, &mut notes)?;
    let Shown { mut instances, clips, layers } = instances::collect(&proxy, LayerChoice::new(options), &mut notes)?;

    let outlines =
        read_outlines(&xml, &proxy, &page, instances.iter().chain(clips.iter().flat_map(|clip| &clip.shapes)))?;
    let is_definition = |node: Node<'_, '_>| matches!(node.tag_name().name(), "defs" | "symbol" | "clipPath" | "mask");
    let undisplayed = outlines
        .iter()
        .zip(&proxy.originals)
        .filter(|(steps, node)| steps.is_none() && !node.ancestors().any(is_definition));
    notes.omit(Omission::Hidden, 0, undisplayed.count());
    let steps_of = |instance: &Instance| outlines[instance.original].as_deref().unwrap_or_default();
    leave_out_by_paint(&mut instances, &page, &steps_of, &clips);

    let to_millimetres = Affine::scale_non_uniform(page.scale.x, page.scale.y) * proxy.root_transform;
    let draw =
        |instance: &Instance, pen: &mut Pen| shapes::draw(steps_of(instance), to_millimetres * instance.transform, pen);
    let locator = Locator { scale: page.scale, place_word: "line" };
    let mut pen = Pen::new(page.unit.clone(), locator, notes, options, VERTICES);
    let (mut regions, mut clip_work): (HashMap<usize, Clip>, usize) = (HashMap::new(), 0);
    for (number, instance) in instances.iter().enumerate() {
        let node = proxy.originals[instance.original];
        if instance.omission == Some(Omission::Text) {
            pen.curves.labels.push(label(node, to_millimetres * instance.transform, &page));
        }
        let role = match instance.paint {
            _ if instance.may_be_page => Role::Page,
            Paint { is_nonzero: true, is_stroked: false, .. } => Role::NonzeroFill { shape: number },
            Paint { is_filled: true, .. } => Role::Fill,
            _ => Role::Line,
        };
        let attributes = Attributes {
            place: xml.line_of(node),
            role,
            layer: instance.layer,
            insert: None,
            omission: instance.omission,
        };
        let first = pen.curves.strokes.len();
        pen.draw(attributes, |pen| draw(instance, pen))?;

        let mut clipped =
            ClippedShape { first_stroke: first, fill: instance.paint.is_filled.then_some(instance.paint.fill_rule()) };
        let innermost = instance.clip.filter(|_| instance.omission.is_none_or(Omission::is_provisional));
        for clip in std::iter::successors(innermost, |&clip| clips[clip].outer) {
            let region = match regions.entry(clip) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let mut areas = Vec::new();
                    for shape in &clips[clip].shapes {
                        let strokes =
                            pen.draw_aside(Attributes { omission: None, ..attributes }, |pen| draw(shape, pen))?;
                        areas.push(Area::new(&strokes, shape.paint.fill_rule()));
                    }
                    slot.insert(Clip::new(areas))
                }
            };
            region.apply(&mut pen.curves, &mut clipped, &mut clip_work)?;
        }
    }
    Ok(Curves { layers, ..pen.curves })
}

fn label(node: Node<'_, '_>, transform: Affine, page: &Page) -> Label {
    const CAPITAL_SHARE: f64 = 0.7;
    let words = node.descendants().filter(Node::is_text).filter_map(|text| text.text()).map(str::trim);
    let text = words.filter(|line| !line.is_empty()).take(20).collect::<Vec<&str>>().join("\n");
    let height = CAPITAL_SHARE * shapes::font_size(node, page) * transform.determinant().abs().sqrt();
    let at = shapes::apply(transform, shapes::anchor(node, page));
    Label { at, text: text.chars().take(300).collect(), height, insert: None, is_taken: true }
}

/// The steps of each original that has an instance.
fn read_outlines<'i>(
    xml: &Xml<'_>,
    proxy: &Proxy<'_, '_>,
    page: &Page,
    instances: impl Iterator<Item = &'i Instance>,
) -> Result<Vec<Option<Vec<Step>>>, Error> {
    let mut outlines: Vec<Option<Vec<Step>>> = proxy.originals.iter().map(|_| None).collect();
    let (cascade, mut vertices) = (Cascade::new(&proxy.sheet), 0);
    // Those that count go first: a fault in the others does not matter.
    let (shown, omitted): (Vec<&Instance>, Vec<&Instance>) =
        instances.partition(|instance| instance.omission.is_none());
    for instance in shown.into_iter().chain(omitted) {
        let (node, slot) = (proxy.originals[instance.original], &mut outlines[instance.original]);
        if slot.is_none() {
            *slot = Some(match shapes::steps(node, page, &cascade) {
                Err(fault) if instance.omission.is_none() => {
                    return Err(malformed(format!(
                        "in the <{}> at line {}, {fault}",
                        node.tag_name().name(),
                        xml.line_of(node)
                    )));
                }
                steps => steps.unwrap_or_default(),
            });
        }
        vertices += slot.as_ref().map_or(0, |steps| steps.len().saturating_sub(1));
        VERTICES.check(vertices)?;
    }
    Ok(outlines)
}
