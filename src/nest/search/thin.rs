//! Makes an overfull arrangement legal by taking parts out.

use super::arrangement::Arrangement;
use super::problem::Problem;
use super::relax::Relaxer;
use crate::nest::spot::Spot;

/// One part goes at a time, and one more for each this many, so that a large table needs no more relaxations.
const PARTS_PER_EXTRA_REMOVAL: usize = 80;

/// Thinning ends by itself, so it needs no budget. This is half the range, since a relaxer may overrun its budget.
const UNLIMITED_WORK: u64 = u64::MAX / 2;

/// Those go that overlap most for their size. `None` if the search is stopped first.
pub(in crate::nest) fn thin(problem: Problem<'_>, spots: &[Spot]) -> Option<Vec<Spot>> {
    let mut relaxer = Relaxer::new(problem, UNLIMITED_WORK);
    let mut parts = Arrangement::of(spots.iter().copied());
    let mut energies = Vec::new();
    while parts.len() > 1 && relaxer.has_budget() {
        relaxer.energy_by_part(&parts, &mut energies);
        let energy_per_area = |part: usize| energies[part] / problem.kinds.area(parts.kind_of(part));
        let mut worst: Vec<usize> = (0..parts.len()).collect();
        worst.sort_by(|&a, &b| energy_per_area(b).total_cmp(&energy_per_area(a)));
        worst.truncate(1 + parts.len() / PARTS_PER_EXTRA_REMOVAL);
        // The highest index goes first, so that the lower ones stay valid.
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
