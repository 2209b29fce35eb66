//! Ways out of a local minimum.

use fastrand::Rng;

use super::relax::{Arrangement, Relaxer};
use super::vacancy::{Vacancies, jiggle};
use crate::geometry::Point;
use crate::nest::field::{to_point, to_xy};

#[derive(Clone, Copy)]
enum Move {
    /// The culprit goes to the emptiest spot.
    Relocate,
    /// A part is added in the emptiest spot, and whichever then fits worst is removed.
    Exchange,
    /// The culprit and its neighbours are taken out and put back one by one.
    Rebuild,
    /// The culprit's row, or all on one side of it, slides along the row.
    Slide,
    Turn,
    Shake,
}

/// Each move as often as it paid off in trials on the benchmark and the awkward shapes.
const MIX: [(Move, u32); 6] = [
    (Move::Relocate, 8),
    (Move::Exchange, 12),
    (Move::Rebuild, 7),
    (Move::Slide, 6),
    (Move::Turn, 4),
    (Move::Shake, 1),
];

#[derive(Default)]
pub(super) struct Mover {
    /// Each part's share of the energy, in the arrangement that moves start from.
    blame: Vec<f32>,
    scratch: Vec<f32>,
    vacancies: Vacancies,
}

impl Mover {
    /// Notes who is to blame in `parts`, from which the next moves start.
    pub fn study(&mut self, relaxer: &mut Relaxer<'_>, parts: &Arrangement) {
        relaxer.blame(parts, &mut self.blame);
    }

    pub fn perturb(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, rng: &mut Rng) {
        let (count, size) = (parts.len(), relaxer.space.size);
        let suspects = (0..rng.usize(1..=count)).map(|_| rng.usize(..count));
        let culprit = suspects.max_by(|&a, &b| self.blame[a].total_cmp(&self.blame[b])).unwrap_or(0);
        let centre = to_point(parts.at[culprit]);
        match choose(rng) {
            Move::Turn if relaxer.space.outline.may_turn => parts.turned[culprit] ^= true,
            Move::Relocate | Move::Turn => {
                self.fill(relaxer, parts, count + 1, rng);
                parts.remove(culprit);
            }
            Move::Exchange => {
                self.fill(relaxer, parts, count + 1, rng);
                relaxer.relax(parts, 0.0);
                self.remove_worst(relaxer, parts, count);
            }
            Move::Rebuild => {
                for _ in 0..rng.usize(2..=4).min(count) {
                    parts.remove(nearest(parts, centre, |_| 1.0));
                }
                self.fill(relaxer, parts, count, rng);
            }
            Move::Slide => {
                let neighbour =
                    nearest(parts, centre, |part| if part == culprit { f64::INFINITY } else { 1.0 + rng.f64() });
                let along = (to_point(parts.at[neighbour]) - centre).unit().negated_if(rng.bool());
                let shift = along * f64::from(1.5 * size * (rng.f32() - 0.5));
                let band = -0.4 * f64::from(size)..if rng.bool() { 0.4 * f64::from(size) } else { f64::MAX };
                for at in parts.at.iter_mut().filter(|at| band.contains(&along.cross(to_point(**at) - centre))) {
                    *at = to_xy(to_point(*at) + shift);
                }
            }
            Move::Shake => {
                let amount = 0.3 * size * rng.f32();
                parts.at.iter_mut().for_each(|at| *at = jiggle(*at, amount, rng));
            }
        }
    }

    /// Adds parts in the emptiest spots until there are `count`.
    pub fn fill(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, count: usize, rng: &mut Rng) {
        while parts.len() < count {
            let (vacancy, work) = self.vacancies.find(relaxer.space, parts, rng);
            relaxer.charge(work);
            parts.add(vacancy);
        }
    }

    /// Removes the part with the most overlap among the first `among`.
    pub fn remove_worst(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, among: usize) {
        relaxer.blame(parts, &mut self.scratch);
        parts.remove((0..among).max_by(|&a, &b| self.scratch[a].total_cmp(&self.scratch[b])).unwrap_or(0));
    }
}

fn choose(rng: &mut Rng) -> Move {
    let mut ticket = rng.u32(..MIX.iter().map(|(_, share)| share).sum::<u32>());
    let holds_ticket = |&(_, share): &(Move, u32)| {
        let holds = ticket < share;
        ticket = ticket.saturating_sub(share);
        holds
    };
    MIX.into_iter().find(holds_ticket).map_or(Move::Relocate, |(chosen, _)| chosen)
}

/// The part nearest to `point`, once each distance is multiplied by that part's `handicap`.
fn nearest(parts: &Arrangement, point: Point, mut handicap: impl FnMut(usize) -> f64) -> usize {
    let distances =
        parts.at.iter().enumerate().map(|(part, &at)| ((to_point(at).distance(point) + 1e-9) * handicap(part), part));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, part)| part)
}
