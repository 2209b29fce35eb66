//! Every appearance of a shape, with its place and paint.

use std::collections::HashMap;

use kurbo::Affine;
use roxmltree::Node;

use super::copier::{GroupNames, names_of};
use super::proxy::Proxy;
use super::xml::PlainAttributes;
use crate::Error;
use crate::import::clip::FillRule;
use crate::import::layer_names::{Purpose, purpose};
use crate::import::layers::{Layer, LayerChoice, LayerMatch};
use crate::import::limits::{DEPTH, ENTITIES};
use crate::import::notes::{Notes, Omission};
use crate::model::zone::starts_with_zone_word;

/// A colour whose three channels are all above this passes for white.
const NEARLY_WHITE: u8 = 245;

/// `usvg` makes up to this many groups of one element, for its transform, its viewport and its clip.
const GROUPS_PER_ELEMENT: usize = 3;

/// The id of a font's letter is on its shape, or up to two elements above it.
const LEVELS_OF_A_GLYPH: usize = 3;

/// One appearance of a shape; `use` makes several.
pub(super) struct Instance {
    /// Among [`Proxy::originals`].
    pub original: usize,
    /// To the root's user units.
    pub transform: Affine,
    pub omission: Option<Omission>,
    pub paint: Paint,
    /// Whether it has the page's size and a stroke, and so is either a plate or a background.
    pub may_be_page: bool,
    pub layer: usize,
    /// The innermost, among [`Shown::clips`].
    pub clip: Option<usize>,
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
            is_white: fill.is_some_and(|fill| is_white(fill.paint())),
            is_nonzero: fill.is_some_and(|fill| fill.rule() == usvg::FillRule::NonZero),
        }
    }

    pub fn fill_rule(self) -> FillRule {
        if self.is_nonzero { FillRule::Nonzero } else { FillRule::EvenOdd }
    }

    pub fn shows(self) -> bool {
        self.is_stroked || self.is_filled
    }
}

fn is_white(paint: &usvg::Paint) -> bool {
    matches!(paint, usvg::Paint::Color(colour) if colour.red.min(colour.green).min(colour.blue) > NEARLY_WHITE)
}

/// A clip path where it is applied.
pub(super) struct ClipUse {
    /// The shapes, of which only the original, the transform and the fill rule count.
    pub shapes: Vec<Instance>,
    pub outer: Option<usize>,
}

#[derive(Default)]
pub(super) struct Shown {
    pub instances: Vec<Instance>,
    pub clips: Vec<ClipUse>,
    pub layers: Vec<Layer>,
    /// Of all groups.
    pub layer_names: Vec<String>,
}

impl Shown {
    /// The layer of all that is in no named group.
    pub const UNNAMED_LAYER: usize = 0;
}

pub(super) fn collect(proxy: &Proxy<'_, '_>, choice: LayerChoice<'_>, notes: &mut Notes) -> Result<Shown, Error> {
    let shown = Shown { layers: vec![Layer::default()], ..Shown::default() };
    let mut collector = Collector { proxy, choice, shown, layer_numbers: HashMap::new(), count: 0 };
    let root = Inherited {
        transform: Affine::IDENTITY,
        matched: LayerMatch::default(),
        is_hidden: false,
        layer: "",
        clip: None,
    };
    collector.collect(proxy.tree.root(), root, 0)?;
    collector.choice.require_all_found(notes)?;
    Ok(Shown { layer_names: collector.choice.into_names(), ..collector.shown })
}

/// What a group hands on.
#[derive(Clone, Copy)]
struct Inherited<'a> {
    transform: Affine,
    matched: LayerMatch,
    is_hidden: bool,
    layer: &'a str,
    clip: Option<usize>,
}

struct Collector<'p, 'a, 'input> {
    proxy: &'p Proxy<'a, 'input>,
    choice: LayerChoice<'p>,
    shown: Shown,
    /// By name, and by whether it is asked for. That can differ for one name, since it is inherited.
    layer_numbers: HashMap<(&'a str, bool), usize>,
    /// Of shapes, those in clip paths included.
    count: usize,
}

fn affine(own: usvg::Transform) -> Affine {
    Affine::new([own.sx, own.ky, own.kx, own.sy, own.tx, own.ty].map(f64::from))
}

impl<'a> Collector<'_, 'a, '_> {
    fn collect(&mut self, group: &usvg::Group, mut state: Inherited<'a>, depth: usize) -> Result<(), Error> {
        DEPTH.check(depth / GROUPS_PER_ELEMENT)?;
        state.transform *= affine(group.transform());
        state.is_hidden |= group.opacity().get() == 0.0;
        if let Some(names) = self.proxy.groups.get(group.id()) {
            self.enter_group(names, &mut state);
        }
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            state.clip = self.add_clip(clip, state, depth)?;
        }
        for child in group.children() {
            match child {
                usvg::Node::Group(group) => self.collect(group, state, depth + 1)?,
                usvg::Node::Path(path) => self.add(path, state)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn enter_group(&mut self, names: &GroupNames<'a>, state: &mut Inherited<'a>) {
        let mut zone = None;
        for &name in &names.all {
            let matched = self.choice.match_of(name);
            state.matched = state.matched.and(matched);
            zone = zone.or(matched.is_zone.then_some(name));
        }
        // A group within a zone is of that zone, and one within a layer of annotation is annotation too.
        let may_be_own_layer = !state.matched.is_zone && purpose(state.layer) == Purpose::Geometry;
        if let Some(layer) = zone.or(names.layer.filter(|_| may_be_own_layer)) {
            state.layer = layer;
        }
    }

    /// The edge of a viewport has no original, and clips nothing here.
    fn add_clip(&mut self, clip: &usvg::ClipPath, state: Inherited<'a>, depth: usize) -> Result<Option<usize>, Error> {
        let first = self.shown.instances.len();
        let inside = Inherited { transform: state.transform * affine(clip.transform()), clip: None, ..state };
        self.collect(clip.root(), inside, depth + 1)?;
        let shapes = self.shown.instances.split_off(first);
        if shapes.is_empty() {
            return Ok(state.clip);
        }
        self.shown.clips.push(ClipUse { shapes, outer: state.clip });
        Ok(Some(self.shown.clips.len() - 1))
    }

    fn add(&mut self, path: &usvg::Path, mut state: Inherited<'a>) -> Result<(), Error> {
        let Some(original) = self.proxy.original_of(path) else { return Ok(()) };
        let node = self.proxy.originals[original];
        // An editor may write a layer that holds one shape as just that shape, under the layer's name.
        if let Some(zone) = names_of(node).into_iter().flatten().find(|name| starts_with_zone_word(name)) {
            self.enter_group(&GroupNames { all: vec![zone], layer: Some(zone) }, &mut state);
        }
        let paint = Paint::of(path);
        let hidden = (state.is_hidden || (paint.shows() && !path.is_visible())).then_some(Omission::Hidden);
        let omission = hidden.or(self.choice.omission(state.matched)).or(match node.tag_name().name() {
            "text" | "flowRoot" => Some(Omission::Text),
            "image" => Some(Omission::Annotation),
            _ => is_glyph(node).then_some(Omission::Glyph),
        });
        let layer = self.layer_number(state.layer, state.matched);
        let Inherited { transform, clip, .. } = state;
        self.shown.instances.push(Instance { original, transform, omission, paint, may_be_page: false, layer, clip });
        self.count += 1;
        ENTITIES.check(self.count)
    }

    /// Adds the layer if it is new.
    fn layer_number(&mut self, name: &'a str, matched: LayerMatch) -> usize {
        let LayerMatch { is_asked_for, is_zone, .. } = matched;
        if name.is_empty() && !is_asked_for {
            return Shown::UNNAMED_LAYER;
        }
        let layers = &mut self.shown.layers;
        *self.layer_numbers.entry((name, is_asked_for)).or_insert_with(|| {
            layers.push(Layer { name: name.into(), is_asked_for, is_zone, ..Layer::default() });
            layers.len() - 1
        })
    }
}

/// Converters from PDF define each letter of a font once, under such ids as `glyph0-1`, `font_2_47` or `g0-65`.
fn is_glyph(node: Node<'_, '_>) -> bool {
    let is_glyph_id = |id: &str| {
        let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-' || c == '_');
        let numbers = id[stem.len()..].split(['-', '_']).filter(|number| !number.is_empty()).count();
        numbers == 2 && (stem == "glyph" || stem == "font" || (stem == "g" && node.plain("id") == Some(id)))
    };
    node.ancestors().take(LEVELS_OF_A_GLYPH).any(|above| above.plain("id").is_some_and(is_glyph_id))
        && node.ancestors().any(|above| matches!(above.tag_name().name(), "defs" | "symbol"))
}
