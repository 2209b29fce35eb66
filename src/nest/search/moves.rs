//! Moves for any table. Most start from a chosen part, which is usually one with much overlap.

use super::arrangement::{Arrangement, Part};
use super::crossover;
use super::mover::Mover;
use super::vacancy::jiggle;
use crate::geometry::Point;
use crate::nest::field::{Xy, to_point, to_xy};
use crate::nest::load::Worth;

/// How many parts a rebuild takes out. More would seldom go back as well as they lay.
const REBUILT_PARTS: std::ops::RangeInclusive<usize> = 2..=4;

impl Mover<'_> {
    pub fn exchange(&mut self, parts: &mut Arrangement, kind: u16) {
        let earlier_parts = parts.len();
        self.add_in_emptiest_spot(parts, kind);
        // With nothing to beat, this is only a short settling.
        self.relaxer.relax(parts, 0.0);
        self.remove_worst(parts, earlier_parts, Some(kind));
    }

    /// The parts go back near where they were, in a random order.
    pub fn rebuild_in_place(&mut self, parts: &mut Arrangement, chosen: usize) {
        let centre = parts.positions[chosen];
        let count = self.rng.usize(REBUILT_PARTS).min(parts.len());
        let mut taken: Vec<u16> = (0..count).map(|_| remove_nearest(parts, centre).oriented.kind).collect();
        self.rng.shuffle(&mut taken);
        for kind in taken {
            self.add_near(parts, kind, centre, self.relaxer.problem.kinds.size);
        }
    }

    /// The parts go back wherever there is the most room.
    pub fn rebuild_anywhere(&mut self, parts: &mut Arrangement, chosen: usize, target: Worth) {
        let centre = parts.positions[chosen];
        for _ in 0..self.rng.usize(REBUILT_PARTS).min(parts.len()) {
            remove_nearest(parts, centre);
        }
        self.fill_up(parts, target);
    }

    /// Most seams are hopeless, so only the best of several is worth relaxing.
    pub fn cross(&mut self, parts: &mut Arrangement, target: Worth, donors: &[&Arrangement]) {
        const TRIES: usize = 6;
        /// How often an arrangement is its own donor.
        const OWN_SHARE: f32 = 0.6;
        /// A part that is missing counts as an overlap of about a third of its size.
        const ENERGY_PER_MISSING_AREA: f32 = 0.1;
        /// A result with less than this many times the present energy has no real seam, and is nothing new.
        const LEAST_ENERGY_FACTOR: f32 = 5.0;
        let problem = self.relaxer.problem;
        let area = parts.len() as f32 * problem.kinds.size.powi(2);
        let mut least_energy = f32::MAX;
        let mut best = None;
        for _ in 0..TRIES {
            let is_own = donors.is_empty() || self.rng.f32() < OWN_SHARE;
            let donor = if is_own { &*parts } else { donors[self.rng.usize(..donors.len())] };
            let trial = crossover::crossed(&problem, parts, donor, target, &mut self.rng);
            self.relaxer.charge(crossover::WORK_PER_PART * parts.len());
            let share_missing = target.saturating_sub(problem.worth_of(&trial)) as f32 / target as f32;
            let energy = self.energy_of(&trial) + ENERGY_PER_MISSING_AREA * share_missing * area;
            if (LEAST_ENERGY_FACTOR * parts.energy..least_energy).contains(&energy) {
                least_energy = energy;
                best = Some(trial);
            }
        }
        let Some(best) = best else { return self.shake(parts) };
        *parts = best;
        self.fill_up(parts, target);
    }

    pub fn slide(&mut self, parts: &mut Arrangement, chosen: usize) {
        /// The shifts spread over this many part sizes, which is enough to reach the next way of interlocking.
        const SHIFT_SPREAD: f32 = 1.5;
        /// Parts within this share of their size from the row's line are in the row.
        const HALF_ROW_WIDTH: f64 = 0.4;
        let size = self.relaxer.problem.kinds.size;
        let rng = &mut self.rng;
        let centre = to_point(parts.positions[chosen]);
        // The row runs towards one of the near neighbours.
        let neighbour = nearest(parts, centre, |part| if part == chosen { f64::INFINITY } else { 1.0 + rng.f64() });
        let along = (to_point(parts.positions[neighbour]) - centre).unit().negated_if(rng.bool());
        let shift = along * f64::from(SHIFT_SPREAD * size * (rng.f32() - 0.5));
        let half_width = HALF_ROW_WIDTH * f64::from(size);
        let is_row_alone = rng.bool();
        let moved_offsets = -half_width..if is_row_alone { half_width } else { f64::MAX };
        for at in &mut parts.positions {
            if moved_offsets.contains(&along.cross(to_point(*at) - centre)) {
                *at = to_xy(to_point(*at) + shift);
            }
        }
    }

    pub fn shake(&mut self, parts: &mut Arrangement) {
        /// As a share of the part's size. More would lose the arrangement's pattern.
        const MOST_SHAKING: f32 = 0.3;
        let amount = MOST_SHAKING * self.relaxer.problem.kinds.size * self.rng.f32();
        for at in &mut parts.positions {
            *at = jiggle(*at, amount, &mut self.rng);
        }
    }
}

pub(super) fn remove_nearest(parts: &mut Arrangement, point: Xy) -> Part {
    parts.remove(nearest(parts, to_point(point), |_| 1.0))
}

/// The part nearest to `point`, once each distance is multiplied by that part's `handicap`.
fn nearest(parts: &Arrangement, point: Point, mut handicap: impl FnMut(usize) -> f64) -> usize {
    /// Keeps an infinite handicap from being multiplied by zero.
    const LEAST_DISTANCE: f64 = 1e-9;
    let distances = parts
        .positions
        .iter()
        .enumerate()
        .map(|(part, &at)| (part, (to_point(at).distance(point) + LEAST_DISTANCE) * handicap(part)));
    distances.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(part, _)| part)
}
