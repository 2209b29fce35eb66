//! Ways out of a local minimum.

use fastrand::Rng;

use super::relax::{Arrangement, Relaxer};
use super::vacancy::{Vacancies, jiggle};
use crate::geometry::Point;
use crate::nest::field::{Xy, to_point, to_xy};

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
    /// The culprit changes places with a part of another kind and a like size.
    Swap,
    /// It changes places with a part of another kind, and takes that one's neighbours out if it needs their room.
    Displace,
}

/// Each move as often as it paid off in trials on the benchmark and the awkward shapes.
const ALONE: [(Move, u32); 6] = [
    (Move::Relocate, 8),
    (Move::Exchange, 12),
    (Move::Rebuild, 7),
    (Move::Slide, 6),
    (Move::Turn, 4),
    (Move::Shake, 1),
];

/// The same for tables of several kinds, from trials on mixed orders.
const MIXED: [(Move, u32); 8] = [
    (Move::Swap, 12),
    (Move::Displace, 4),
    (Move::Rebuild, 14),
    (Move::Relocate, 8),
    (Move::Exchange, 5),
    (Move::Turn, 3),
    (Move::Slide, 1),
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
        let kinds = relaxer.goal.kinds;
        let (count, size) = (parts.len(), kinds.size);
        let suspects = (0..rng.usize(1..=count)).map(|_| rng.usize(..count));
        let culprit = suspects.max_by(|&a, &b| self.blame[a].total_cmp(&self.blame[b])).unwrap_or(0);
        let centre = to_point(parts.at[culprit]);
        let kind = parts.forms[culprit].kind;
        match choose(if kinds.is_mixed() { &MIXED } else { &ALONE }, rng) {
            Move::Turn if kinds.space(kind).outline.may_turn => parts.forms[culprit].turned ^= true,
            Move::Relocate | Move::Turn => {
                self.add(relaxer, parts, kind, rng);
                parts.remove(culprit);
            }
            Move::Exchange => {
                self.add(relaxer, parts, kind, rng);
                relaxer.relax(parts, 0.0);
                self.remove_worst(relaxer, parts, count, Some(kind));
            }
            Move::Swap => self.swap(relaxer, parts, culprit, rng),
            Move::Displace => self.displace(relaxer, parts, culprit, rng),
            Move::Rebuild if kinds.is_mixed() && rng.bool() => {
                let taken = (0..rng.usize(2..=4).min(count)).map(|_| take_nearest(parts, centre).1);
                let mut taken: Vec<u16> = taken.collect();
                rng.shuffle(&mut taken);
                for kind in taken {
                    self.add_near(relaxer, parts, kind, (to_xy(centre), size), rng);
                }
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

    fn swap(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, culprit: usize, rng: &mut Rng) {
        let (kinds, own) = (relaxer.goal.kinds, parts.forms[culprit].kind);
        let unlikeness = |part: usize| match parts.forms[part].kind {
            kind if kind == own => f32::MAX,
            kind => (kinds.area(kind) / kinds.area(own)).ln().abs(),
        };
        let others = (0..rng.usize(2..=6)).map(|_| rng.usize(..parts.len()));
        let other = others.min_by(|&a, &b| unlikeness(a).total_cmp(&unlikeness(b))).filter(|&other| other != culprit);
        let Some(other) = other else { return };
        let [first, second] = [culprit.max(other), culprit.min(other)].map(|part| take(parts, part));
        for (at, kind) in [(first.0, second.1), (second.0, first.1)] {
            self.add_near(relaxer, parts, kind, (at, 0.25 * kinds.space(kind).size), rng);
        }
    }

    fn displace(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, culprit: usize, rng: &mut Rng) {
        const MOST_DISPLACED: usize = 8;
        let kinds = relaxer.goal.kinds;
        let (from, own) = take(parts, culprit);
        let to = if parts.len() > 0 { parts.at[rng.usize(..parts.len())] } else { from };
        let (mut displaced, mut room) = (Vec::new(), 0.0);
        while parts.len() > 0 && displaced.len() < MOST_DISPLACED && room < 0.7 * kinds.area(own) {
            let (_, kind) = take_nearest(parts, to_point(to));
            room += kinds.area(kind);
            displaced.push(kind);
        }
        let size = kinds.space(own).size;
        self.add_near(relaxer, parts, own, (to, 0.4 * size), rng);
        for kind in displaced {
            self.add_near(relaxer, parts, kind, (from, 0.6 * size), rng);
        }
    }

    /// Adds the parts that are missing among the goal's first `count`, the largest first.
    pub fn fill(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, count: usize, rng: &mut Rng) {
        let (kinds, mut missing) = (relaxer.goal.kinds, relaxer.goal.counts(count));
        for form in &parts.forms {
            missing[usize::from(form.kind)] = missing[usize::from(form.kind)].saturating_sub(1);
        }
        let mut order: Vec<u16> = (0..missing.len() as u16).filter(|&kind| missing[usize::from(kind)] > 0).collect();
        order.sort_by(|&a, &b| kinds.area(b).total_cmp(&kinds.area(a)));
        for kind in order {
            for _ in 0..missing[usize::from(kind)] {
                self.add(relaxer, parts, kind, rng);
            }
        }
    }

    /// Adds a part in the emptiest spot.
    fn add(&mut self, relaxer: &mut Relaxer<'_>, parts: &mut Arrangement, kind: u16, rng: &mut Rng) {
        let (vacancy, work) = self.vacancies.find(&relaxer.goal, parts, kind, rng);
        relaxer.charge(work);
        parts.add(vacancy);
    }

    fn add_near(
        &mut self,
        relaxer: &mut Relaxer<'_>,
        parts: &mut Arrangement,
        kind: u16,
        near: (Xy, f32),
        rng: &mut Rng,
    ) {
        let (vacancy, work) = self.vacancies.find_near(&relaxer.goal, parts, kind, near, rng);
        relaxer.charge(work);
        parts.add(vacancy);
    }

    /// Removes the part with the most overlap among the first `among`, if given of that `kind`.
    pub fn remove_worst(
        &mut self,
        relaxer: &mut Relaxer<'_>,
        parts: &mut Arrangement,
        among: usize,
        kind: Option<u16>,
    ) {
        relaxer.blame(parts, &mut self.scratch);
        let eligible = (0..among).filter(|&part| kind.is_none_or(|kind| parts.forms[part].kind == kind));
        parts.remove(eligible.max_by(|&a, &b| self.scratch[a].total_cmp(&self.scratch[b])).unwrap_or(0));
    }
}

/// Removes a part, and returns its place and kind.
fn take(parts: &mut Arrangement, part: usize) -> (Xy, u16) {
    let taken = (parts.at[part], parts.forms[part].kind);
    parts.remove(part);
    taken
}

fn take_nearest(parts: &mut Arrangement, point: Point) -> (Xy, u16) {
    take(parts, nearest(parts, point, |_| 1.0))
}

fn choose(mix: &[(Move, u32)], rng: &mut Rng) -> Move {
    let mut ticket = rng.u32(..mix.iter().map(|(_, share)| share).sum::<u32>());
    let holds_ticket = |&(_, share): &(Move, u32)| {
        let holds = ticket < share;
        ticket = ticket.saturating_sub(share);
        holds
    };
    mix.iter().copied().find(holds_ticket).map_or(Move::Relocate, |(chosen, _)| chosen)
}

/// The part nearest to `point`, once each distance is multiplied by that part's `handicap`.
fn nearest(parts: &Arrangement, point: Point, mut handicap: impl FnMut(usize) -> f64) -> usize {
    let distances =
        parts.at.iter().enumerate().map(|(part, &at)| ((to_point(at).distance(point) + 1e-9) * handicap(part), part));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, part)| part)
}
