//! Ways out of a local minimum.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::relax::{Arrangement, Relaxer};
use crate::geometry::Point;
use crate::nest::field::{Xy, to_point, to_xy};
use crate::nest::space::facing;
use crate::nest::tune;

pub(super) const MOVES: usize = 8;

/// Scratch space for the moves.
#[derive(Default)]
pub(super) struct Mover {
    /// Each part's share of the energy, in the arrangement that moves start from.
    pub blame: Vec<f32>,
    by_height: Vec<(Xy, bool)>,
}

impl Mover {
    pub fn perturb(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, rng: &mut Rng) -> usize {
        let space = relaxer.space;
        let size = space.size;
        let weights = [
            tune("W0", 4.0),
            tune("W1", 1.0),
            tune("W2", 1.0),
            tune("W3", 1.0),
            tune("W4", 1.0),
            tune("W5", 1.0),
            tune("W6", 1.0),
            tune("W7", 1.0),
        ];
        let mut pick = rng.f32() * weights.iter().sum::<f32>();
        let mut kind = weights
            .iter()
            .position(|w| {
                pick -= w;
                pick < 0.0
            })
            .unwrap_or(0);
        if !space.outline.may_turn && matches!(kind, 1 | 5) {
            kind = 0;
        }
        let culprit = self.culprit(rng);
        let centre = to_point(parts.at[culprit]);
        match kind {
            0 => (parts.at[culprit], parts.turned[culprit]) = self.vacancy(relaxer, parts, rng),
            1 => parts.turned[culprit] ^= true,
            2 => {
                let amount = size * tune("SHAKE", 0.3) * rng.f32();
                parts.at.iter_mut().for_each(|at| jiggle(at, amount, rng));
            }
            3 => {
                let radius = f64::from(size * (1.0 + 1.5 * rng.f32()));
                parts
                    .at
                    .iter_mut()
                    .filter(|at| to_point(**at).distance(centre) < radius)
                    .for_each(|at| jiggle(at, tune("LOCAL", 0.5) * size, rng));
            }
            4 => {
                // Slide a row, or everything on one side of a line.
                let along = (nearest(parts, culprit, rng) - centre).unit();
                let shift = along * f64::from(size * (rng.f32() - 0.5) * 1.5);
                let (low, high) = if rng.bool() { (-0.4, 0.4) } else { (-0.4, f64::MAX) };
                let side = if rng.bool() { 1.0 } else { -1.0 };
                for at in parts
                    .at
                    .iter_mut()
                    .filter(|at| (low..high).contains(&(side * along.cross(to_point(**at) - centre) / f64::from(size))))
                {
                    *at = to_xy(to_point(*at) + shift);
                }
            }
            5 => {
                // Turn a whole group about its middle, which keeps its inner fit.
                let pivot = centre.lerp(nearest(parts, culprit, rng), 0.5);
                let radius = pivot.distance(centre) * 1.01 + f64::from(size * rng.f32() * rng.f32());
                for (at, turned) in
                    parts.at.iter_mut().zip(&mut parts.turned).filter(|(at, _)| to_point(**at).distance(pivot) < radius)
                {
                    (*at, *turned) = (to_xy(pivot * 2.0 - to_point(*at)), !*turned);
                }
            }
            6 => {
                // Move everything, and seat the part that is pushed furthest out on the other side.
                let shift = Point::from_angle(rng.f64() * TAU) * f64::from(size * tune("SHIFT", 0.4) * rng.f32());
                parts.at.iter_mut().for_each(|at| *at = to_xy(to_point(*at) + shift));
                for part in 0..parts.len() {
                    if space.wall.rough_distance(facing(parts.at[part], parts.turned[part])) < -tune("OUT", 0.25) * size
                    {
                        (parts.at[part], parts.turned[part]) = self.vacancy(relaxer, parts, rng);
                    }
                }
            }
            _ => {
                let spot = parts.at[culprit];
                parts.remove(culprit);
                if rng.bool() && parts.len() > 1 {
                    let second = (0..parts.len())
                        .min_by(|&a, &b| {
                            to_point(parts.at[a])
                                .distance(to_point(spot))
                                .total_cmp(&to_point(parts.at[b]).distance(to_point(spot)))
                        })
                        .unwrap_or(0);
                    parts.remove(second);
                    let vacancy = self.vacancy(relaxer, parts, rng);
                    parts.add(vacancy);
                }
                let vacancy = self.vacancy(relaxer, parts, rng);
                parts.add(vacancy);
            }
        }
        kind
    }

    /// A random part, probably one with much overlap.
    fn culprit(&self, rng: &mut Rng) -> usize {
        let tries = 1 + rng.usize(..1 + (self.blame.len() as f32 * tune("CULPRIT", 0.3)) as usize);
        (0..tries)
            .map(|_| rng.usize(..self.blame.len()))
            .max_by(|&a, &b| self.blame[a].total_cmp(&self.blame[b]))
            .unwrap_or(0)
    }

    /// The emptiest of many random spots along the margin and against other parts.
    pub fn vacancy(&mut self, relaxer: &mut Relaxer<'_>, parts: &Arrangement, rng: &mut Rng) -> (Xy, bool) {
        let space = relaxer.space;
        self.by_height.clear();
        self.by_height.extend(parts.at.iter().copied().zip(parts.turned.iter().copied()));
        self.by_height.sort_unstable_by(|a, b| a.0[1].total_cmp(&b.0[1]));
        let mut work = 3 * parts.len();
        let mut cost = |(at, turned): (Xy, bool), limit: f32| {
            let squared = |distance: f32| distance.min(0.0).max(-1e9).powi(2);
            let mut cost = squared(space.wall.rough_distance(facing(at, turned)));
            let first = self.by_height.partition_point(|(other, _)| other[1] < at[1] - space.reach[1]);
            work += 8;
            for &(other, other_turned) in
                self.by_height[first..].iter().take_while(|(other, _)| other[1] < at[1] + space.reach[1])
            {
                if cost >= limit {
                    break;
                }
                if (other[0] - at[0]).abs() < space.reach[0] {
                    let (field, offset) = space.pair([other[0] - at[0], other[1] - at[1]], [turned, other_turned]);
                    cost += squared(field.rough_distance(offset));
                    work += 2;
                }
            }
            cost
        };
        let rim = &space.wall.rings[0];
        let samples = (tune("SAMPLES", 2.0) * (20.0 + parts.len() as f32) * (0.2 + rng.f32())) as usize;
        let mut best = (([0.0; 2], false), f32::MAX);
        for sample in 0..samples + 30 {
            let turned = space.outline.may_turn && rng.bool();
            let spot = if sample >= samples {
                let (mut at, turned) = best.0;
                jiggle(&mut at, 0.2 * space.size * (samples + 30 - sample) as f32 / 30.0, rng);
                (at, turned)
            } else {
                let inwards = if rng.f32() < tune("RIM", 0.7) { 1.0 } else { rng.f64().sqrt() };
                (to_xy(rim[rng.usize(..rim.len())].negated_if(turned) * inwards), turned)
            };
            let cost = cost(spot, best.1);
            if cost < best.1 {
                best = (spot, cost);
            }
        }
        relaxer.charge(work);
        best.0
    }
}

fn jiggle(at: &mut Xy, amount: f32, rng: &mut Rng) {
    *at = at.map(|coordinate| coordinate + amount * (2.0 * rng.f32() - 1.0));
}

/// The position of one of the parts next to `part`.
fn nearest(parts: &Arrangement, part: usize, rng: &mut Rng) -> Point {
    let centre = to_point(parts.at[part]);
    let others = (0..parts.len()).filter(|&other| other != part).map(|other| to_point(parts.at[other]));
    others
        .map(|at| (at.distance(centre) * (1.0 + rng.f64()), at))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(centre, |found| found.1)
}
