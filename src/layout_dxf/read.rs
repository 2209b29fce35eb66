//! Reads a layout back by its layers. Whatever is not a plain closed contour is counted, never mended.

use std::collections::BTreeMap;

use super::chains::{self, SAME_POINT_MM};
use super::layers::ITEM_LAYER;
use super::packed::Packed;
use super::record::RecordLines;
use super::settings_line::SettingsNote;
use crate::Error;
use crate::geometry::{Edge, Point};
use crate::import::dxf::{Drawn, Found, read_verbatim};

/// Two settings lines that differ are enough to know that the file contradicts itself.
const MOST_SETTINGS: usize = 2;

/// How the settings line and the lines of the record begin.
pub(super) const TAG_START: &str = "PREFORM-";

#[derive(Clone, Copy)]
pub(crate) struct Height {
    pub z: f64,
    pub near: Point,
}

/// A number that is written on the table.
pub(crate) struct Mark {
    pub at: Point,
    pub number: usize,
}

#[derive(Default)]
pub(crate) struct LayerContent {
    /// In the order of the file; those that were exploded come last.
    pub contours: Vec<Packed>,
    /// Each run of lines that is in no closed contour, from a free end on. None is empty.
    pub open: Vec<Box<[Edge]>>,
    /// Where each polyline begins that has a width.
    pub with_width: Vec<Point>,
    /// Between exploded lines.
    pub widest_gap: f64,
    /// Curves without a length.
    pub specks: usize,
    /// Hatches, dimensions and the like.
    pub decorations: usize,
    pub in_paper_space: usize,
    /// The lowest and the highest.
    pub heights: Option<[Height; 2]>,
    /// The edges of each entity that is not closed.
    runs: Vec<Box<[Edge]>>,
}

#[derive(Default)]
pub(crate) struct LayoutFile {
    /// By name in upper case.
    pub layers: BTreeMap<String, LayerContent>,
    /// Those that differ.
    pub settings: Vec<SettingsNote>,
    pub record_lines: RecordLines,
    /// The numbers of parts.
    pub numbers: Vec<Mark>,
    /// The items that parts are marked as.
    pub items: Vec<Mark>,
    /// What the first mark of each item calls it.
    pub item_names: BTreeMap<usize, String>,
    /// The unit that the header states, unless that is millimetres.
    pub other_unit: Option<String>,
    /// How often each kind of geometry could not be read.
    pub unreadable: BTreeMap<String, usize>,
}

impl LayoutFile {
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let mut file = Self::default();
        let unit = read_verbatim(bytes, &mut |found| file.take(found))?;
        file.other_unit = unit.filter(|unit| unit.millimetres() != 1.0).map(|unit| unit.name().into());
        Ok(file)
    }

    /// A step of its own, so that the file's bytes can be let go first.
    pub fn join_exploded(&mut self) {
        for content in self.layers.values_mut() {
            let chains = chains::join(&std::mem::take(&mut content.runs));
            content.contours.extend(chains.closed);
            content.open = chains.open;
            content.widest_gap = chains.widest_gap;
        }
    }

    fn take(&mut self, found: Found<'_>) {
        let Found { drawn, layer, is_in_paper_space } = found;
        match drawn {
            Drawn::Curve { .. } if is_in_paper_space => self.layer(layer).in_paper_space += 1,
            _ if is_in_paper_space => {}
            Drawn::Curve { edges, heights, has_width } => {
                let content = self.layer(layer);
                content.add(&edges, heights);
                content.with_width.extend(edges.first().filter(|_| has_width).map(|edge| edge.start));
            }
            Drawn::Text { at, text } => self.take_text(at, text, layer),
            Drawn::Decoration => self.layer(layer).decorations += 1,
            Drawn::Unreadable(kind) => *self.unreadable.entry(kind.into()).or_default() += 1,
        }
    }

    fn layer(&mut self, name: &str) -> &mut LayerContent {
        self.layers.entry(name.into()).or_default()
    }

    fn take_text(&mut self, at: Point, text: &str, layer: &str) {
        let mark = |digits: &str| digits.parse().ok().filter(|_| at.is_finite()).map(|number| Mark { at, number });
        if layer == ITEM_LAYER {
            let (digits, name) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
            if let Some(mark) = mark(digits) {
                self.item_names.entry(mark.number).or_insert_with(|| name.trim().into());
                self.items.push(mark);
            }
            return;
        }
        self.numbers.extend(mark(text.trim()));
        // CAD can join several texts into one.
        let starts: Vec<usize> = text.match_indices(TAG_START).map(|(start, _)| start).chain([text.len()]).collect();
        for ends in starts.windows(2) {
            self.take_tagged_line(text[ends[0]..ends[1]].trim());
        }
    }

    fn take_tagged_line(&mut self, line: &str) {
        if !self.record_lines.take(line)
            && let Some(note) = SettingsNote::parse(line)
            && self.settings.len() < MOST_SETTINGS
            && !self.settings.contains(&note)
        {
            self.settings.push(note);
        }
    }
}

impl LayerContent {
    /// A free end of each of [`Self::open`].
    pub fn open_ends(&self) -> impl Iterator<Item = Point> {
        self.open.iter().map(|edges| edges[0].start)
    }

    fn add(&mut self, edges: &[Edge], heights: [f64; 2]) {
        let (Some(first), Some(last)) = (edges.first(), edges.last()) else {
            self.specks += 1;
            return;
        };
        let [low, high] = heights.map(|z| Height { z, near: first.start });
        let [lowest, highest] = self.heights.get_or_insert([low, high]);
        if low.z < lowest.z {
            *lowest = low;
        }
        if high.z > highest.z {
            *highest = high;
        }
        if first.start.distance(last.end) > SAME_POINT_MM {
            self.runs.push(edges.into());
        } else if let Some(contour) = Packed::of_edges(edges) {
            self.contours.push(contour);
        } else {
            self.specks += 1;
        }
    }
}
