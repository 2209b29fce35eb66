//! Makes an overfull arrangement legal by taking parts out.

use super::goal::Problem;
use super::relax::{Arrangement, Relaxer};
use crate::nest::space::Spot;

/// Those go that overlap most for their size. `None` if the search is stopped first.
pub(in crate::nest) fn thin(goal: Problem<'_>, spots: &[Spot]) -> Option<Vec<Spot>> {
    /// One part in this many goes at a time.
    const BATCH_DIVISOR: usize = 80;
    let (mut relaxer, mut parts, mut blame) =
        (Relaxer::new(goal, u64::MAX / 2), Arrangement::of(spots.iter().copied()), Vec::new());
    while parts.len() > 1 && relaxer.has_budget() {
        relaxer.blame(&parts, &mut blame);
        let weight = |part: usize| blame[part] / goal.kinds.area(parts.forms[part].kind);
        let mut worst: Vec<usize> = (0..parts.len()).collect();
        worst.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        worst.truncate(1 + parts.len() / BATCH_DIVISOR);
        worst.sort_unstable();
        for part in worst.into_iter().rev() {
            parts.remove(part);
        }
        relaxer.relax(&mut parts, 0.0);
        if parts.is_legal() {
            return Some(parts.spots());
        }
    }
    None
}
