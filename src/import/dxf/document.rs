//! One pass over the records, which finds the tables, the blocks and the entities.

use std::collections::HashMap;
use std::ops::Range;

use super::content::{Content, Entity, Insert};
use super::entities::{self, Batch};
use super::header::Header;
use super::pairs::{Pair, Record, Records, all_numbers, find_integer, find_number, find_text};
use super::shape::Shape;
use super::space::Frame;
use super::space::Vector;
use super::xclip::Filters;
use super::{hatch, text};
use crate::Error;
use crate::import::format::{malformed, unsupported};
use crate::import::limits::{ENTITIES, Sizes};
use crate::import::names::fold_case;
use crate::import::notes::Omission;

const FROZEN_LAYER: i32 = 1;
const EXTERNAL_BLOCK: i32 = 4 | 8;
const MESH_POLYLINE: i32 = 16 | 64;

#[derive(Clone, Copy, Default)]
pub(super) struct Layer {
    pub is_frozen: bool,
    pub is_off: bool,
    pub is_not_plotted: bool,
    pub line_type: Option<usize>,
}

pub(super) struct Block {
    pub base: Vector,
    pub entities: Range<usize>,
    /// Whether it stands for another file.
    pub is_external: bool,
}

/// A name, and what it stands for in each table.
#[derive(Default)]
pub(super) struct Name {
    pub text: String,
    pub folded: String,
    pub layer: Layer,
    /// As a line type.
    pub is_dashed: bool,
    pub block: Option<Block>,
}

#[derive(Default)]
pub(super) struct Document {
    pub header: Header,
    pub names: Vec<Name>,
    pub entities: Vec<Entity>,
    /// The parts of `entities` that are in no block.
    pub model: Vec<Range<usize>>,
    /// By entity: the corners that an INSERT is clipped to, in its block's coordinates.
    pub clips: HashMap<usize, Vec<Vector>>,
    pub place_word: &'static str,
    pub has_end_marker: bool,
}

/// Takes the document so far, and a range of its entities.
pub(super) type Sink<'s> = dyn FnMut(&Document, Range<usize>) -> Result<(), Error> + 's;

impl Document {
    pub fn parse(bytes: &[u8], sizes: Sizes) -> Result<Self, Error> {
        Self::parse_with(bytes, sizes, None)
    }

    /// Hands the entities of model space to `sink` a batch at a time, and keeps none of them.
    pub fn stream(bytes: &[u8], sizes: Sizes, sink: &mut Sink<'_>) -> Result<Self, Error> {
        Self::parse_with(bytes, sizes, Some(sink))
    }

    fn parse_with(bytes: &[u8], sizes: Sizes, mut sink: Option<&mut Sink<'_>>) -> Result<Self, Error> {
        let mut records = Records::new(bytes);
        let mut parser = Parser::default();
        parser.document.place_word = records.place_word();
        let mut record = Record::default();
        while !parser.document.has_end_marker && records.read(&mut record)? {
            if let Some(sink) = &mut sink {
                parser.hand_over(&record, sink)?;
            }
            parser.take(&record)?;
            sizes.entities.check(parser.document.entities.len()).and(sizes.vertices.check(parser.vertices))?;
        }
        if !parser.document.has_end_marker && (parser.section.is_some() || parser.document.model.is_empty()) {
            let is_dxf = parser.has_sections || "SECTION".starts_with(&record.kind);
            return Err(if is_dxf { records.ends_early() } else { unsupported("the file is neither DXF nor SVG") });
        }
        parser.end_section();
        parser.flush()?;
        Ok(Self { clips: parser.filters.resolve(), ..parser.document })
    }

    pub fn is_layer_dashed(&self, layer: usize) -> bool {
        self.names[layer].layer.line_type.is_some_and(|line_type| self.names[line_type].is_dashed)
    }

    /// Some pattern programs write a block for each piece and insert none. This inserts them.
    pub fn place_pattern_blocks(&mut self) {
        let mut model = self.model.iter().flat_map(|range| &self.entities[range.clone()]);
        if !model.all(|entity| matches!(entity.content, Content::Label(..) | Content::Annotation)) {
            return;
        }
        let first = self.entities.len();
        for (number, name) in self.names.iter().enumerate() {
            let Some(block) = &name.block else { continue };
            let names_piece = |entity: &&Entity| matches!(&entity.content, Content::Label(_, text, _) if fold_case(text).starts_with("PIECE NAME"));
            if let Some(&Entity { place, layer, line_type, .. }) =
                self.entities[block.entities.clone()].iter().find(names_piece)
            {
                let insert = Insert { frame: Frame::WORLD, counts: [1, 1], steps: Default::default() };
                let content = Content::Insert(Box::new(insert));
                self.entities.push(Entity { content, place, layer, line_type, block: number, omission: None });
            }
        }
        self.model.push(first..self.entities.len());
    }
}

#[derive(Default)]
struct Parser<'a> {
    document: Document,
    name_of_bytes: HashMap<&'a [u8], usize>,
    name_of_folded: HashMap<String, usize>,
    /// The open section's name, and the number of entities before it.
    section: Option<(String, usize)>,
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
        let here = self.document.entities.len();
        match (self.section.as_ref().map_or("", |(name, _)| name.as_str()), record.kind.as_str()) {
            (_, "EOF") => self.document.has_end_marker = true,
            (_, "ENDSEC") => self.end_section(),
            (_, "SECTION") if find_text(pairs, 5).is_none() || self.section.is_none() => {
                self.end_section();
                let name = fold_case(&String::from_utf8_lossy(find_text(pairs, 2).unwrap_or_default()));
                if name == "HEADER" {
                    self.document.header = Header::read(pairs);
                }
                (self.section, self.has_sections) = (Some((name, here)), true);
            }
            ("TABLES", "LAYER") => {
                let layer = Layer {
                    is_frozen: find_integer(pairs, 70) & FROZEN_LAYER != 0,
                    is_off: find_integer(pairs, 62) < 0,
                    is_not_plotted: find_number(pairs, 290, 1.0).is_ok_and(|plots| plots == 0.0),
                    line_type: Some(self.name(pairs, 6, b"CONTINUOUS")?),
                };
                let name = self.name(pairs, 2, b"")?;
                self.document.names[name].layer = layer;
            }
            ("TABLES", "LTYPE") => {
                let name = self.name(pairs, 2, b"")?;
                let has_gaps = all_numbers(pairs, 49).is_ok_and(|dashes| dashes.iter().any(|&dash| dash < 0.0));
                self.document.names[name].is_dashed |= has_gaps;
            }
            ("BLOCKS", "BLOCK") => {
                let is_external = find_integer(pairs, 70) & EXTERNAL_BLOCK != 0;
                let name = self.name(pairs, 2, b"")?;
                self.document.names[name].block =
                    Some(Block { base: position(pairs)?, entities: here..here, is_external });
                self.open_block = Some(name);
            }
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

    /// Does so before `next` if that ends the section, or if enough has gathered.
    fn hand_over(&mut self, next: &Record<'a>, sink: &mut Sink<'_>) -> Result<(), Error> {
        const BATCH: usize = 500;
        let Some(&(_, first)) = self.section.as_ref().filter(|(name, _)| name == "ENTITIES") else { return Ok(()) };
        let is_due = match next.kind.as_str() {
            "VERTEX" | "SEQEND" => false,
            "ENDSEC" | "SECTION" | "EOF" => true,
            _ => self.batch.is_full() || self.document.entities.len() >= first + BATCH,
        };
        if is_due {
            self.flush()?;
            sink(&self.document, first..self.document.entities.len())?;
            self.document.entities.truncate(first);
            (self.filters, self.open_polyline) = (Filters::default(), None);
        }
        Ok(())
    }

    fn end_section(&mut self) {
        if let Some((_, first)) = self.section.take().filter(|(name, _)| name == "ENTITIES") {
            self.document.model.push(first..self.document.entities.len());
        }
        (self.open_block, self.open_polyline) = (None, None);
    }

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
        ENTITIES.check(self.name_of_bytes.len()).map(|()| name)
    }

    fn vertex(&mut self, record: &Record<'a>) {
        self.vertices += 1;
        if let Some(polyline) = self.open_polyline
            && let Err(error) = self.batch.add(record)
        {
            self.document.entities[polyline].content = Content::broken(error);
        }
    }

    fn entity(&mut self, record: &Record<'a>) -> Result<(), Error> {
        let (pairs, here) = (record.pairs.as_slice(), self.document.entities.len());
        self.vertices += pairs.iter().filter(|pair| pair.code == 10).count();
        if self.batch.is_full() {
            self.flush()?;
        }
        self.open_polyline = None;
        let omission = match (find_integer(pairs, 67), find_integer(pairs, 60)) {
            (1, _) => Some(Omission::PaperSpace),
            (_, 1) => Some(Omission::Hidden),
            _ => None,
        };
        let entity = Entity {
            content: self.content(record).unwrap_or_else(Content::broken),
            place: record.place,
            layer: self.name(pairs, 8, b"0")?,
            line_type: self.name(pairs, 6, b"BYLAYER")?,
            block: if record.kind == "INSERT" { self.name(pairs, 2, b"")? } else { 0 },
            omission,
        };
        self.document.entities.push(entity);
        if record.kind == "INSERT" {
            self.filters.add_insert(pairs, here);
        }
        if let Some(block) = self.open_block.and_then(|name| self.document.names[name].block.as_mut()) {
            block.entities.end = here + 1;
        }
        Ok(())
    }

    fn content(&mut self, record: &Record<'a>) -> Result<Content, Error> {
        let (pairs, here) = (record.pairs.as_slice(), self.document.entities.len());
        Ok(match record.kind.as_str() {
            "POLYLINE" if find_integer(pairs, 70) & MESH_POLYLINE != 0 => Content::Unreadable("a POLYLINE mesh".into()),
            kind if entities::is_parsed_here(kind) => {
                self.batch.add(record)?;
                self.waiting.push(here);
                self.open_polyline = (kind == "POLYLINE").then_some(here);
                Content::Annotation
            }
            "HATCH" => Content::Hatch(hatch::boundaries(pairs)?, hatch::island_levels(pairs)),
            "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" => {
                let mut words = self.document.header.decode(find_text(pairs, 1).unwrap_or_default());
                if record.kind == "MTEXT" {
                    // A long one begins in groups of their own.
                    let start =
                        pairs.iter().filter(|pair| pair.code == 3).map(|pair| self.document.header.decode(pair.text()));
                    words = text::unformatted(&(start.collect::<String>() + &words));
                }
                Content::Label(position(pairs).unwrap_or_default(), words, find_number(pairs, 40, 0.0).unwrap_or(0.0))
            }
            "SOLID" => solid(pairs).map_or(Content::Annotation, Content::Solid),
            "DIMENSION"
            | "ARC_DIMENSION"
            | "LARGE_RADIAL_DIMENSION"
            | "LEADER"
            | "MLEADER"
            | "MULTILEADER"
            | "TOLERANCE"
            | "POINT"
            | "XLINE"
            | "RAY"
            | "IMAGE"
            | "WIPEOUT"
            | "VIEWPORT"
            | "OLEFRAME"
            | "OLE2FRAME"
            | "ACAD_TABLE"
            | "SHAPE"
            | "LIGHT"
            | "RTEXT"
            | "ARCALIGNEDTEXT"
            | "PDFUNDERLAY"
            | "DWFUNDERLAY"
            | "DGNUNDERLAY" => Content::Annotation,
            kind => Content::Unreadable(kind.escape_default().to_string()),
        })
    }

    fn flush(&mut self) -> Result<(), Error> {
        let contents = self.batch.parse()?;
        if contents.len() != self.waiting.len() {
            let place = self.waiting.first().map_or(0, |&first| self.document.entities[first].place);
            return Err(malformed(format!("an entity after position {place} of the file is damaged")));
        }
        for (index, content) in self.waiting.drain(..).zip(contents) {
            let slot = &mut self.document.entities[index].content;
            if !matches!(slot, Content::Broken(_)) {
                *slot = content;
            }
        }
        Ok(())
    }
}

fn position(pairs: &[Pair<'_>]) -> Result<Vector, Error> {
    Ok(Vector([find_number(pairs, 10, 0.0)?, find_number(pairs, 20, 0.0)?, find_number(pairs, 30, 0.0)?]))
}

/// Its corners are stored in a zigzag, and a triangle repeats the third.
fn solid(pairs: &[Pair<'_>]) -> Result<Shape, Error> {
    let normal = Vector([find_number(pairs, 210, 0.0)?, find_number(pairs, 220, 0.0)?, find_number(pairs, 230, 1.0)?]);
    let plane = Frame::of_entity(normal, 0.0);
    let mut corners = Vec::new();
    for code in [10, 11, 13, 12].into_iter().filter(|&code| find_text(pairs, code).is_some()) {
        let [x, y, z] = [code, code + 10, code + 20].map(|code| find_number(pairs, code, 0.0));
        corners.push(plane.point(Vector([x?, y?, z?])));
    }
    corners.dedup();
    Ok(Shape::path(corners, true))
}

/// Minimal files use the standard line types without defining them.
fn is_standard_dashed(name: &str) -> bool {
    ["DASH", "CENTER", "CENTRE", "HIDDEN", "PHANTOM", "DOT", "DIVIDE", "ACAD_ISO"]
        .iter()
        .any(|start| name.starts_with(start))
}
