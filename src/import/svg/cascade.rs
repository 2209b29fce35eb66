//! The position and size of a rectangle, which CSS may set and `usvg` reads from attributes only.

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::css;
use super::xml::PlainAttributes;

const PROPERTIES: [&str; 4] = ["x", "y", "width", "height"];

pub(super) struct Cascade<'a>(StyleSheet<'a>);

impl<'a> Cascade<'a> {
    pub fn new(sheet: &'a str) -> Self {
        let mut sheet = StyleSheet::parse(sheet);
        sheet.rules.retain(|rule| rule.declarations.iter().any(|declaration| PROPERTIES.contains(&declaration.name)));
        Self(sheet)
    }

    /// The attribute `name` of `node`, or what a style puts in its place.
    pub fn value(&self, node: Node<'_, '_>, name: &str) -> Option<String> {
        let mut value = node.plain(name).map(String::from);
        if node.tag_name().name() != "rect" || !PROPERTIES.contains(&name) {
            return value;
        }
        let own = node.plain("style").and_then(|style| css::plain_declarations(style).ok()).unwrap_or_default();
        // The rules come in order of their specificity.
        let rules = self.0.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let declarations =
            rules.flat_map(|rule| rule.declarations.iter().copied()).chain(DeclarationTokenizer::from(own.as_str()));
        let mut is_important = false;
        for declaration in declarations.filter(|declaration| declaration.name == name) {
            if declaration.important || !is_important {
                value = Some(declaration.value.into());
                is_important = declaration.important;
            }
        }
        value
    }
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.plain(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
