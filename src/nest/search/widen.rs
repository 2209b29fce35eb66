//! Spends the room that is left on the smallest gap.

use super::arrangement::Arrangement;
use super::problem::Problem;
use super::relax::Relaxer;
use crate::nest::spot::Spot;

/// Gaps are not worth resolving more finely than this.
const RESOLUTION_MM: f32 = 0.02;

/// As a share of the part's size. A full table seldom has much more to give.
const FIRST_STEP: f32 = 0.002;

/// The step grows by the first factor until one fails, and shrinks by the second at each that does.
const GROWTH: f32 = 2.0;
const SHRINKING: f32 = 3.0;

/// Raises the gap while relaxation can still make it legal. `None` if it gains nothing.
pub(in crate::nest) fn widen(problem: Problem<'_>, spots: &[Spot], work: u64) -> Option<Vec<Spot>> {
    let mut relaxer = Relaxer::new(problem, work);
    let mut best = Arrangement::of(spots.iter().copied());
    let mut trial = Arrangement::default();
    let mut extra_gap = 0.0;
    let mut step = FIRST_STEP * problem.kinds.size;
    let mut has_failed = false;
    while step > RESOLUTION_MM && relaxer.has_budget() {
        trial.copy_from(&best);
        relaxer.relax_with_gap(&mut trial, 0.0, extra_gap + step);
        if trial.is_legal() {
            std::mem::swap(&mut best, &mut trial);
            extra_gap += step;
            if !has_failed {
                step *= GROWTH;
            }
        } else {
            step /= SHRINKING;
            has_failed = true;
        }
    }
    best.is_legal().then(|| best.spots())
}
