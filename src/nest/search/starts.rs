//! Arrangements to relax: the parts of a lattice that stick out least.

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::relax::Relaxer;
use crate::geometry::{Circle, Point};
use crate::nest::field::to_xy;
use crate::nest::lattice::{Lattice, LatticePool};
use crate::nest::regions::Regions;
use crate::nest::spot::Spot;

/// How often a start has its rows slid, which suits parts that pack in straight bands.
const SLID_SHARE: f32 = 0.2;

/// How many positions of the table a start is the best of. Sliding rows costs more, and leaves less to chance.
const TRIES_OF_PLAIN_LATTICE: usize = 24;
const TRIES_OF_SLID_ROWS: usize = 3;

/// What one try costs, in itself and for each part that it looks at.
pub(super) const WORK_PER_TRY: usize = 20;
const WORK_PER_PLAIN_PART: usize = 2;
const WORK_PER_SLID_PART: usize = 8;

/// A start looks at parts whose reference point is up to this share of their size beyond the margin.
const OVERHANG: f64 = 0.3;

/// A part, and about how far it reaches out of where it should be.
#[derive(Clone, Copy)]
pub(super) struct Protrusion {
    pub depth: f32,
    pub spot: Spot,
}

impl Protrusion {
    pub fn over_margin(regions: &Regions, spot: Spot) -> Self {
        /// In part sizes. Beyond the field's grid the distance is as good as infinite, and its square must not be.
        const GREATEST_DEPTH: f32 = 4.0;
        let room = regions.rough_room(to_xy(spot.at), spot.turned);
        Self { depth: room.max(-GREATEST_DEPTH * regions.size).min(0.0).abs(), spot }
    }
}

/// The best of several tries at cutting `count` parts from a lattice.
pub(super) struct BestCut {
    count: usize,
    /// A part that is missing costs as much as one that protrudes by this.
    size: f32,
    cost: f32,
    pub parts: Vec<Protrusion>,
}

impl BestCut {
    pub fn new(count: usize, size: f32) -> Self {
        Self { count, size, cost: f32::MAX, parts: Vec::new() }
    }

    /// Takes the least protruding of `trial` if they are the best so far. It leaves `trial` empty for the next try.
    pub fn offer(&mut self, trial: &mut Vec<Protrusion>) {
        if trial.len() > self.count {
            trial.select_nth_unstable_by(self.count, |a, b| a.depth.total_cmp(&b.depth));
            trial.truncate(self.count);
        }
        let missing = (self.count - trial.len()) as f32;
        let cost = trial.iter().map(|part| part.depth * part.depth).sum::<f32>() + missing * self.size * self.size;
        if cost < self.cost {
            self.cost = cost;
            std::mem::swap(&mut self.parts, trial);
        }
        trial.clear();
    }
}

pub(super) fn random_shift(lattice: &Lattice, rng: &mut Rng) -> Point {
    lattice.a * rng.f64() + lattice.b * rng.f64()
}

/// Where a start looks for parts. `radius` is that of the table.
pub(super) fn circle_of_starts(regions: &Regions, radius: f64) -> Circle {
    let Circle { centre, radius } = regions.circle_of_positions(radius);
    Circle { centre, radius: radius + OVERHANG * f64::from(regions.size) }
}

/// Up to `count` parts cut from a lattice of `pool`.
pub(super) fn from_lattice(relaxer: &mut Relaxer<'_>, pool: &LatticePool, count: usize, rng: &mut Rng) -> Arrangement {
    if pool.members.is_empty() {
        return Arrangement::default();
    }
    let regions = relaxer.problem.kinds.of(0);
    let lattice = pool.pick(rng);
    let circle = circle_of_starts(regions, regions.shape.usable_radius);
    let slides_rows = rng.f32() < SLID_SHARE;
    let mut best = BestCut::new(count, regions.size);
    let mut trial = Vec::new();
    for _ in 0..if slides_rows { TRIES_OF_SLID_ROWS } else { TRIES_OF_PLAIN_LATTICE } {
        let shift = random_shift(&lattice, rng);
        if slides_rows {
            Rows::random(regions, &lattice, circle, rng).add_slid(shift, &mut trial);
            relaxer.charge(WORK_PER_SLID_PART * trial.len() + WORK_PER_TRY);
        } else {
            trial.extend(lattice.spots_in(circle, shift).map(|spot| Protrusion::over_margin(regions, spot)));
            relaxer.charge(WORK_PER_PLAIN_PART * trial.len() + WORK_PER_TRY);
        }
        best.offer(&mut trial);
    }
    // The neighbour lists are made fastest from parts that are sorted by y.
    best.parts.sort_unstable_by(|a, b| a.spot.at.y.total_cmp(&b.spot.at.y));
    Arrangement::of(best.parts.into_iter().map(|part| part.spot))
}

/// A lattice seen as rows.
struct Rows<'a> {
    regions: &'a Regions,
    /// From one part to the next in a row.
    along: Point,
    /// From one row to the next.
    across: Point,
    /// To the turned part that goes with each part of a row.
    turned: Option<Point>,
    circle: Circle,
}

impl<'a> Rows<'a> {
    /// Along one of the lattice's three shortest vectors.
    fn random(regions: &'a Regions, lattice: &Lattice, circle: Circle, rng: &mut Rng) -> Self {
        let Lattice { a, b, turned } = *lattice;
        let shorter_diagonal = if a.dot(b) > 0.0 { a - b } else { a + b };
        let (along, across) = match rng.usize(..3) {
            0 => (a, b),
            1 => (b, a),
            _ => (shorter_diagonal, a),
        };
        // A row takes the turned parts of the nearest line on one side with it.
        let side = if rng.bool() { 0.0 } else { 1.0 };
        let rows_away = |offset: Point| (along.cross(offset) / along.cross(across)).floor() + side;
        Self { regions, along, across, turned: turned.map(|offset| offset - across * rows_away(offset)), circle }
    }

    /// The parts of the row through `first`, which counts from the circle's centre.
    fn row_through(&self, first: Point) -> impl Iterator<Item = Protrusion> + '_ {
        let Circle { centre, radius } = self.circle;
        let as_drawn = Lattice::row(first, self.along, radius).map(|at| Spot::new(at, false));
        let turned = self.turned.into_iter().flat_map(move |offset| Lattice::row(first + offset, self.along, radius));
        let spots = as_drawn.chain(turned.map(|at| Spot::new(at, true)));
        spots.map(move |spot| Protrusion::over_margin(self.regions, spot.moved_by(centre)))
    }

    /// Adds each row, slid along itself to suit its own chord of the table.
    fn add_slid(&self, shift: Point, parts: &mut Vec<Protrusion>) {
        /// Positions that are tried within one step of a row.
        const SLIDES: u32 = 6;
        /// A part counts for less the further it protrudes, and for nothing from this share of its size on.
        const HOPELESS_DEPTH: f32 = 0.25;
        /// For the shift, and for the turned parts.
        const SPARE_ROWS: i32 = 2;
        let worth_of_part =
            |part: Protrusion| (1.0 - (part.depth / (HOPELESS_DEPTH * self.regions.size)).powi(2)).max(0.0);
        let rows_to_edge =
            (self.circle.radius * self.along.length() / self.along.cross(self.across).abs()) as i32 + SPARE_ROWS;
        for row in -rows_to_edge..=rows_to_edge {
            let first_at =
                |slide: u32| shift + self.across * f64::from(row) + self.along * (f64::from(slide) / f64::from(SLIDES));
            let worths =
                (0..SLIDES).map(|slide| (slide, self.row_through(first_at(slide)).map(worth_of_part).sum::<f32>()));
            // Of equal ones, the least slid wins.
            let best = worths.rev().max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(slide, _)| slide);
            parts.extend(self.row_through(first_at(best)));
        }
    }
}
