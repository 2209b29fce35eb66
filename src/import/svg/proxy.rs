//! `usvg` resolves CSS, `use`, viewports and transforms, but it rounds to `f32` and turns arcs into
//! cubics. So it is given a copy of the document in which each shape is a tiny stand-in whose x is
//! its index, and the real geometry is read from the original. The copy holds no link to a file.

use std::collections::HashMap;

use kurbo::Affine;
use roxmltree::Node;

use super::copier::{self, GroupNames, STAND_IN_Y};
use super::page::Page;
use super::references::References;
use super::xml::Xml;
use crate::Error;
use crate::import::format::malformed;
use crate::import::limits::STYLE_MATCHES;
use crate::import::notes::Notes;

/// A hairline must not vanish, and effects must not hide or add shapes.
const OVERRIDES: &str = "* { stroke-width: 1 !important; mask: none !important; filter: none !important }";

/// The highest stand-in is a circle of radius 1.
const STAND_IN_HEIGHT: f32 = 2.0;

/// How far `usvg` may move a stand-in by rounding.
const ROUNDING: f32 = 0.1;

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
        let references = References::new(xml);
        let elements = references.count_elements()?;
        let copy = copier::copy(xml, &references, page, notes)?;
        STYLE_MATCHES.check(copy.selectors.saturating_mul(elements))?;
        let options = usvg::Options { dpi: page.dpi as f32, style_sheet: Some(OVERRIDES.into()), ..Default::default() };
        let image_href = usvg::ImageHrefResolver {
            resolve_data: Box::new(|_, _, _, _| None),
            resolve_string: Box::new(|_, _, _| None),
        };
        let tree = usvg::Tree::from_str(&copy.text, &options, &usvg::Resolvers { image_href })
            .map_err(|error| malformed(format!("the SVG cannot be read: {error}")))?;
        let copier::Copied { root_transform, sheet, originals, groups, .. } = copy;
        Ok(Self { tree, root_transform, sheet, originals, groups })
    }

    /// The index of the original; `None` for a shape that `usvg` adds, such as a background or a viewport's edge.
    pub fn original_of(&self, path: &usvg::Path) -> Option<usize> {
        let bounds = path.data().bounds();
        let is_stand_in = (bounds.top() - STAND_IN_Y).abs() < ROUNDING && bounds.height() < STAND_IN_HEIGHT + ROUNDING;
        let index = bounds.left().round() as usize;
        (is_stand_in && index < self.originals.len()).then_some(index)
    }
}
