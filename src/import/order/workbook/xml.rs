//! A workbook's XML, element by element. A tree of it would take many times the file's size.

use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::book::damaged;
use crate::Error;

/// Names are without their prefixes.
pub(super) enum Step<'a> {
    Open(&'a str, Attributes<'a>),
    Text(&'a str),
    Close(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    /// Every one of this name, whatever its prefix.
    pub fn all(self, name: &str) -> impl Iterator<Item = String> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        let named =
            attributes.map_while(Result::ok).filter(move |attribute| attribute.key.local_name().as_ref() == name);
        named.filter_map(|attribute| Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
    }

    pub fn get<T: FromStr>(self, name: &str) -> Option<T> {
        self.all(name).next()?.parse().ok()
    }

    pub fn is_true(self, name: &str) -> bool {
        self.all(name).any(|value| value == "1" || value == "true")
    }
}

pub(super) fn walk(xml: &[u8], mut take: impl FnMut(Step<'_>) -> Result<(), Error>) -> Result<(), Error> {
    let text = String::from_utf8_lossy(xml);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => take(Step::Open(element.local_name().as_ref(), Attributes(&element)))?,
            Event::End(element) => take(Step::Close(element.local_name().as_ref()))?,
            Event::Text(content) => take(Step::Text(&content.xml10_content()))?,
            Event::CData(content) => take(Step::Text(&content.xml10_content()))?,
            Event::GeneralRef(entity) => {
                let written = format!("&{};", entity.xml10_content());
                take(Step::Text(&quick_xml::escape::unescape(&written).map_err(damaged)?))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
