//! Draws the shapes that show, with the y axis flipped.

use kurbo::Affine;

use super::cascade::Cascade;
use super::instances::{self, Instance, Paint};
use super::page::Page;
use super::paint::leave_out_by_paint;
use super::proxy::Proxy;
use super::shapes::{self, Step};
use super::xml::{self, Xml};
use crate::Error;
use crate::import::ImportOptions;
use crate::import::curves::{Curves, Label, Locator, Role};
use crate::import::format::malformed;
use crate::import::layers::LayerChoice;
use crate::import::limits::VERTICES;
use crate::import::notes::{Notes, Omission};
use crate::import::pen::{Ink, Pen};

pub(in crate::import) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    let text = xml::decode(bytes);
    let xml = Xml::parse(&text)?;
    let page = Page::read(xml.document.root_element(), options)?;
    VERTICES.check(shapes::count_vertices(xml.document.root_element()))?;
    let mut notes = Notes::default();
    let proxy = Proxy::new(&xml, &page, &mut notes)?;
    let mut instances = instances::collect(&proxy, LayerChoice::new(options))?;

    let outlines = read_outlines(&xml, &proxy, &page, &instances)?;
    let is_definition = |node: roxmltree::Node<'_, '_>| matches!(node.tag_name().name(), "defs" | "symbol");
    let undisplayed = outlines
        .iter()
        .zip(&proxy.originals)
        .filter(|(steps, node)| steps.is_none() && !node.ancestors().any(is_definition));
    notes.omit(Omission::Hidden, undisplayed.count());
    let steps_of = |instance: &Instance| outlines[instance.original].as_deref().unwrap_or_default();
    leave_out_by_paint(&mut instances, &page, &steps_of);

    let to_millimetres = Affine::scale_non_uniform(page.scale.x, page.scale.y) * proxy.root_transform;
    let mut pen =
        Pen::new(page.unit.clone(), Locator { scale: page.scale, place_word: "line" }, notes, options, VERTICES);
    for (number, instance) in instances.iter().enumerate() {
        let (node, transform) = (proxy.originals[instance.original], to_millimetres * instance.transform);
        if instance.omission == Some(Omission::Text) {
            pen.curves
                .labels
                .push(Label { at: shapes::apply(transform, shapes::anchor(node, &page)), text: String::new() });
        }
        let role = match instance.paint {
            _ if instance.may_be_page => Role::Page,
            Paint { is_nonzero: true, is_stroked: false, .. } => Role::NonzeroFill(number),
            Paint { is_filled: true, .. } => Role::Fill,
            _ => Role::Line,
        };
        let ink = Ink { place: xml.line_of(node), role, layer: 0, omission: instance.omission };
        pen.draw(ink, |pen| shapes::draw(steps_of(instance), transform, pen))?;
    }
    Ok(pen.curves)
}

/// The steps of each original that has an instance.
fn read_outlines(
    xml: &Xml<'_>,
    proxy: &Proxy<'_, '_>,
    page: &Page,
    instances: &[Instance],
) -> Result<Vec<Option<Vec<Step>>>, Error> {
    let mut outlines: Vec<Option<Vec<Step>>> = proxy.originals.iter().map(|_| None).collect();
    let (cascade, mut vertices) = (Cascade::new(&proxy.sheet), 0);
    // Those that count go first: a fault in the others does not matter.
    let (shown, omitted): (Vec<&Instance>, Vec<&Instance>) =
        instances.iter().partition(|instance| instance.omission.is_none());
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
