//! What a reader hands on: runs of lines and arcs in millimetres.

use super::DrawingUnit;
use super::layers::Layer;
use super::notes::{Notes, Omission};
use crate::geometry::{Bounds, Edge, Point};

/// Ends closer than this are one point.
pub(super) const WELD_MM: f64 = 1e-3;

/// An edge, and where it came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub edge: Edge,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Source {
    /// The line or byte of the file.
    pub place: u32,
    pub layer: u32,
    /// Whether the edge stands in for a spline or an ellipse.
    pub is_fitted: bool,
}

/// What a stroke means beyond its shape.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Line,
    /// It bounds a fill, which closes it if nothing else does.
    Fill,
    /// Like `Fill`, and it shows only where the nonzero winding of this shape begins or ends.
    NonzeroFill { shape: usize },
    /// It is a stroked and filled rectangle of the page's size: a plate, or else a background.
    Page,
    /// It bounds a hatch, which leaves islands unfilled down to some level.
    Hatch { number: usize, island_levels: u8 },
    /// It bounds a DXF SOLID, which is never a part but may be an arrowhead.
    Solid,
}

impl Role {
    pub fn hatch_number(self) -> Option<usize> {
        match self {
            Self::Hatch { number, .. } => Some(number),
            _ => None,
        }
    }
}

/// Segments drawn without lifting the pen.
#[derive(Clone, Debug)]
pub(super) struct Stroke {
    pub segments: Vec<Segment>,
    pub role: Role,
    pub layer: usize,
    /// The INSERT in model space that it belongs to.
    pub insert: Option<usize>,
    /// Whether an SVG marker, such as an arrowhead, sits on its start and on its end.
    pub has_marker: [bool; 2],
    /// Why it is no part of a contour, unless the meaning stage finds otherwise.
    pub omission: Option<Omission>,
}

impl Stroke {
    /// A stroke like this one, of other segments.
    pub fn with_segments(&self, segments: Vec<Segment>) -> Self {
        Self { segments, ..*self }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.segments.iter().map(|segment| segment.edge)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.edges().map(|edge| edge.bounds()))
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.segments[0].edge.start, self.segments[self.segments.len() - 1].edge.end]
    }

    /// Whether it runs straight from its start to its end.
    pub fn is_straight(&self) -> bool {
        // Its ends are more than this share of its length apart.
        const STRAIGHT_SHARE: f64 = 0.99;
        let [start, end] = self.ends();
        start.distance(end) > STRAIGHT_SHARE * self.edges().map(|edge| edge.length()).sum::<f64>()
    }

    pub fn is_closed(&self) -> bool {
        let [start, end] = self.ends();
        start.distance(end) <= WELD_MM
    }
}

/// Longer texts and names are cut. That leaves room for any name, and bounds the memory of a block's many copies.
pub(super) const LONGEST_TEXT: usize = 300;

/// A text of the drawing.
pub(super) struct Label {
    pub at: Point,
    /// With line breaks, and without formatting.
    pub text: String,
    /// Of a capital letter; 0 if unknown.
    pub height: f64,
    pub layer: usize,
    pub insert: Option<usize>,
    /// Why the user's choice of layers leaves it out.
    pub omission: Option<Omission>,
}

impl Label {
    pub fn is_taken(&self) -> bool {
        self.omission.is_none()
    }
}

/// Says where something is in the terms of the file.
#[derive(Clone, Copy)]
pub(super) struct Locator {
    /// Millimetres per drawing unit along each axis; negative where the file's axis is flipped.
    pub scale: Point,
    /// What a place counts, such as `line` or `byte`.
    pub place_word: &'static str,
}

impl Locator {
    pub fn point(&self, point: Point) -> String {
        // As many decimals as show a hundredth of a millimetre in the drawing's unit.
        let digits = (2.0 + self.scale.x.log10()).ceil().clamp(2.0, 8.0) as usize;
        // Adding zero turns -0 into 0.
        format!("({:.digits$}, {:.digits$})", point.x / self.scale.x + 0.0, point.y / self.scale.y + 0.0)
    }

    pub fn place(&self, place: u32) -> String {
        format!("{} {} of the file", self.place_word, place)
    }
}

/// Everything read from a file.
pub(super) struct Curves {
    pub strokes: Vec<Stroke>,
    /// Those on the layers of zones, once they have been set aside.
    pub zone_strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
    /// What a clip hides.
    pub clipped: Vec<Edge>,
    pub layers: Vec<Layer>,
    /// Every name that a layer of the file can be chosen by. An SVG has more of those than layers.
    pub layer_names: Vec<String>,
    /// The name of the block of each INSERT in model space.
    pub inserts: Vec<String>,
    pub notes: Notes,
    pub unit: DrawingUnit,
    pub locator: Locator,
}

impl Curves {
    pub fn new(unit: DrawingUnit, locator: Locator, notes: Notes) -> Self {
        Self {
            strokes: Vec::new(),
            zone_strokes: Vec::new(),
            labels: Vec::new(),
            clipped: Vec::new(),
            layers: Vec::new(),
            layer_names: Vec::new(),
            inserts: Vec::new(),
            notes,
            unit,
            locator,
        }
    }
}
