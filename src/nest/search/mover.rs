//! Chooses a way out of a local minimum, and has the steps that all moves share.

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::refill;
use super::relax::Relaxer;
use super::vacancy::Vacancies;
use crate::nest::field::Xy;
use crate::nest::load::Worth;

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
    /// The chosen part and up to three neighbours make way for other parts of the load.
    Trade,
    /// A region is replaced by that of another arrangement. See [`super::crossover`].
    Cross,
}

/// Each move with its weight: as often as it paid off in trials on the benchmark and the awkward shapes.
const MOVES_FOR_ONE_KIND: [(Move, u32); 7] = [
    (Move::Cross, 25),
    (Move::Exchange, 14),
    (Move::Relocate, 8),
    (Move::Rebuild, 7),
    (Move::Slide, 6),
    (Move::Turn, 2),
    (Move::Shake, 1),
];

/// The same where given parts of several kinds must all be placed. A crossover only loses there, since the donor's
/// region seldom has the kinds of the one that it replaces.
const MOVES_FOR_GIVEN_PARTS: [(Move, u32); 8] = [
    (Move::Swap, 36),
    (Move::Rebuild, 14),
    (Move::Relocate, 8),
    (Move::Exchange, 5),
    (Move::Turn, 3),
    (Move::Displace, 2),
    (Move::Slide, 1),
    (Move::Shake, 1),
];

/// The same where the search may choose among several kinds.
const MOVES_WITH_A_CHOICE: [(Move, u32); 10] = [
    (Move::Trade, 25),
    (Move::Rebuild, 14),
    (Move::Relocate, 8),
    (Move::Exchange, 5),
    (Move::Cross, 3),
    (Move::Turn, 3),
    (Move::Swap, 2),
    (Move::Displace, 2),
    (Move::Slide, 1),
    (Move::Shake, 1),
];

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
    /// Each part's energy for its area, in the arrangement that moves start from.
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
        for (energy, kind) in self.energies.iter_mut().zip(parts.kinds()) {
            *energy /= self.relaxer.problem.kinds.area(kind);
        }
    }

    /// Afterwards the parts are still worth `target`. `donors` are other promising arrangements.
    pub fn make_random_move(&mut self, parts: &mut Arrangement, target: Worth, donors: &[&Arrangement]) {
        let problem = self.relaxer.problem;
        let kinds = problem.kinds;
        let chosen = self.choose_part(parts.len());
        let kind = parts.kind_of(chosen);
        let weighted: &[(Move, u32)] = if problem.has_choice(target) {
            &MOVES_WITH_A_CHOICE
        } else if kinds.is_mixed() {
            &MOVES_FOR_GIVEN_PARTS
        } else {
            &MOVES_FOR_ONE_KIND
        };
        match choose_move(weighted, &mut self.rng) {
            Move::Trade => self.trade(parts, chosen, target),
            Move::Cross => self.cross(parts, target, donors),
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
            Move::Rebuild => self.rebuild_anywhere(parts, chosen, target),
            Move::Slide => self.slide(parts, chosen),
            Move::Shake => self.shake(parts),
        }
    }

    /// By a tournament of random size, so that the worst parts are the likeliest and any is possible. Among several
    /// kinds the tournaments are smaller, since a part that lies well may still be better elsewhere.
    fn choose_part(&mut self, count: usize) -> usize {
        let largest = if self.relaxer.problem.kinds.is_mixed() { count.isqrt() } else { count };
        let tournament_size = self.rng.usize(1..=largest);
        let entrants = (0..tournament_size).map(|_| self.rng.usize(..count));
        entrants.max_by(|&a, &b| self.energies[a].total_cmp(&self.energies[b])).unwrap_or(0)
    }

    /// Of `parts` as they lie, with each overlap counted for both of its parts.
    pub fn energy_of(&mut self, parts: &Arrangement) -> f32 {
        self.relaxer.energy_by_part(parts, &mut self.trial_energies);
        self.trial_energies.iter().sum()
    }

    /// Adds parts until they are worth `target`.
    pub fn fill_up(&mut self, parts: &mut Arrangement, target: Worth) {
        for kind in refill::missing_parts(&self.relaxer.problem, parts, target, &mut self.rng) {
            self.add_in_emptiest_spot(parts, kind);
        }
    }

    /// Adds parts until there are these `counts` of each kind.
    pub fn fill_up_to_counts(&mut self, parts: &mut Arrangement, mut counts: Vec<usize>) {
        for kind in parts.kinds() {
            counts[usize::from(kind)] -= 1;
        }
        let mut missing: Vec<u16> =
            (0..).zip(counts).flat_map(|(kind, count)| std::iter::repeat_n(kind, count)).collect();
        refill::largest_first(&self.relaxer.problem, &mut missing);
        for kind in missing {
            self.add_in_emptiest_spot(parts, kind);
        }
    }

    pub fn add_in_emptiest_spot(&mut self, parts: &mut Arrangement, kind: u16) {
        parts.add(self.vacancies.find(&self.relaxer.problem, parts, kind, &mut self.rng));
        self.relaxer.charge(self.vacancies.work);
    }

    pub fn add_near(&mut self, parts: &mut Arrangement, kind: u16, centre: Xy, reach: f32) {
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
