//! Starts for several kinds: each kind that has a lattice gets a band or a ring of the table, as large as it needs.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::relax::Relaxer;
use super::starts::{BestCut, Protrusion, WORK_PER_TRY, circle_of_starts, random_shift};
use crate::geometry::Point;
use crate::nest::lattice::{Lattice, LatticePool};
use crate::nest::spot::Spot;

/// With fewer parts of a kind, its lattice is no help.
pub(in crate::nest) const FEWEST_IN_A_BAND: usize = 8;

/// With more parts than this, placing them one by one is too slow, and lattices are always used.
const MOST_PLACED_SINGLY: usize = 200;

/// Otherwise, for variety, only this share of the starts use lattices, and each of those leaves out a kind this often.
const BANDED_SHARE: f32 = 0.85;
const LEFT_OUT_SHARE: f32 = 0.2;

/// The share of those starts with straight bands. The others have rings.
const STRAIGHT_SHARE: f32 = 0.7;

/// How many positions of a lattice its band is the best of. With many parts the position matters little.
const TRIES: usize = 12;
const TRIES_WITH_MANY_PARTS: usize = 2;

/// A stretch of the table.
struct Band {
    /// The direction across a straight band; `None` for a ring.
    across: Option<Point>,
    /// In millimetres from the table's centre: along `across`, or as radii.
    limits: Range<f64>,
}

impl Band {
    /// Between these two shares of the table's area.
    fn new(across: Option<Point>, shares: Range<f64>, radius: f64) -> Self {
        /// The first and the last band have no limit but the table's, whatever rounding does to their shares.
        const ROUNDING: f64 = 1e-6;
        let limit = |share: f64| match across {
            _ if share < ROUNDING => f64::MIN,
            _ if share > 1.0 - ROUNDING => f64::MAX,
            Some(_) => radius * chord_that_cuts_off(share),
            None => radius * share.sqrt(),
        };
        Self { across, limits: limit(shares.start)..limit(shares.end) }
    }

    /// How far `point` is from being `inset` inside.
    fn shortfall(&self, point: Point, inset: f64) -> f32 {
        let position = self.across.map_or_else(|| point.length(), |across| across.dot(point));
        let before = self.limits.start + inset - position;
        let beyond = position + inset - self.limits.end;
        before.max(beyond).max(0.0) as f32
    }
}

/// The signed distance from the centre of a unit disc, by bisection.
fn chord_that_cuts_off(share: f64) -> f64 {
    /// To two millionths of the radius.
    const HALVINGS: usize = 20;
    let share_before = |chord: f64| (chord.asin() + chord * (1.0 - chord * chord).sqrt()) / PI + 0.5;
    let mut low = -1.0;
    let mut high = 1.0;
    for _ in 0..HALVINGS {
        let middle = (low + high) / 2.0;
        if share_before(middle) < share {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// Some of these `counts` of each kind, or none. The others are left to be placed one by one.
pub(super) fn from_lattices(
    relaxer: &mut Relaxer<'_>,
    pools: &[LatticePool],
    counts: &[usize],
    rng: &mut Rng,
) -> Arrangement {
    let problem = relaxer.problem;
    let has_many_parts = counts.iter().sum::<usize>() > MOST_PLACED_SINGLY;
    if !has_many_parts && rng.f32() > BANDED_SHARE {
        return Arrangement::default();
    }
    let area = |kind: u16| counts[usize::from(kind)] as f64 * f64::from(problem.kinds.area(kind));
    let mut sequence: Vec<u16> = (0..counts.len() as u16).collect();
    rng.shuffle(&mut sequence);
    let total_area: f64 = sequence.iter().map(|&kind| area(kind)).sum();
    let direction = Point::from_angle(TAU * rng.f64());
    let across = (rng.f32() < STRAIGHT_SHARE).then_some(direction);
    let tries = if has_many_parts { TRIES_WITH_MANY_PARTS } else { TRIES };

    let mut spots = Vec::new();
    let mut share_taken = 0.0;
    for kind in sequence {
        let shares = share_taken..share_taken + area(kind) / total_area;
        share_taken = shares.end;
        let count = counts[usize::from(kind)];
        let pool = &pools[usize::from(kind)];
        if count < FEWEST_IN_A_BAND || pool.members.is_empty() || (!has_many_parts && rng.f32() < LEFT_OUT_SHARE) {
            continue;
        }
        let cut = BandCut { band: Band::new(across, shares, problem.radius()), lattice: pool.pick(rng), kind, count };
        spots.extend(cut.best_of(tries, relaxer, rng));
    }
    // The neighbour lists are made fastest from parts that are sorted by y.
    spots.sort_unstable_by(|a, b| a.at.y.total_cmp(&b.at.y));
    Arrangement::of(spots)
}

/// The parts of one kind that are to be cut from a lattice for a band.
struct BandCut {
    band: Band,
    lattice: Lattice,
    kind: u16,
    count: usize,
}

impl BandCut {
    fn best_of(&self, tries: usize, relaxer: &mut Relaxer<'_>, rng: &mut Rng) -> Vec<Spot> {
        /// A part lies in its band if its reference point is this share of its size inside.
        const BAND_INSET: f64 = 0.4;
        /// The next band can give way where the table's edge cannot, so reaching into it counts for less.
        const BAND_WEIGHT: f32 = 0.6;
        const WORK_PER_PART: usize = 3;
        let problem = relaxer.problem;
        let regions = problem.kinds.of(self.kind);
        let size = f64::from(regions.size);
        let protrusion = |spot: Spot| {
            // The field knows only the whole table. In a smaller circle, the part is taken for a disc.
            let over_smaller_circle =
                (spot.at.length() + 0.5 * size - problem.radius()) as f32 * problem.inset.min(1.0);
            let over_edge = Protrusion::over_margin(regions, spot).depth.max(over_smaller_circle);
            let out_of_band = BAND_WEIGHT * self.band.shortfall(spot.at, BAND_INSET * size);
            Protrusion { depth: over_edge.hypot(out_of_band), spot: Spot { kind: self.kind, ..spot } }
        };
        let mut best = BestCut::new(self.count, regions.size);
        let mut trial = Vec::new();
        for _ in 0..tries {
            let shift = random_shift(&self.lattice, rng);
            trial.extend(self.lattice.spots_in(circle_of_starts(regions, problem.radius()), shift).map(protrusion));
            relaxer.charge(WORK_PER_PART * trial.len() + WORK_PER_TRY);
            best.offer(&mut trial);
        }
        best.parts.into_iter().map(|part| part.spot).collect()
    }
}
