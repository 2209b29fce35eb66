//! Reads SVG: decides which shapes show, and draws them with the y axis flipped.

mod css;
mod page;
mod proxy;
mod shapes;
mod xml;

use kurbo::Affine;

use super::ImportOptions;
use super::curves::{Curves, Label, Locator, Role};
use super::format::malformed;
use super::layers::LayerChoice;
use super::limits::VERTICES;
use super::notes::{Notes, Omission};
use super::pen::{Ink, Pen};
use crate::Error;
use crate::geometry::{Bounds, Point, polygon};
use page::Page;
use proxy::Proxy;
use shapes::Step;
use xml::Xml;

/// One appearance of a shape; `use` makes several.
struct Instance {
    original: usize,
    /// To the root's user units.
    transform: Affine,
    omission: Option<Omission>,
    paint: Paint,
    may_be_page: bool,
}

#[derive(Clone, Copy)]
struct Paint {
    is_stroked: bool,
    is_dashed: bool,
    is_filled: bool,
    is_white: bool,
    is_nonzero: bool,
}

impl Paint {
    fn of(path: &usvg::Path) -> Self {
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let has_gaps = |dashes: &[f32]| dashes.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
        Self {
            is_stroked: stroke.is_some(),
            is_dashed: stroke.and_then(usvg::Stroke::dasharray).is_some_and(has_gaps),
            is_filled: fill.is_some(),
            is_white: fill.is_some_and(
                |fill| matches!(fill.paint(), usvg::Paint::Color(c) if c.red.min(c.green).min(c.blue) > 245),
            ),
            is_nonzero: fill.is_some_and(|fill| fill.rule() == usvg::FillRule::NonZero),
        }
    }

    fn shows(self) -> bool {
        self.is_stroked || self.is_filled
    }
}

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    let text = xml::decode(bytes);
    let xml = Xml::parse(&text)?;
    let page = Page::read(xml.document.root_element(), options)?;
    VERTICES.check(shapes::count_vertices(xml.document.root_element()))?;
    let mut notes = Notes::default();
    let proxy = Proxy::new(&xml, &page, &mut notes)?;
    let mut collector = Collector { proxy: &proxy, layers: LayerChoice::new(options), instances: Vec::new() };
    collector.collect(proxy.tree.root(), Affine::IDENTITY, collector.layers.takes_all(), false);
    collector.layers.require_all_found()?;
    let mut instances = collector.instances;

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
    let mut vertices = 0;
    // Those that count go first: a fault in the others does not matter.
    let (shown, omitted): (Vec<&Instance>, Vec<&Instance>) =
        instances.iter().partition(|instance| instance.omission.is_none());
    for instance in shown.into_iter().chain(omitted) {
        let (node, slot) = (proxy.originals[instance.original], &mut outlines[instance.original]);
        if slot.is_none() {
            *slot = Some(match shapes::steps(node, page) {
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

/// Leaves out dashed lines, unpainted shapes beside painted ones, and a page background.
fn leave_out_by_paint<'s>(instances: &mut [Instance], page: &Page, steps_of: &dyn Fn(&Instance) -> &'s [Step]) {
    let mut shown: Vec<&mut Instance> =
        instances.iter_mut().filter(|i| i.omission.is_none() && !steps_of(i).is_empty()).collect();
    for instance in &mut shown {
        let has_area = instance.paint.is_filled && !matches!(steps_of(instance), [Step::Move(_), Step::Line(_)]);
        instance.omission = (instance.paint.is_dashed && !has_area).then_some(Omission::Dashed);
    }
    shown.retain(|instance| instance.omission.is_none());

    let is_page = |instance: &Instance| {
        // Converters let a white background run well over the page.
        let largest = if instance.paint.is_white && !instance.paint.is_stroked { f64::INFINITY } else { 1.25 };
        page.area.is_some_and(|area| covers(steps_of(instance), instance.transform, area, largest))
    };
    let (pages, mut others): (Vec<&mut Instance>, Vec<&mut Instance>) = shown
        .into_iter()
        .partition(|instance| (instance.paint.is_filled || !instance.paint.shows()) && is_page(instance));
    // White shapes on a coloured page are holes in a plate that the page was cropped to.
    let all_knock_out = others.iter().all(|instance| instance.paint.is_white);
    for backdrop in pages.into_iter().filter(|_| !others.is_empty()) {
        let is_plate = all_knock_out && backdrop.paint.is_filled && !backdrop.paint.is_white;
        backdrop.may_be_page = backdrop.paint.is_stroked;
        backdrop.omission = (!is_plate && !backdrop.may_be_page).then_some(Omission::Backdrop);
    }
    if others.iter().any(|instance| instance.paint.shows()) {
        others
            .iter_mut()
            .filter(|instance| !instance.paint.shows())
            .for_each(|instance| instance.omission = Some(Omission::Hidden));
    }
}

/// Whether the steps are one upright rectangle of the size of `area`, or over it with up to `largest` times its area.
fn covers(steps: &[Step], transform: Affine, area: Bounds, largest: f64) -> bool {
    let corner = |step: &Step| match step {
        Step::Move(point) | Step::Line(point) => Some(shapes::apply(transform, *point)),
        _ => None,
    };
    let Some(corners) = (steps.len() <= 7).then(|| steps.iter().map(corner).collect::<Option<Vec<Point>>>()).flatten()
    else {
        return false;
    };
    let bounds = Bounds::of(corners.iter().copied());
    let slack = 0.005 * area.longer_side();
    // By size alone: `width="100%"` starts at 0, wherever the viewBox does.
    let has_page_size = bounds.size().distance(area.size()) < slack;
    let bleeds = bounds.grown(slack).encloses(area) && bounds.area() < largest * area.area();
    (has_page_size || bleeds) && polygon::signed_area(&corners).abs() > 0.999 * bounds.area()
}

struct Collector<'p, 'a, 'input> {
    proxy: &'p Proxy<'a, 'input>,
    layers: LayerChoice,
    instances: Vec<Instance>,
}

impl Collector<'_, '_, '_> {
    fn collect(&mut self, group: &usvg::Group, outer: Affine, mut is_taken: bool, is_hidden: bool) {
        let own = group.transform();
        let transform = outer * Affine::new([own.sx, own.ky, own.kx, own.sy, own.tx, own.ty].map(f64::from));
        let is_hidden = is_hidden || group.opacity().get() == 0.0;
        for name in self.proxy.layer_names.get(group.id()).into_iter().flatten() {
            is_taken |= self.layers.takes(name);
        }
        for child in group.children() {
            let path = match child {
                usvg::Node::Group(group) => {
                    self.collect(group, transform, is_taken, is_hidden);
                    continue;
                }
                usvg::Node::Path(path) => path,
                _ => continue,
            };
            let (original, paint) = (Proxy::index_of(path), Paint::of(path));
            let Some(node) = self.proxy.originals.get(original) else { continue };
            let omission = match node.tag_name().name() {
                _ if !is_taken => Some(Omission::OtherLayer),
                _ if is_hidden || (paint.shows() && !path.is_visible()) => Some(Omission::Hidden),
                "text" | "flowRoot" => Some(Omission::Text),
                "image" => Some(Omission::Annotation),
                _ => None,
            };
            self.instances.push(Instance { original, transform, omission, paint, may_be_page: false });
        }
    }
}
