//! Starts for several kinds: each kind that has a lattice gets a band or a ring of the table, as large as it needs.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::relax::{Arrangement, Relaxer};
use super::starts::{Protrusion, candidate};
use crate::geometry::Point;
use crate::nest::lattice::LatticePool;
use crate::nest::space::Spot;

/// With fewer parts of a kind, its lattice is no help.
pub(in crate::nest) const FEWEST_IN_A_BAND: usize = 8;

/// With more parts than this, placing them one by one is too slow, and lattices are always used.
const MOST_PLACED_SINGLY: usize = 200;

/// How often lattices are used otherwise.
const BANDED_SHARE: f32 = 0.6;

/// How many positions of a lattice its band is the best of.
const TRIES: usize = 12;

/// A part of the table, in millimetres.
#[derive(Clone, Copy)]
struct Band {
    /// Across the band; `None` for a ring.
    across: Option<Point>,
    limits: [f64; 2],
}

impl Band {
    /// Between these two shares of the table's area.
    fn new(across: Option<Point>, shares: [f64; 2], radius: f64) -> Self {
        let limit = |share: f64| match across {
            _ if share < 1e-6 => f64::MIN,
            _ if share > 1.0 - 1e-6 => f64::MAX,
            Some(_) => radius * chord_that_cuts_off(share),
            None => radius * share.sqrt(),
        };
        Self { across, limits: shares.map(limit) }
    }

    /// How far `point` is from being `inset` inside.
    fn miss(&self, point: Point, inset: f64) -> f32 {
        let position = self.across.map_or_else(|| point.length(), |across| across.dot(point));
        (self.limits[0] + inset - position).max(position + inset - self.limits[1]).max(0.0) as f32
    }
}

/// Its distance from the centre of a unit disc.
fn chord_that_cuts_off(share: f64) -> f64 {
    let (mut low, mut high) = (-1.0_f64, 1.0_f64);
    for _ in 0..20 {
        let middle = (low + high) / 2.0;
        if (middle.asin() + middle * (1.0 - middle * middle).sqrt()) / PI + 0.5 < share {
            low = middle
        } else {
            high = middle
        }
    }
    low
}

/// Some of the goal's first `count` parts, or none. The others are left to be placed one by one.
pub(super) fn from_lattices(
    relaxer: &mut Relaxer<'_>,
    pools: &[LatticePool],
    count: usize,
    rng: &mut Rng,
) -> Arrangement {
    let (goal, is_large) = (relaxer.goal, count > MOST_PLACED_SINGLY);
    if !is_large && rng.f32() > BANDED_SHARE {
        return Arrangement::default();
    }
    let counts = goal.counts(count);
    let area = |kind: u16| counts[usize::from(kind)] as f64 * f64::from(goal.kinds.area(kind));
    let mut order: Vec<u16> = (0..counts.len() as u16).collect();
    rng.shuffle(&mut order);
    let (total, across) = (order.iter().map(|&kind| area(kind)).sum::<f64>(), Point::from_angle(TAU * rng.f64()));
    let across = (rng.f32() < 0.7).then_some(across);

    let (mut spots, mut share) = (Vec::new(), 0.0);
    for kind in order {
        let (wanted, lattices) = (counts[usize::from(kind)], &pools[usize::from(kind)].members);
        let shares = [share, share + area(kind) / total];
        share = shares[1];
        if wanted < FEWEST_IN_A_BAND || lattices.is_empty() || (!is_large && rng.f32() < 0.2) {
            continue;
        }
        let (space, band) = (goal.kinds.space(kind), Band::new(across, shares, goal.radius()));
        let lattice = lattices[(rng.f32().powi(3) * lattices.len() as f32) as usize].lattice;
        let (mut best, mut trial): ((f32, Vec<Protrusion>), Vec<Protrusion>) = ((f32::MAX, Vec::new()), Vec::new());
        for _ in 0..if is_large { 2 } else { TRIES } {
            trial.clear();
            for spot in lattice
                .spots(lattice.a * rng.f64() + lattice.b * rng.f64(), goal.radius() + 0.3 * f64::from(space.size))
            {
                let over = candidate(space, spot)
                    .0
                    .max((spot.at.length() + 0.5 * f64::from(space.size) - goal.radius()) as f32 * goal.inset.min(1.0));
                trial.push((over.hypot(0.6 * band.miss(spot.at, 0.4 * f64::from(space.size))), Spot { kind, ..spot }));
            }
            relaxer.charge(3 * trial.len() + 20);
            if trial.len() > wanted {
                trial.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0));
                trial.truncate(wanted);
            }
            let cost = trial.iter().map(|(out, _)| out * out).sum::<f32>()
                + (wanted - trial.len()) as f32 * space.size * space.size;
            if cost < best.0 {
                best.0 = cost;
                std::mem::swap(&mut best.1, &mut trial);
            }
        }
        spots.extend(best.1.into_iter().map(|(_, spot)| spot));
    }
    spots.sort_unstable_by(|a, b| a.at.y.total_cmp(&b.at.y));
    Arrangement::of(spots)
}
