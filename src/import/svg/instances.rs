//! Every appearance of a shape, with its place and paint.

use super::proxy::Proxy;
use crate::Error;
use crate::import::layers::LayerChoice;
use crate::import::notes::Omission;
use kurbo::Affine;

/// One appearance of a shape; `use` makes several.
pub(super) struct Instance {
    pub original: usize,
    /// To the root's user units.
    pub transform: Affine,
    pub omission: Option<Omission>,
    pub paint: Paint,
    pub may_be_page: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub is_stroked: bool,
    pub is_dashed: bool,
    pub is_filled: bool,
    pub is_white: bool,
    pub is_nonzero: bool,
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

    pub fn shows(self) -> bool {
        self.is_stroked || self.is_filled
    }
}

pub(super) fn collect(proxy: &Proxy<'_, '_>, layers: LayerChoice) -> Result<Vec<Instance>, Error> {
    let mut collector = Collector { proxy, layers, instances: Vec::new() };
    collector.collect(proxy.tree.root(), Affine::IDENTITY, collector.layers.takes_all(), false);
    collector.layers.require_all_found()?;
    Ok(collector.instances)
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
            let Some(original) = self.proxy.original_of(path) else { continue };
            let (node, paint) = (self.proxy.originals[original], Paint::of(path));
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
