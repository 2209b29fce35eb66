//! One pass over the records, which finds the tables, the blocks and the entities.

use std::collections::HashMap;
use std::ops::Range;

use super::content::{Content, Entity};
use super::document::{Block, Document, Layer, Name};
use super::entities::{self, Batch};
use super::header::Header;
use super::pairs::{Pair, Record, Records, all_numbers, find_integer, find_number, find_text, find_vector};
use super::space::Vector;
use super::xclip::Filters;
use super::{annotation, codes, hatch};
use crate::Error;
use crate::import::format::{malformed, unsupported};
use crate::import::limits::{ENTITIES, Sizes};
use crate::import::notes::Omission;
use crate::model::names::fold_case;

/// The groups of a layer. Its colour is negative while it is switched off.
const COLOUR: i16 = 62;
const IS_PLOTTED: i16 = 290;

/// The group of a line type for each dash. A gap has a negative length.
const DASH_LENGTH: i16 = 49;

/// Bits of the flags.
const FROZEN_LAYER: i32 = 1;
const EXTERNAL_BLOCK: i32 = 4 | 8;
const MESH_POLYLINE: i32 = 16 | 64;

/// A stream hands on its entities once this many have gathered, which bounds its memory.
const ENTITIES_PER_HANDOVER: usize = 500;

/// Takes the document so far, and a range of its entities.
pub(super) type Sink<'s> = dyn FnMut(&Document, Range<usize>) -> Result<(), Error> + 's;

pub(super) fn parse(bytes: &[u8], sizes: Sizes) -> Result<Document, Error> {
    parse_with(bytes, sizes, None)
}

/// Hands the entities of model space to `sink` a few at a time, and keeps none of them.
pub(super) fn stream(bytes: &[u8], sizes: Sizes, sink: &mut Sink<'_>) -> Result<(), Error> {
    parse_with(bytes, sizes, Some(sink)).map(drop)
}

fn parse_with(bytes: &[u8], sizes: Sizes, mut sink: Option<&mut Sink<'_>>) -> Result<Document, Error> {
    let mut records = Records::new(bytes);
    let mut parser = Parser::default();
    parser.document.place_word = records.place_word();
    let mut record = Record::default();
    while !parser.document.has_end_marker && records.read(&mut record)? {
        if let Some(sink) = &mut sink {
            parser.hand_over_before(&record, sink)?;
        }
        parser.take(&record)?;
        sizes.entities.check(parser.document.entities.len())?;
        sizes.vertices.check(parser.vertices)?;
    }
    // A file may lack its last marker, as long as it stops between sections and after the entities.
    let ends_early = parser.section.is_some() || parser.document.model.is_empty();
    if !parser.document.has_end_marker && ends_early {
        let is_dxf = parser.has_sections || "SECTION".starts_with(&record.kind);
        return Err(if is_dxf { records.ends_early() } else { unsupported("the file is neither DXF nor SVG") });
    }
    parser.end_section();
    parser.parse_batch()?;
    Ok(Document { clips: parser.filters.resolve(), ..parser.document })
}

struct Section {
    name: String,
    first_entity: usize,
}

#[derive(Default)]
struct Parser<'a> {
    document: Document,
    /// Each spelling is decoded and folded only once.
    name_of_bytes: HashMap<&'a [u8], usize>,
    name_of_folded: HashMap<String, usize>,
    section: Option<Section>,
    has_sections: bool,
    open_block: Option<usize>,
    /// The entity that VERTEX records belong to.
    open_polyline: Option<usize>,
    vertices: usize,
    batch: Batch,
    /// The entities whose content the batch will give.
    waiting: Vec<usize>,
    filters: Filters<'a>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, record: &Record<'a>) -> Result<(), Error> {
        let pairs = record.pairs.as_slice();
        let section = self.section.as_ref().map_or("", |section| section.name.as_str());
        match (section, record.kind.as_str()) {
            (_, "EOF") => self.document.has_end_marker = true,
            (_, "ENDSEC") => self.end_section(),
            // There is also an entity called SECTION, which has a handle.
            (_, "SECTION") if self.section.is_none() || find_text(pairs, codes::HANDLE).is_none() => {
                self.begin_section(pairs);
            }
            ("TABLES", "LAYER") => self.layer(pairs)?,
            ("TABLES", "LTYPE") => self.line_type(pairs)?,
            ("BLOCKS", "BLOCK") => self.begin_block(pairs)?,
            ("BLOCKS", "ENDBLK") => self.open_block = None,
            ("BLOCKS" | "ENTITIES", "SEQEND") => self.open_polyline = None,
            ("BLOCKS" | "ENTITIES", "VERTEX") => self.vertex(record),
            ("BLOCKS" | "ENTITIES", _) => self.entity(record)?,
            ("OBJECTS", "DICTIONARY") => self.filters.add_dictionary(pairs),
            ("OBJECTS", "SPATIAL_FILTER") => self.filters.add_filter(pairs)?,
            _ => {}
        }
        Ok(())
    }

    /// Hands over what has gathered if that is enough, or if `next` ends the section; never half a polyline.
    fn hand_over_before(&mut self, next: &Record<'a>, sink: &mut Sink<'_>) -> Result<(), Error> {
        let Some(first) = self.first_model_entity() else { return Ok(()) };
        let is_due = match next.kind.as_str() {
            "VERTEX" | "SEQEND" => false,
            "ENDSEC" | "SECTION" | "EOF" => true,
            _ => self.batch.is_full() || self.document.entities.len() >= first + ENTITIES_PER_HANDOVER,
        };
        if is_due {
            self.parse_batch()?;
            sink(&self.document, first..self.document.entities.len())?;
            self.document.entities.truncate(first);
            self.filters = Filters::default();
            self.open_polyline = None;
        }
        Ok(())
    }

    /// `None` unless the open section is that of the entities.
    fn first_model_entity(&self) -> Option<usize> {
        self.section.as_ref().filter(|section| section.name == "ENTITIES").map(|section| section.first_entity)
    }

    fn begin_section(&mut self, pairs: &[Pair<'a>]) {
        self.end_section();
        let name = fold_case(&String::from_utf8_lossy(find_text(pairs, codes::NAME).unwrap_or_default()));
        if name == "HEADER" {
            self.document.header = Header::read(pairs);
        }
        self.section = Some(Section { name, first_entity: self.document.entities.len() });
        self.has_sections = true;
    }

    fn end_section(&mut self) {
        if let Some(first) = self.first_model_entity() {
            self.document.model.push(first..self.document.entities.len());
        }
        self.section = None;
        self.open_block = None;
        self.open_polyline = None;
    }

    fn layer(&mut self, pairs: &[Pair<'a>]) -> Result<(), Error> {
        let layer = Layer {
            is_frozen: find_integer(pairs, codes::FLAGS) & FROZEN_LAYER != 0,
            is_off: find_integer(pairs, COLOUR) < 0,
            is_not_plotted: find_number(pairs, IS_PLOTTED, 1.0).is_ok_and(|plots| plots == 0.0),
            line_type: Some(self.name(pairs, codes::LINE_TYPE, b"CONTINUOUS")?),
        };
        let name = self.name(pairs, codes::NAME, b"")?;
        self.document.names[name].layer = layer;
        Ok(())
    }

    fn line_type(&mut self, pairs: &[Pair<'a>]) -> Result<(), Error> {
        let name = self.name(pairs, codes::NAME, b"")?;
        let has_gaps = all_numbers(pairs, DASH_LENGTH).is_ok_and(|dashes| dashes.iter().any(|&dash| dash < 0.0));
        self.document.names[name].is_dashed |= has_gaps;
        Ok(())
    }

    fn begin_block(&mut self, pairs: &[Pair<'a>]) -> Result<(), Error> {
        let is_external = find_integer(pairs, codes::FLAGS) & EXTERNAL_BLOCK != 0;
        let name = self.name(pairs, codes::NAME, b"")?;
        let base = find_vector(pairs, codes::FIRST_POINT, Vector::ZERO)?;
        let first = self.document.entities.len();
        self.document.names[name].block = Some(Block { base, entities: first..first, is_external });
        self.open_block = Some(name);
        Ok(())
    }

    /// The index of the name in the group `code`. A new name is added.
    fn name(&mut self, pairs: &[Pair<'a>], code: i16, default: &'static [u8]) -> Result<usize, Error> {
        let bytes = find_text(pairs, code).filter(|name| !name.is_empty()).unwrap_or(default);
        if let Some(&name) = self.name_of_bytes.get(bytes) {
            return Ok(name);
        }
        let text = self.document.header.decode(bytes);
        let names = &mut self.document.names;
        let name = *self.name_of_folded.entry(fold_case(&text)).or_insert_with_key(|folded| {
            names.push(Name { text, folded: folded.clone(), is_dashed: is_standard_dashed(folded), ..Name::default() });
            names.len() - 1
        });
        self.name_of_bytes.insert(bytes, name);
        ENTITIES.check(self.name_of_bytes.len())?;
        Ok(name)
    }

    fn vertex(&mut self, record: &Record<'a>) {
        self.vertices += 1;
        let Some(polyline) = self.open_polyline else { return };
        let polyline = &mut self.document.entities[polyline];
        polyline.has_width |= states_a_width(&record.pairs);
        if let Err(error) = self.batch.add(record) {
            polyline.content = Content::broken(error);
        }
    }

    fn entity(&mut self, record: &Record<'a>) -> Result<(), Error> {
        let pairs = record.pairs.as_slice();
        let number = self.document.entities.len();
        self.vertices += pairs.iter().filter(|pair| pair.code == codes::FIRST_POINT).count();
        if self.batch.is_full() {
            self.parse_batch()?;
        }
        self.open_polyline = None;
        let entity = Entity {
            content: self.content(record).unwrap_or_else(Content::broken),
            place: record.place,
            layer: self.name(pairs, codes::LAYER, b"0")?,
            line_type: self.name(pairs, codes::LINE_TYPE, b"BYLAYER")?,
            block: if record.kind == "INSERT" { self.name(pairs, codes::NAME, b"")? } else { 0 },
            omission: own_omission(pairs),
            has_width: matches!(record.kind.as_str(), "POLYLINE" | "LWPOLYLINE") && states_a_width(pairs),
        };
        self.document.entities.push(entity);
        if record.kind == "INSERT" {
            self.filters.add_insert(pairs, number);
        }
        if let Some(block) = self.open_block.and_then(|name| self.document.names[name].block.as_mut()) {
            block.entities.end = number + 1;
        }
        Ok(())
    }

    /// That of the entity which is added next.
    fn content(&mut self, record: &Record<'a>) -> Result<Content, Error> {
        let pairs = record.pairs.as_slice();
        Ok(match record.kind.as_str() {
            "POLYLINE" if find_integer(pairs, codes::FLAGS) & MESH_POLYLINE != 0 => {
                Content::Unreadable("a POLYLINE mesh".into())
            }
            kind if entities::is_parsed_in_batches(kind) => {
                let number = self.document.entities.len();
                self.batch.add(record)?;
                self.waiting.push(number);
                self.open_polyline = (kind == "POLYLINE").then_some(number);
                // This only holds the place until the batch is parsed.
                Content::Annotation
            }
            "HATCH" => {
                Content::Hatch { boundaries: hatch::boundaries(pairs)?, island_levels: hatch::island_levels(pairs) }
            }
            "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" => annotation::label(record, &self.document.header),
            "SOLID" => annotation::solid(pairs).map_or(Content::Annotation, Content::Solid),
            "LEADER" => annotation::leader(pairs).map_or(Content::Annotation, Content::Leader),
            kind if annotation::OTHER_KINDS.contains(&kind) => Content::Annotation,
            kind => Content::Unreadable(kind.escape_default().to_string()),
        })
    }

    /// Gives the waiting entities their content.
    fn parse_batch(&mut self) -> Result<(), Error> {
        let contents = self.batch.parse()?;
        if contents.len() != self.waiting.len() {
            let place = self.waiting.first().map_or(0, |&first| self.document.entities[first].place);
            return Err(malformed(format!("an entity after position {place} of the file is damaged")));
        }
        for (number, content) in self.waiting.drain(..).zip(contents) {
            let slot = &mut self.document.entities[number].content;
            // A polyline with a faulty vertex stays broken.
            if !matches!(slot, Content::Broken(_)) {
                *slot = content;
            }
        }
        Ok(())
    }
}

/// For a polyline or one of its vertices.
fn states_a_width(pairs: &[Pair<'_>]) -> bool {
    /// At the start and at the end of an edge, and of a whole LWPOLYLINE.
    const WIDTHS: [i16; 3] = [40, 41, 43];
    pairs.iter().any(|pair| WIDTHS.contains(&pair.code) && pair.number().is_ok_and(|width| width != 0.0))
}

fn own_omission(pairs: &[Pair<'_>]) -> Option<Omission> {
    if find_integer(pairs, codes::IS_IN_PAPER_SPACE) == 1 {
        Some(Omission::PaperSpace)
    } else {
        (find_integer(pairs, codes::IS_INVISIBLE) == 1).then_some(Omission::Hidden)
    }
}

/// Minimal files use the standard line types without defining them.
fn is_standard_dashed(name: &str) -> bool {
    const BEGINNINGS: [&str; 8] = ["DASH", "CENTER", "CENTRE", "HIDDEN", "PHANTOM", "DOT", "DIVIDE", "ACAD_ISO"];
    BEGINNINGS.iter().any(|beginning| name.starts_with(beginning))
}
