//! Single-stroke text on a part's own layer. The loops of 0, 4 or P would be holes, but they stand in a
//! row with letters that are plainly open.

use std::collections::BTreeMap;
use std::ops::Range;

use super::suspicion::{Convention, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::import::curves::Curves;
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::Figures;
use crate::import::join::graph::Graph;
use crate::import::notes::Omission;

/// From the smallest engraving to the largest marking on a ply.
const HEIGHTS_MM: Range<f64> = 1.0..60.0;

/// A letter is at most this share of the drawing's size.
const LARGEST_SHARE: f64 = 0.2;

/// A letter is narrower than this share of its height. Round and square holes are not.
const WIDEST_SHARE: f64 = 0.95;

/// The next letter begins within this many heights, which spans a blank.
const LETTER_GAP_IN_HEIGHTS: f64 = 1.2;

/// The tops and the bottoms of letters in a row agree to within this share of their height.
const LEVEL_SHARE: f64 = 0.1;

/// How many shapes near a letter are looked at.
const MOST_NEIGHBOURS: usize = 64;

/// A row is text if at least one shape in this many is an open letter.
const SHAPES_PER_OPEN_LETTER: usize = 3;

/// The stem of a P or a 4 is longer than this share of the letter. A shorter one is an overrun at a hole.
const SHORTEST_STEM_SHARE: f64 = 0.25;

/// The ends of a C or an S are further apart than this share of the letter. Those of a hole with a gap are closer.
const LEAST_OPENING_SHARE: f64 = 0.45;

/// A line is a letter only if it is this many times as long as the way between its ends. Otherwise it is a mark.
const LEAST_DETOUR: f64 = 1.1;

const LETTER: Convention = Convention {
    omission: Omission::Lettering,
    figure: "the figure",
    taken_for: "a letter of single-stroke text",
    remedy: "Put text on a layer such as TEXT.",
    settings: &[],
};

/// Lines and rings that hang together.
#[derive(Default)]
struct Shape {
    bounds: Bounds,
    rings: Vec<usize>,
    free_ends: Vec<Point>,
    loose_length: f64,
    /// That of its loose lines.
    layer: usize,
}

impl Shape {
    fn is_open_letter(&self) -> bool {
        let size = self.bounds.longer_side();
        match self.free_ends[..] {
            [] => false,
            _ if !self.rings.is_empty() => self.loose_length > SHORTEST_STEM_SHARE * size,
            [start, end] => {
                let opening = start.distance(end);
                opening > LEAST_OPENING_SHARE * size && self.loose_length > LEAST_DETOUR * opening
            }
            _ => true,
        }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Horizontal,
    Vertical,
}

pub(super) fn loops_of_letters(figures: &Figures, _: &Curves) -> Result<Vec<Suspicion>, Error> {
    if figures.loose.is_empty() || figures.rings.len() < 2 {
        return Ok(Vec::new());
    }
    let shapes = small_shapes(figures);
    let mut by_ring = BTreeMap::new();
    for row in [Direction::Horizontal, Direction::Vertical].into_iter().flat_map(|direction| rows(&shapes, direction)) {
        let open_letters: Vec<&&Shape> = row.iter().filter(|shape| shape.is_open_letter()).collect();
        let is_text = row.len() >= 2 && SHAPES_PER_OPEN_LETTER * open_letters.len() >= row.len();
        if !is_text {
            continue;
        }
        for &ring in row.iter().flat_map(|shape| &shape.rings) {
            let suspicion = Suspicion::new(&LETTER, Evidence::Fair, &figures.rings, ring);
            by_ring.insert(ring, suspicion.witnessed_on(open_letters[0].layer));
        }
    }
    Ok(by_ring.into_values().collect())
}

/// Those that are small enough for a letter.
fn small_shapes(figures: &Figures) -> Vec<Shape> {
    let Figures { rings, loose, .. } = figures;
    let drawing_size = rings.iter().map(|ring| ring.bounds.longer_side()).fold(0.0, f64::max);
    let is_small = |bounds: Bounds| bounds.longer_side() < HEIGHTS_MM.end.min(LARGEST_SHARE * drawing_size);
    let small_rings: Vec<usize> = (0..rings.len()).filter(|&ring| is_small(rings[ring].bounds)).collect();
    let ring_segments = small_rings.iter().flat_map(|&ring| rings[ring].segments());
    let mut graph = Graph::of(loose.iter().copied().chain(ring_segments));
    let loose_nodes: Vec<usize> = loose.iter().map(|segment| graph.node_at(segment.edge.start)).collect();
    let ring_nodes: Vec<usize> = small_rings.iter().map(|&ring| graph.node_at(rings[ring].start())).collect();
    let mut connected = graph.figures();

    let mut shapes: BTreeMap<usize, Shape> = BTreeMap::new();
    for (segment, node) in loose.iter().zip(loose_nodes) {
        let shape = shapes.entry(connected.find(node)).or_default();
        shape.bounds = shape.bounds.union(segment.edge.bounds());
        shape.layer = segment.source.layer as usize;
        shape.loose_length += segment.edge.length();
    }
    for (ring, node) in small_rings.into_iter().zip(ring_nodes) {
        let shape = shapes.entry(connected.find(node)).or_default();
        shape.bounds = shape.bounds.union(rings[ring].bounds);
        shape.rings.push(ring);
    }
    for end in graph.exits().free_ends() {
        if let Some(shape) = shapes.get_mut(&connected.find(end)) {
            shape.free_ends.push(graph.nodes[end]);
        }
    }
    shapes.into_values().filter(|shape| is_small(shape.bounds)).collect()
}

/// Shapes of a letter's proportions that follow each other closely between the same two lines.
fn rows(shapes: &[Shape], direction: Direction) -> Vec<Vec<&Shape>> {
    let upright = |shape: &Shape| match direction {
        Direction::Horizontal => shape.bounds,
        Direction::Vertical => Bounds::of([shape.bounds.min.left(), shape.bounds.max.left()]),
    };
    let has_letter_size = |size: Point| HEIGHTS_MM.contains(&size.y) && size.x < WIDEST_SHARE * size.y;
    let letters: Vec<&Shape> = shapes.iter().filter(|shape| has_letter_size(upright(shape).size())).collect();
    let boxes: Vec<Bounds> = letters.iter().map(|letter| upright(letter)).collect();
    let index = BoundsIndex::new(boxes.iter().copied());
    let mut same_row = DisjointSets::new(letters.len());
    for (number, own) in boxes.iter().enumerate() {
        let height = own.size().y;
        for other in index.meeting(own.grown(LETTER_GAP_IN_HEIGHTS * height)).take(MOST_NEIGHBOURS) {
            let next = boxes[other];
            let step = (next.min.y - own.min.y).abs().max((next.max.y - own.max.y).abs());
            if step < LEVEL_SHARE * height && next.min.x > own.max.x {
                same_row.join(other, number);
            }
        }
    }
    let mut rows: BTreeMap<usize, Vec<&Shape>> = BTreeMap::new();
    for (number, letter) in letters.into_iter().enumerate() {
        rows.entry(same_row.find(number)).or_default().push(letter);
    }
    rows.into_values().collect()
}
