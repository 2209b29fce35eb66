//! A closed contour, and where its edges came from.

use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Circle, Contour, Edge, EdgeTree, Point, Pose};
use crate::import::curves::{Role, Segment, Source, WELD_MM};
use crate::import::limits::CONTOUR_PAIRS;
use crate::model::preform::TOUCH_MM;

/// A circle may stray by this share of its radius. A polygon of 15 sides does not stray further.
const ROUNDNESS: f64 = 0.025;

/// A rectangle fills this share of its bounds, even with rounded coordinates.
const RECTANGLE_SHARE: f64 = 0.9999;

/// A turn of more than 40° is a corner. A polygon that stands for a circle or a slot turns less at each vertex.
const SHARP_TURN_COSINE: f64 = 0.766;

/// A loop from kerf compensation is at most this many times as large as rounding. That makes half a millimetre at the
/// default gap, which allows for the kerf of a laser or a knife.
const CORNER_LOOP_RATIO: f64 = 5.0;

/// Nothing larger is taken for rounding. It is the default gap.
pub(super) const LARGEST_NOISE_MM: f64 = 0.1;

pub(in crate::import) struct Ring {
    pub tree: EdgeTree,
    /// By edge.
    pub sources: Vec<Source>,
    pub bounds: Bounds,
    pub area: f64,
    pub role: Role,
    /// +1 or −1, by the direction it was drawn in.
    pub winding: i32,
    /// Whether it was joined from separate open strokes.
    pub is_joined: bool,
    /// Where lines that divide its area leave it, which makes it the outer boundary of several areas.
    pub divided_at: Option<Point>,
}

impl Ring {
    pub fn new(segments: &[Segment], role: Role) -> Self {
        let contour = Contour::new(segments.iter().map(|segment| segment.edge).collect());
        let bounds = contour.bounds();
        let area = contour.signed_area().abs();
        let sources = segments.iter().map(|segment| segment.source).collect();
        Self {
            tree: EdgeTree::new(contour),
            sources,
            bounds,
            area,
            role,
            winding: 1,
            is_joined: false,
            divided_at: None,
        }
    }

    pub fn edges(&self) -> &[Edge] {
        self.tree.contour().edges()
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        self.edges().iter().zip(&self.sources).map(|(&edge, &source)| Segment { edge, source })
    }

    /// Whether `other` lies inside or on this ring, judged by its bounds and one point.
    pub fn covers(&self, other: &Self, tolerance: f64) -> bool {
        let point = other.start();
        self.bounds.grown(tolerance).encloses(other.bounds)
            && (self.tree.contains(point) || self.tree.passes_near(point, tolerance))
    }

    /// Whether `other` is smaller and lies inside it. Rings that cross may count or not.
    pub fn surrounds(&self, other: &Self) -> bool {
        self.area > other.area && self.covers(other, 0.0)
    }

    pub fn start(&self) -> Point {
        self.tree.contour().start()
    }

    pub fn length(&self) -> f64 {
        self.tree.contour().length()
    }

    /// Whether all its edges are lines.
    pub fn is_polygon(&self) -> bool {
        self.edges().iter().all(Edge::is_line)
    }

    /// Whether it turns sharply anywhere. A circle or a slot does not, even as a polygon of short lines.
    pub fn has_corner(&self) -> bool {
        let edges = self.edges();
        let turns_sharply = |(arriving, leaving): (&Edge, &Edge)| {
            arriving.tangents()[1].unit().dot(leaving.tangents()[0].unit()) < SHARP_TURN_COSINE
        };
        edges.iter().zip(edges.iter().cycle().skip(1)).any(turns_sharply)
    }

    pub fn is_hatch(&self) -> bool {
        self.role.hatch_number().is_some()
    }

    /// That of its longest edge.
    pub fn layer(&self) -> usize {
        let longest = self.segments().max_by(|a, b| a.edge.chord().length().total_cmp(&b.edge.chord().length()));
        longest.map_or(0, |segment| segment.source.layer as usize)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.tree.closest(&other.tree, Pose::default(), TOUCH_MM).is_some()
    }

    /// The circle that it is, of arcs or of many short lines.
    pub fn circle(&self) -> Option<Circle> {
        let centre = self.bounds.centre();
        let radius = self.bounds.longer_side() / 2.0;
        let is_on_circle = |point: Point| (point.distance(centre) - radius).abs() <= ROUNDNESS * radius;
        let is_round = self.edges().iter().all(|edge| is_on_circle(edge.start) && is_on_circle(edge.midpoint()));
        is_round.then_some(Circle { centre, radius })
    }

    /// Whether it fills its bounds.
    pub fn is_upright_rectangle(&self) -> bool {
        self.area > RECTANGLE_SHARE * self.bounds.area()
    }
}

/// The size below which a feature is taken for rounding. A wide `--gap` must not make real ones vanish.
pub(in crate::import) fn noise(gap: f64) -> f64 {
    gap.clamp(WELD_MM, LARGEST_NOISE_MM)
}

/// The size up to which a loop on a contour is one that kerf compensation left in a corner.
pub(in crate::import) fn largest_corner_loop(gap: f64) -> f64 {
    CORNER_LOOP_RATIO * noise(gap)
}

/// For each ring, the others whose bounds come within `reach` of its own.
pub(in crate::import) fn neighbours(rings: &[Ring], reach: f64) -> Result<Vec<Vec<usize>>, Error> {
    let index = BoundsIndex::new(rings.iter().map(|ring| ring.bounds));
    let mut pairs = 0;
    let near = |(number, ring): (usize, &Ring)| {
        let mut others: Vec<usize> = index.meeting(ring.bounds.grown(reach)).filter(|&other| other != number).collect();
        others.sort_unstable();
        pairs += others.len();
        CONTOUR_PAIRS.check(pairs / 2).map(|()| others)
    };
    rings.iter().enumerate().map(near).collect()
}

/// For each ring, those that surround it.
pub(in crate::import) fn enclosers(rings: &[Ring]) -> Result<Vec<Vec<usize>>, Error> {
    let mut near = neighbours(rings, 0.0)?;
    for (ring, others) in rings.iter().zip(&mut near) {
        others.retain(|&other| rings[other].surrounds(ring));
    }
    Ok(near)
}

/// For each ring, how many it surrounds. `rings_around` is from [`enclosers`].
pub(in crate::import) fn counts_inside(rings_around: &[Vec<usize>]) -> Vec<usize> {
    let mut counts = vec![0; rings_around.len()];
    for &outer in rings_around.iter().flatten() {
        counts[outer] += 1;
    }
    counts
}
