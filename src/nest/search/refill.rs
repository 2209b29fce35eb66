//! Which parts to add to an arrangement that falls short of the target's worth.

use fastrand::Rng;

use super::arrangement::Arrangement;
use super::problem::Problem;
use crate::nest::load::Worth;

/// The number of random choices is itself random, up to this, so that the best choice is likely but not certain.
const MOST_DRAWS: usize = 14;

/// The kinds of parts that bring `parts` up to `target`, the largest first. Where there is a choice, it is the best
/// of a few random ones: that which overshoots least, since more than the target only makes more overlap.
pub(super) fn missing_parts(problem: &Problem<'_>, parts: &Arrangement, target: Worth, rng: &mut Rng) -> Vec<u16> {
    let shortfall = target.saturating_sub(problem.worth_of(parts));
    if shortfall == 0 {
        return Vec::new();
    }
    let left = problem.load.left_beside(parts.kinds());
    let draws = if problem.has_choice(target) { rng.usize(1..=MOST_DRAWS) } else { 1 };
    let choices = (0..draws).map(|_| random_parts(problem, left.clone(), shortfall, rng));
    let mut missing = choices.min_by_key(|kinds| problem.load.worth_of(kinds.iter().copied())).unwrap_or_default();
    largest_first(problem, &mut missing);
    missing
}

/// Large parts need the gaps more than small ones do.
pub(super) fn largest_first(problem: &Problem<'_>, kinds: &mut [u16]) {
    kinds.sort_by(|&a, &b| problem.kinds.area(b).total_cmp(&problem.kinds.area(a)));
}

/// Some of those that are `left`, until they are worth `shortfall`.
fn random_parts(problem: &Problem<'_>, mut left: Vec<usize>, shortfall: Worth, rng: &mut Rng) -> Vec<u16> {
    let mut open: Vec<u16> = (0..left.len() as u16).filter(|&kind| left[usize::from(kind)] > 0).collect();
    let mut drawn = Vec::new();
    let mut worth = 0;
    while worth < shortfall && !open.is_empty() {
        let kind = open[rng.usize(..open.len())];
        drawn.push(kind);
        worth += problem.load.worth_of_one(kind);
        left[usize::from(kind)] -= 1;
        if left[usize::from(kind)] == 0 {
            open.retain(|&other| other != kind);
        }
    }
    drawn
}
