//! From text to an XML tree, within the limits.

use roxmltree::{Document, Node, ParsingOptions};

use crate::Error;
use crate::import::format::{malformed, truncated, unsupported};
use crate::import::limits::{DEPTH, ENTITIES, FILE_BYTES};

pub(super) const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub(super) const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
pub(super) const INKSCAPE_NAMESPACE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// An element may come with a blank and a comment.
const NODES_PER_ELEMENT: u32 = 3;

/// A web page names HTML within this many bytes.
const HTML_HEAD_BYTES: usize = 300;

pub(super) struct Xml<'a> {
    pub document: Document<'a>,
    /// For each line break, its offset in the parsed text.
    breaks: Vec<u32>,
    /// Blank ones before the first tag, which XML does not allow.
    skipped_lines: usize,
}

impl<'a> Xml<'a> {
    pub fn parse(whole: &'a str) -> Result<Self, Error> {
        let text = whole.trim_start();
        require_modest_entities(text)?;
        require_modest_depth(text)?;

        let options = ParsingOptions {
            allow_dtd: true,
            nodes_limit: NODES_PER_ELEMENT * ENTITIES.most as u32,
            ..Default::default()
        };
        let document = Document::parse_with_options(text, options).map_err(|error| explain(&error, text))?;
        if element_name(document.root_element()) != Some("svg") {
            return Err(unsupported("the file is XML or HTML, but not SVG"));
        }
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32).collect();
        Ok(Self { document, breaks, skipped_lines: whole[..whole.len() - text.len()].matches('\n').count() })
    }

    pub fn line_of(&self, node: Node<'_, '_>) -> u32 {
        let breaks_before = self.breaks.partition_point(|&offset| (offset as usize) < node.range().start);
        (1 + self.skipped_lines + breaks_before) as u32
    }
}

pub(super) trait PlainAttributes<'a> {
    /// The attribute of this name in no namespace. `Node::attribute` would take `sodipodi:cx` for `cx`.
    fn plain(&self, name: &str) -> Option<&'a str>;
}

impl<'a> PlainAttributes<'a> for Node<'a, '_> {
    fn plain(&self, name: &str) -> Option<&'a str> {
        let mut plain = self.attributes().filter(|attribute| attribute.namespace().is_none());
        plain.find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
    }
}

/// The name of an SVG element, also in a file that forgets the namespace.
pub(super) fn element_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && matches!(name.namespace(), None | Some(SVG_NAMESPACE))).then(|| name.name())
}

fn explain(error: &roxmltree::Error, text: &str) -> Error {
    use roxmltree::Error as Fault;
    match error {
        Fault::NodesLimitReached => ENTITIES.exceeded(),
        _ if text.get(..HTML_HEAD_BYTES).unwrap_or(text).to_lowercase().contains("html") => {
            unsupported("the file is HTML, not SVG")
        }
        Fault::UnexpectedEndOfStream | Fault::UnclosedRootNode | Fault::NoRootNode => ends_early(text),
        _ if !text.ends_with('>') && !text.contains("svg>") => ends_early(text),
        _ => malformed(format!("the SVG is not well-formed XML: {error}")),
    }
}

fn ends_early(text: &str) -> Error {
    truncated(&format!("at line {}", text.lines().count()))
}

/// Bounds what the entities of a DOCTYPE can expand to.
fn require_modest_entities(text: &str) -> Result<(), Error> {
    // The parser follows this many references from one entity at most.
    const NESTED_REFERENCES: usize = 255;
    let mut longest = 0;
    let mut nests = false;
    for declaration in text.split("<!ENTITY").skip(1) {
        let from_quote = declaration.trim_start_matches(|c| c != '"' && c != '\'');
        let value = from_quote.chars().next().and_then(|quote| from_quote.split(quote).nth(1)).unwrap_or_default();
        // A value that is not closed before the next declaration may be as long as the file.
        let value = if from_quote.len() > value.len() + 1 { value } else { text };
        longest = longest.max(value.len());
        nests |= value.contains('&');
    }
    let each = longest * if nests { NESTED_REFERENCES } else { 1 };
    FILE_BYTES.check(if each == 0 { 0 } else { each.saturating_mul(text.matches('&').count()) })
}

/// Counts open tags, before any recursive code sees them.
fn require_modest_depth(text: &str) -> Result<(), Error> {
    let mut depth = 0_usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let skip_to = |end: &str| tag.split_once(end).map_or("", |(_, rest)| rest);
        rest = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => skip_to("-->"),
            [b'!', b'[', ..] => skip_to("]]>"),
            [b'!' | b'?', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            bytes => {
                let end = tag_end(bytes);
                depth += usize::from(!tag[..end].ends_with('/'));
                DEPTH.check(depth)?;
                &tag[end..]
            }
        };
    }
    Ok(())
}

/// Where the first `>` is that stands in no quotes.
fn tag_end(tag: &[u8]) -> usize {
    let mut quote = None;
    let is_end = |&byte: &u8| {
        match quote {
            Some(open) if byte == open => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && byte == b'>'
    };
    tag.iter().position(is_end).unwrap_or(tag.len())
}
