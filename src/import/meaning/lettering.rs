//! Single-stroke text on a part's own layer. The loops of 0, 4 or P would be holes, but they stand in a
//! row with letters that are plainly open.

use std::collections::BTreeMap;

use crate::Notice;
use crate::NoticeKind;
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::import::curves::Locator;
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::Figures;
use crate::import::join::graph::Graph;
use crate::import::notes::Omission;

const HEIGHTS_MM: std::ops::Range<f64> = 1.0..60.0;

/// A letter is at most this share of the drawing's size.
const LARGEST_SHARE: f64 = 0.2;

/// Lines and rings that hang together.
#[derive(Clone)]
struct Shape {
    bounds: Bounds,
    rings: Vec<usize>,
    free_ends: Vec<Point>,
    /// The loose lines' length.
    length: f64,
}

impl Shape {
    /// Neither a straight mark nor a hole with a gap in it.
    fn is_open_letter(&self) -> bool {
        let size = self.bounds.longer_side();
        match self.free_ends[..] {
            [] => false,
            _ if !self.rings.is_empty() => self.length > 0.25 * size,
            [a, b] => a.distance(b) > 0.45 * size && self.length > 1.1 * a.distance(b),
            _ => true,
        }
    }
}

pub(super) fn leave_out(figures: &mut Figures, locator: Locator) {
    if figures.loose.is_empty() || figures.rings.len() < 2 {
        return;
    }
    let shapes = small_shapes(figures);
    let mut is_letter = vec![false; figures.rings.len()];
    for is_turned in [false, true] {
        for row in rows(&shapes, is_turned) {
            let open = row.iter().filter(|shape| shape.is_open_letter()).count();
            let loops: Vec<usize> = row.iter().flat_map(|shape| shape.rings.iter().copied()).collect();
            if 3 * open < row.len() || row.len() < 2 || loops.iter().all(|&ring| is_letter[ring]) {
                continue;
            }
            let centre = Bounds::around(row.iter().map(|shape| shape.bounds)).centre();
            let cause = format!("left out the figures at {} as single-stroke text", locator.point(centre));
            let remedy = "Put text on a layer such as TEXT.";
            figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre));
            for ring in loops {
                is_letter[ring] = true;
            }
        }
    }
    figures.drop_rings(&is_letter, Omission::Lettering);
}

fn small_shapes(figures: &Figures) -> Vec<Shape> {
    let extent = figures.rings.iter().map(|ring| ring.bounds.longer_side()).fold(0.0, f64::max);
    let is_small = |bounds: Bounds| bounds.longer_side() < HEIGHTS_MM.end.min(LARGEST_SHARE * extent);
    let small_rings: Vec<usize> =
        (0..figures.rings.len()).filter(|&ring| is_small(figures.rings[ring].bounds)).collect();
    let mut graph = Graph::of(
        figures.loose.iter().copied().chain(small_rings.iter().flat_map(|&ring| figures.rings[ring].segments())),
    );
    let starts: Vec<usize> = figures.loose.iter().map(|segment| graph.node_at(segment.edge.start)).collect();
    let ring_starts: Vec<usize> =
        small_rings.iter().map(|&ring| graph.node_at(figures.rings[ring].tree.contour().start())).collect();
    let mut components = graph.figures();

    let mut shapes: BTreeMap<usize, Shape> = BTreeMap::new();
    let empty = Shape { bounds: Bounds::EMPTY, rings: Vec::new(), free_ends: Vec::new(), length: 0.0 };
    for (segment, start) in figures.loose.iter().zip(starts) {
        let shape = shapes.entry(components.find(start)).or_insert_with(|| empty.clone());
        (shape.bounds, shape.length) =
            (shape.bounds.union(segment.edge.bounds()), shape.length + segment.edge.length());
    }
    for (ring, start) in small_rings.into_iter().zip(ring_starts) {
        let shape = shapes.entry(components.find(start)).or_insert_with(|| empty.clone());
        shape.bounds = shape.bounds.union(figures.rings[ring].bounds);
        shape.rings.push(ring);
    }
    for end in graph.exits().free_ends() {
        if let Some(shape) = shapes.get_mut(&components.find(end)) {
            shape.free_ends.push(graph.nodes[end]);
        }
    }
    shapes.into_values().filter(|shape| is_small(shape.bounds)).collect()
}

/// Shapes of a letter's proportions that follow each other closely between the same two lines.
fn rows(shapes: &[Shape], is_turned: bool) -> Vec<Vec<&Shape>> {
    let upright = |bounds: Bounds| if is_turned { Bounds::of([bounds.min.left(), bounds.max.left()]) } else { bounds };
    let is_letter_like =
        |bounds: Bounds| HEIGHTS_MM.contains(&bounds.size().y) && bounds.size().x < 0.95 * bounds.size().y;
    let letters: Vec<(&Shape, Bounds)> = shapes
        .iter()
        .map(|shape| (shape, upright(shape.bounds)))
        .filter(|(_, bounds)| is_letter_like(*bounds))
        .collect();
    let (index, mut sets) = (BoundsIndex::new(letters.iter().map(|letter| letter.1)), DisjointSets::new(letters.len()));
    for (number, (_, own)) in letters.iter().enumerate() {
        let height = own.size().y;
        for other in index.meeting(own.grown(1.2 * height)).take(64) {
            let next = letters[other].1;
            let is_level = (next.min.y - own.min.y).abs().max((next.max.y - own.max.y).abs()) < 0.1 * height;
            if is_level && next.min.x > own.max.x {
                sets.join(other, number);
            }
        }
    }
    let mut rows: BTreeMap<usize, Vec<&Shape>> = BTreeMap::new();
    for (number, (shape, _)) in letters.into_iter().enumerate() {
        rows.entry(sets.find(number)).or_default().push(shape);
    }
    rows.into_values().collect()
}
