//! What each `use` refers to, and what the document amounts to once every copy is made.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::xml::{PlainAttributes, XLINK_NAMESPACE, Xml, element_name};
use crate::Error;
use crate::import::limits::{self, DEPTH, DRAWING, Expansion};

pub(super) struct References<'a, 'input> {
    xml: &'a Xml<'input>,
    /// The first element with each id.
    by_id: HashMap<&'a str, Node<'a, 'input>>,
}

/// For each target of a `use`; `None` while it is being measured.
type Measured = HashMap<NodeId, Option<Expansion>>;

pub(super) fn link<'a>(node: Node<'a, '_>) -> &'a str {
    node.plain("href").or(node.attribute((XLINK_NAMESPACE, "href"))).unwrap_or_default().trim()
}

impl<'a, 'input> References<'a, 'input> {
    pub fn new(xml: &'a Xml<'input>) -> Self {
        let mut by_id = HashMap::new();
        for node in xml.document.root_element().descendants() {
            if let Some(id) = node.plain("id") {
                by_id.entry(id).or_insert(node);
            }
        }
        Self { xml, by_id }
    }

    /// `None` if it is missing, or in another file.
    pub fn target(&self, node: Node<'a, 'input>) -> Option<Node<'a, 'input>> {
        self.by_id.get(link(node).strip_prefix('#')?).copied()
    }

    /// Checks the limits before anything is expanded, visiting each target once.
    pub fn count_elements(&self) -> Result<usize, Error> {
        Ok(self.measure(self.xml.document.root_element(), 0, &mut Measured::new())?.entities)
    }

    fn measure(&self, node: Node<'a, 'input>, depth: usize, measured: &mut Measured) -> Result<Expansion, Error> {
        DEPTH.check(depth)?;
        let mut total = Expansion::of_entity(0);
        for child in node.children().filter(Node::is_element) {
            total.add(self.measure(child, depth + 1, measured)?, &DRAWING)?;
        }
        total.depth += 1;
        if element_name(node) == Some("use")
            && let Some(target) = self.target(node)
        {
            let content = match measured.insert(target.id(), None) {
                Some(Some(content)) => content,
                Some(None) => return Err(limits::cycle(&format!("the <use> at line {}", self.xml.line_of(node)))),
                None => self.measure(target, depth + 1, measured)?,
            };
            measured.insert(target.id(), Some(content));
            total.add(Expansion { depth: content.depth + 1, ..content }, &DRAWING)?;
        }
        Ok(total)
    }
}
