//! Reads a layout back by its layers. Whatever is not a plain closed contour is counted, never mended.

use std::collections::BTreeMap;

use super::chains::{self, SAME_POINT_MM};
use super::layers::ITEM_LAYER;
use super::packed::Packed;
use super::settings_line::SettingsNote;
use super::shape_lines::ShapeLines;
use crate::Error;
use crate::geometry::{Edge, Point};
use crate::import::dxf::{Drawn, Found, read_verbatim};

/// Two settings lines that differ are enough to know that the file contradicts itself.
const MOST_SETTINGS: usize = 2;

/// How the settings line and the shape lines begin.
const TAG_START: &str = "PREFORM-";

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
    /// A free end of each line that is in no closed contour.
    pub open: Vec<Point>,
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
    pub shape_lines: ShapeLines,
    /// The numbers of parts.
    pub numbers: Vec<Mark>,
    /// The items that parts are marked as.
    pub items: Vec<Mark>,
    /// How often each kind of geometry could not be read.
    pub unreadable: BTreeMap<String, usize>,
}

impl LayoutFile {
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let mut file = Self::default();
        read_verbatim(bytes, &mut |found| file.take(found))?;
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
            Drawn::Curve { edges, heights } => self.layer(layer).add(&edges, heights),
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
            self.items.extend(text.split_whitespace().next().and_then(mark));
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
        if !self.shape_lines.take(line)
            && let Some(note) = SettingsNote::parse(line)
            && self.settings.len() < MOST_SETTINGS
            && !self.settings.contains(&note)
        {
            self.settings.push(note);
        }
    }
}

impl LayerContent {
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
