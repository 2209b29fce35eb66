//! What lies near a point. A leader's tip touches a line and its tail has a text, where a fibre mark has neither.

use std::cell::OnceCell;

use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::import::curves::{Curves, Label, Stroke};
use crate::import::join::{Ring, RingIndex};
use crate::import::limits::COORDINATE_MM;
use crate::import::notes::Omission;

/// A text belongs to a point within this many of its heights, besides its own width.
const TEXT_REACH_HEIGHTS: f64 = 2.0;

/// The height that is assumed of a text whose own is unknown.
const USUAL_TEXT_HEIGHT_MM: f64 = 5.0;

/// How many edges, or texts, near a point are looked at.
const MOST_NEAR: usize = 256;

/// Joining moves a line by no more than this, unless the user allows wider gaps.
const ON_CONTOUR_MM: f64 = 0.1;

pub(super) struct Surroundings<'c> {
    pub curves: &'c Curves,
    /// What the strokes that are read enclose.
    rings: &'c [Ring],
    /// Most drawings need none of these.
    lines: OnceCell<Lines>,
    ring_index: OnceCell<RingIndex<'c>>,
    text_index: OnceCell<BoundsIndex>,
}

struct Lines {
    /// With the number of their stroke.
    edges: Vec<(usize, Edge)>,
    index: BoundsIndex,
}

/// Whether the stroke is left out, but shows in the drawing. A mark counts although only other layers are read, but
/// not if the user ignores its own.
pub(super) fn is_set_aside(stroke: &Stroke) -> bool {
    use Omission::{Annotation, AnnotationLayer, Dashed, NotPlotted, OtherLayer};
    matches!(stroke.omission, Some(Annotation | AnnotationLayer | Dashed | NotPlotted | OtherLayer))
}

pub(super) fn is_shown(label: &Label) -> bool {
    label.omission != Some(Omission::IgnoredLayer)
}

pub(super) fn text_height(stated: f64) -> f64 {
    if stated > 0.0 { stated } else { USUAL_TEXT_HEIGHT_MM }
}

impl<'c> Surroundings<'c> {
    pub fn of(curves: &'c Curves, rings: &'c [Ring]) -> Self {
        Self { curves, rings, lines: OnceCell::new(), ring_index: OnceCell::new(), text_index: OnceCell::new() }
    }

    /// The edges that pass within `reach` of the point, with the numbers of their strokes.
    pub fn edges_near(&self, point: Point, reach: f64) -> impl Iterator<Item = (usize, Edge)> + '_ {
        let lines = self.lines.get_or_init(|| self.index_lines());
        let near = lines.index.near(point, reach).take(MOST_NEAR).map(|entry| lines.edges[entry]);
        near.filter(move |(_, edge)| edge.distance_to(point) <= reach)
    }

    pub fn strokes_near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + '_ {
        self.edges_near(point, reach).map(|(stroke, _)| stroke)
    }

    pub fn is_on_contour(&self, line: Edge) -> bool {
        let index = self.ring_index.get_or_init(|| RingIndex::new(self.rings));
        index.near(line.midpoint(), ON_CONTOUR_MM).any(|ring| ring.tree.follows(&line, ON_CONTOUR_MM))
    }

    /// That of the largest contour.
    pub fn layer_of_part(&self) -> Option<usize> {
        self.rings.iter().max_by(|a, b| a.area.total_cmp(&b.area)).map(Ring::layer)
    }

    /// Hatches do not count, since one may fill an arrow's own head.
    fn index_lines(&self) -> Lines {
        let mut edges = Vec::new();
        for (number, stroke) in self.curves.strokes.iter().enumerate() {
            if (stroke.omission.is_none() || is_set_aside(stroke)) && stroke.role.hatch_number().is_none() {
                edges.extend(stroke.edges().map(|edge| (number, edge)));
            }
        }
        Lines { index: BoundsIndex::new(edges.iter().map(|(_, edge)| edge.bounds())), edges }
    }

    pub fn texts_near(&self, point: Point) -> impl Iterator<Item = &Label> {
        let labels = &self.curves.labels;
        let index = self.text_index.get_or_init(|| BoundsIndex::new(labels.iter().map(reach_of)));
        index.near(point, 0.0).take(MOST_NEAR).map(|label| &labels[label])
    }
}

/// Only a text's beginning is known. It is taken to run to the right, with letters as wide as they are high.
fn reach_of(label: &Label) -> Bounds {
    let height = text_height(label.height);
    let letters = label.text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    let end = label.at + Point::new(height * letters as f64, 0.0);
    let reach = Bounds::of([label.at, end]).grown(TEXT_REACH_HEIGHTS * height);
    // An index cannot hold a text with a broken position or size.
    if reach.max.length() < COORDINATE_MM && reach.min.length() < COORDINATE_MM {
        reach
    } else {
        Bounds::of([Point::new(COORDINATE_MM, COORDINATE_MM)])
    }
}
