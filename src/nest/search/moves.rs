//! Ways out of a local minimum. Each starts from a chosen part, which is usually one with much overlap.

use fastrand::Rng;

use super::arrangement::{Arrangement, Part};
use super::relax::Relaxer;
use super::vacancy::{Vacancies, jiggle};
use crate::geometry::Point;
use crate::nest::field::{Xy, to_point, to_xy};

#[derive(Clone, Copy)]
enum Move {
    /// The chosen part goes to the emptiest spot.
    Relocate,
    /// A part is added in the emptiest spot, and whichever then fits worst is removed.
    Exchange,
    /// The chosen part and its neighbours are taken out and put back one by one.
    Rebuild,
    /// The chosen part's row, or all on one side of it, slides along the row.
    Slide,
    /// The chosen part is turned by 180°.
    Turn,
    /// Every part moves a little.
    Shake,
    /// The chosen part changes places with one of another kind and a like size.
    Swap,
    /// It goes to a random part's place, and as many parts there as make room for it go to its own.
    Displace,
}

/// Each move with its weight: as often as it paid off in trials on the benchmark and the awkward shapes.
const MOVES_FOR_ONE_KIND: [(Move, u32); 6] = [
    (Move::Relocate, 8),
    (Move::Exchange, 12),
    (Move::Rebuild, 7),
    (Move::Slide, 6),
    (Move::Turn, 4),
    (Move::Shake, 1),
];

/// The same for tables of several kinds, from trials on mixed orders.
const MOVES_FOR_SEVERAL_KINDS: [(Move, u32); 8] = [
    (Move::Swap, 12),
    (Move::Displace, 4),
    (Move::Rebuild, 14),
    (Move::Relocate, 8),
    (Move::Exchange, 5),
    (Move::Turn, 3),
    (Move::Slide, 1),
    (Move::Shake, 1),
];

/// How many parts a rebuild takes out. More would seldom go back as well as they lay.
const REBUILT_PARTS: std::ops::RangeInclusive<usize> = 2..=4;

fn choose_move(weighted: &[(Move, u32)], rng: &mut Rng) -> Move {
    let mut ticket = rng.u32(..weighted.iter().map(|(_, weight)| weight).sum::<u32>());
    for &(candidate, weight) in weighted {
        if ticket < weight {
            return candidate;
        }
        ticket -= weight;
    }
    Move::Relocate
}

/// Changes arrangements, with one task's random numbers and on its budget.
pub(super) struct Mover<'a> {
    pub relaxer: Relaxer<'a>,
    pub rng: Rng,
    /// Each part's energy in the arrangement that moves start from.
    energies: Vec<f32>,
    /// The same for an arrangement on the way, kept to spare allocations.
    trial_energies: Vec<f32>,
    vacancies: Vacancies,
}

impl<'a> Mover<'a> {
    pub fn new(relaxer: Relaxer<'a>, rng: Rng) -> Self {
        Self { relaxer, rng, energies: Vec::new(), trial_energies: Vec::new(), vacancies: Vacancies::default() }
    }

    /// The next moves are made on copies of `parts`.
    pub fn start_from(&mut self, parts: &Arrangement) {
        self.relaxer.energy_by_part(parts, &mut self.energies);
    }

    pub fn make_random_move(&mut self, parts: &mut Arrangement) {
        let kinds = self.relaxer.problem.kinds;
        let chosen = self.choose_part(parts.len());
        let kind = parts.kind_of(chosen);
        let weighted: &[(Move, u32)] = if kinds.is_mixed() { &MOVES_FOR_SEVERAL_KINDS } else { &MOVES_FOR_ONE_KIND };
        match choose_move(weighted, &mut self.rng) {
            Move::Turn if kinds.of(kind).shape.may_turn => parts.oriented[chosen].turned ^= true,
            Move::Relocate | Move::Turn => {
                // It is added first, so that its old place is not the emptiest.
                self.add_in_emptiest_spot(parts, kind);
                parts.remove(chosen);
            }
            Move::Exchange => self.exchange(parts, kind),
            Move::Swap => self.swap(parts, chosen),
            Move::Displace => self.displace(parts, chosen),
            Move::Rebuild if kinds.is_mixed() && self.rng.bool() => self.rebuild_in_place(parts, chosen),
            Move::Rebuild => self.rebuild_anywhere(parts, chosen),
            Move::Slide => self.slide(parts, chosen),
            Move::Shake => self.shake(parts),
        }
    }

    /// By a tournament of random size, so that the worst parts are the likeliest and any is possible.
    fn choose_part(&mut self, count: usize) -> usize {
        let tournament_size = self.rng.usize(1..=count);
        let entrants = (0..tournament_size).map(|_| self.rng.usize(..count));
        entrants.max_by(|&a, &b| self.energies[a].total_cmp(&self.energies[b])).unwrap_or(0)
    }

    fn exchange(&mut self, parts: &mut Arrangement, kind: u16) {
        let earlier_parts = parts.len();
        self.add_in_emptiest_spot(parts, kind);
        // With nothing to beat, this is only a short settling.
        self.relaxer.relax(parts, 0.0);
        self.remove_worst(parts, earlier_parts, Some(kind));
    }

    /// The parts go back near where they were, in a random order.
    fn rebuild_in_place(&mut self, parts: &mut Arrangement, chosen: usize) {
        let centre = parts.positions[chosen];
        let count = self.rng.usize(REBUILT_PARTS).min(parts.len());
        let mut taken: Vec<u16> = (0..count).map(|_| remove_nearest(parts, centre).oriented.kind).collect();
        self.rng.shuffle(&mut taken);
        for kind in taken {
            self.add_near(parts, kind, centre, self.relaxer.problem.kinds.size);
        }
    }

    /// The parts go back wherever there is the most room.
    fn rebuild_anywhere(&mut self, parts: &mut Arrangement, chosen: usize) {
        let centre = parts.positions[chosen];
        let count = parts.len();
        for _ in 0..self.rng.usize(REBUILT_PARTS).min(count) {
            remove_nearest(parts, centre);
        }
        self.fill_up(parts, count);
    }

    fn slide(&mut self, parts: &mut Arrangement, chosen: usize) {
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

    fn shake(&mut self, parts: &mut Arrangement) {
        /// As a share of the part's size. More would lose the arrangement's pattern.
        const MOST_SHAKING: f32 = 0.3;
        let amount = MOST_SHAKING * self.relaxer.problem.kinds.size * self.rng.f32();
        for at in &mut parts.positions {
            *at = jiggle(*at, amount, &mut self.rng);
        }
    }

    fn swap(&mut self, parts: &mut Arrangement, chosen: usize) {
        /// The partner is the most alike in area among so many random parts.
        const PARTNERS_TRIED: std::ops::RangeInclusive<usize> = 2..=6;
        /// Each finds its best place within this share of its size from the other's.
        const REACH: f32 = 0.25;
        let kinds = self.relaxer.problem.kinds;
        let own_kind = parts.kind_of(chosen);
        let difference = |part: usize| match parts.kind_of(part) {
            kind if kind == own_kind => f32::MAX,
            kind => (kinds.area(kind) / kinds.area(own_kind)).ln().abs(),
        };
        let tries = self.rng.usize(PARTNERS_TRIED);
        let partner =
            (0..tries).map(|_| self.rng.usize(..parts.len())).min_by(|&a, &b| difference(a).total_cmp(&difference(b)));
        let Some(partner) = partner.filter(|&partner| partner != chosen) else { return };
        // The higher index goes first, so that the lower one stays valid.
        let first = parts.remove(chosen.max(partner));
        let second = parts.remove(chosen.min(partner));
        for (moved, to) in [(second, first.at), (first, second.at)] {
            let kind = moved.oriented.kind;
            self.add_near(parts, kind, to, REACH * kinds.of(kind).size);
        }
    }

    fn displace(&mut self, parts: &mut Arrangement, chosen: usize) {
        /// More small parts than this seldom find their places again.
        const MOST_DISPLACED: usize = 8;
        /// The displaced parts need free only this share of its area, since there are gaps between them too.
        const ROOM_NEEDED: f32 = 0.7;
        /// As shares of the chosen part's size: how far it looks for its place, and how far the others do.
        const OWN_REACH: f32 = 0.4;
        const REACH_OF_DISPLACED: f32 = 0.6;
        let kinds = self.relaxer.problem.kinds;
        let Part { at: from, oriented } = parts.remove(chosen);
        let to = if parts.len() > 0 { parts.positions[self.rng.usize(..parts.len())] } else { from };
        let mut displaced = Vec::new();
        let mut room = 0.0;
        while parts.len() > 0 && displaced.len() < MOST_DISPLACED && room < ROOM_NEEDED * kinds.area(oriented.kind) {
            let kind = remove_nearest(parts, to).oriented.kind;
            room += kinds.area(kind);
            displaced.push(kind);
        }
        let size = kinds.of(oriented.kind).size;
        self.add_near(parts, oriented.kind, to, OWN_REACH * size);
        for kind in displaced {
            self.add_near(parts, kind, from, REACH_OF_DISPLACED * size);
        }
    }

    /// Adds the parts that are missing among the problem's first `count`, the largest first.
    pub fn fill_up(&mut self, parts: &mut Arrangement, count: usize) {
        let kinds = self.relaxer.problem.kinds;
        let mut missing = self.relaxer.problem.counts(count);
        for present in &parts.oriented {
            let of_its_kind = &mut missing[usize::from(present.kind)];
            *of_its_kind = of_its_kind.saturating_sub(1);
        }
        let mut by_size: Vec<u16> = (0..missing.len() as u16).filter(|&kind| missing[usize::from(kind)] > 0).collect();
        by_size.sort_by(|&a, &b| kinds.area(b).total_cmp(&kinds.area(a)));
        for kind in by_size {
            for _ in 0..missing[usize::from(kind)] {
                self.add_in_emptiest_spot(parts, kind);
            }
        }
    }

    fn add_in_emptiest_spot(&mut self, parts: &mut Arrangement, kind: u16) {
        parts.add(self.vacancies.find(&self.relaxer.problem, parts, kind, &mut self.rng));
        self.relaxer.charge(self.vacancies.work);
    }

    fn add_near(&mut self, parts: &mut Arrangement, kind: u16, centre: Xy, reach: f32) {
        parts.add(self.vacancies.find_near(&self.relaxer.problem, parts, kind, centre, reach, &mut self.rng));
        self.relaxer.charge(self.vacancies.work);
    }

    /// Removes the part with the most overlap among the first `among`, and of that `kind` if one is given.
    pub fn remove_worst(&mut self, parts: &mut Arrangement, among: usize, kind: Option<u16>) {
        self.relaxer.energy_by_part(parts, &mut self.trial_energies);
        let eligible = (0..among).filter(|&part| kind.is_none_or(|kind| parts.kind_of(part) == kind));
        let worst = eligible.max_by(|&a, &b| self.trial_energies[a].total_cmp(&self.trial_energies[b]));
        parts.remove(worst.unwrap_or(0));
    }
}

fn remove_nearest(parts: &mut Arrangement, point: Xy) -> Part {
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
