//! The lattices that are worth starting from.

use rayon::prelude::*;

use super::pattern::Lattice;
use super::{find, slide};
use crate::geometry::Point;
use crate::nest::control::{Control, task_rng};
use crate::nest::space::{Regions, Spot};

/// Lattices whose vectors differ by less than this share of the part's size are the same.
const RESEMBLANCE: f64 = 0.05;

/// How hard the table's position on each lattice is searched for.
const SHIFT_SPLITS: usize = 150;

/// A lattice, and the most of it that fits on the table.
#[derive(Clone, Copy)]
pub(in crate::nest) struct FittedLattice {
    pub lattice: Lattice,
    pub shift: Point,
    pub count: usize,
}

/// Distinct legal lattices, the most promising first.
#[derive(Default)]
pub(in crate::nest) struct LatticePool {
    pub members: Vec<FittedLattice>,
    batches: usize,
}

/// How much of a search for lattices to do.
#[derive(Clone, Copy)]
pub(in crate::nest) struct LatticeBudget {
    pub tasks: usize,
    pub work_per_task: u64,
    /// How many of the densest new lattices are tried on the table.
    pub most_new: usize,
}

impl LatticePool {
    pub fn extend(&mut self, space: &Regions, helping: LatticeBudget, seed: u64, control: &Control<'_>) {
        self.batches += 1;
        let search = |task: usize| {
            find::dense_lattices(space, helping.work_per_task, task_rng(seed, [0, self.batches, task]), control)
        };
        let mut found: Vec<Lattice> =
            (0..helping.tasks).into_par_iter().with_max_len(1).flat_map_iter(search).collect();
        found.sort_by(|a, b| a.area_per_part().total_cmp(&b.area_per_part()));
        let Some(densest) = found.first().map(Lattice::area_per_part) else { return };

        // With many parts the edge matters less, and each lattice costs more to try.
        let parts = std::f64::consts::PI * space.outline.usable_radius.powi(2) / densest;
        let loosest = densest * (1.0 + 1.0 / parts.sqrt());
        let most_new = (helping.most_new as f64 * (200.0 / parts).min(1.0)).max(4.0) as usize;
        let mut fresh: Vec<Lattice> = Vec::new();
        for lattice in found.into_iter().take_while(|lattice| lattice.area_per_part() <= loosest) {
            let mut known = self.members.iter().map(|member| &member.lattice).chain(&fresh);
            if fresh.len() < most_new
                && !known.any(|other| other.resembles(&lattice, RESEMBLANCE * f64::from(space.size)))
            {
                fresh.push(lattice);
            }
        }
        let fit = |lattice: Lattice| {
            let (shift, count) = slide::best_shift(
                &spots_around(space, &lattice),
                lattice.period(),
                &|spot| space.room(spot),
                SHIFT_SPLITS,
            );
            FittedLattice { lattice, shift, count }
        };
        self.members.par_extend(fresh.into_par_iter().map(fit));
        // Relaxation gains more on a dense lattice than its bare count shows.
        let promise =
            |member: &FittedLattice| member.count as f64 + 0.3 * parts * densest / member.lattice.area_per_part();
        self.members.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    }

    /// The best purely periodic layout.
    pub fn best(&self, space: &Regions) -> Vec<Spot> {
        let Some(best) = self.members.iter().rev().max_by_key(|member| member.count) else { return Vec::new() };
        slide::clipped(&spots_around(space, &best.lattice), best.shift, &|spot| space.room(spot))
    }
}

/// Every part that some shift within one period can put on the table.
fn spots_around(space: &Regions, lattice: &Lattice) -> Vec<Spot> {
    slide::candidates(lattice, space.wall.rings[0].iter().map(|corner| corner.length()).fold(0.0, f64::max))
}
