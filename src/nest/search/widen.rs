//! Spends the room that is left on the smallest gap.

use super::goal::Problem;
use super::relax::{Arrangement, Relaxer};
use crate::nest::space::Spot;

/// Gaps are not worth resolving more finely than this.
const RESOLUTION_MM: f32 = 0.02;

/// Raises the gap while relaxation can still make it legal. `None` if it gains nothing.
pub(in crate::nest) fn widen(goal: Problem<'_>, spots: &[Spot], work: u64) -> Option<Vec<Spot>> {
    let mut relaxer = Relaxer::new(goal, work);
    let (mut best, mut trial) = (Arrangement::of(spots.iter().copied()), Arrangement::default());
    let (mut reached, mut step, mut has_failed) = (0.0, 0.002 * goal.kinds.size, false);
    while step > RESOLUTION_MM && relaxer.has_budget() {
        trial.copy_from(&best);
        relaxer.relax_with_gap(&mut trial, 0.0, reached + step);
        if trial.is_legal() {
            std::mem::swap(&mut best, &mut trial);
            reached += step;
            step *= if has_failed { 1.0 } else { 2.0 };
        } else {
            (step, has_failed) = (step / 3.0, true);
        }
    }
    best.is_legal().then(|| best.spots())
}
